/** Encodes a clip as it sends it, at the clip's own pace, and sheds work rather than fall behind. */
import { groupsOf } from '../../src-core/channel/design/source.ts';
import type { StreamEncoder } from '../../src-core/channel/live/stream-encoder.ts';
import { timeOf } from '../../src-core/channel/packets/timing.ts';
import type { ClipFormat, Picture } from '../../src-core/signal/picture.ts';
import { now, sleepUntil } from './clock.ts';
import type { Sender } from './sender.ts';

/** A clip that is encoded as it is sent. A budget in bytes needs the format's `frames`. */
export interface LiveClip {
  readonly format: ClipFormat & { readonly frames?: number };
  /** A frame's samples must stay unchanged until its group is done. */
  readonly frames: Iterable<Picture> | AsyncIterable<Picture>;
}

/** A group is left out if it would be ready later than this share of a group's time. */
const MOST_LATENESS = 0.5;
/** Likewise its motion, where that takes longer than a group plays. */
const LATENESS_WITH_MOTION = 0.25;
/** How much the latest time counts in the estimate of the next. */
const SMOOTHING = 0.5;
/** While motion is left out, the time that it took is discounted by this for each group, so that it is tried again. */
const FORGETTING = 0.97;
/** In milliseconds. */
const WARNING_INTERVAL = 10_000;

/** Gives up waiting for a frame when the signal comes. */
async function* until(signal: AbortSignal | undefined, groups: AsyncGenerator<Picture[]>): AsyncGenerator<Picture[]> {
  let stop = (): void => undefined;
  const onAbort = (): void => stop();
  signal?.addEventListener('abort', onAbort);
  try {
    while (!signal?.aborted) {
      const step = await new Promise<IteratorResult<Picture[]> | undefined>((settle, fail) => {
        stop = () => settle(undefined);
        groups.next().then(settle, fail);
      });
      if (!step || step.done) return;
      yield step.value;
    }
  } finally {
    signal?.removeEventListener('abort', onAbort);
    groups.return(undefined).catch(() => undefined);
  }
}

export async function sendLive(
  { format, frames }: LiveClip,
  encoder: StreamEncoder,
  sender: Sender,
  signal: AbortSignal | undefined,
  warn: (message: string) => void,
): Promise<void> {
  sender.paths.onPacket = (packet) => void encoder.takeReport(packet);
  sender.reported = () => encoder.reported;
  const groupTime = 1000 * timeOf(format, encoder.groupLength);
  /** The milliseconds that a group takes to encode: with motion, and without. */
  const costs = [groupTime / 2, groupTime / 2];
  let [start, position, askedAt, warnedAt]: number[] = [NaN, 0, now(), -Infinity];

  function sayBehind(remedy: string): void {
    if (now() < warnedAt + WARNING_INTERVAL) return;
    warnedAt = now();
    warn(`Encoding is falling behind, so ${remedy}. A smaller picture or a lower frame rate would keep up.`);
  }

  for await (const group of until(signal, groupsOf(frames, encoder.groupLength))) {
    const dueAt = (): number => start + 1000 * timeOf(format, position);
    // A slow group or two are paid for out of the time in hand.
    const isLate = costs[0] > groupTime && now() + costs[0] > dueAt() + LATENESS_WITH_MOTION * groupTime;
    const cost = costs[Number(isLate)];
    // A source that keeps the encoder waiting moves the timetable, and is no reason to shed.
    start += Math.min(Math.max(now() + cost - dueAt(), 0), now() - askedAt);
    await sleepUntil(position > 0 ? dueAt() - Math.max(groupTime, 1.5 * cost) : 0, signal);
    if (signal?.aborted) break;

    if (now() + cost > dueAt() + MOST_LATENESS * groupTime) {
      sayBehind('some frames are left out');
      encoder.skip(group.length);
      sender.shedFrames += group.length;
    } else {
      if (isLate) sayBehind('motion is left out');
      const began = now();
      const lanes = encoder.encode(group, isLate);
      // The first group also warms the encoder up, and tells little of the next.
      if (position === 0) start = now();
      else costs[Number(isLate)] += SMOOTHING * (now() - began - cost);
      if (isLate && costs[1] < groupTime) costs[0] *= FORGETTING;
      sender.send(lanes, dueAt(), 1000 * timeOf(format, group.length));
      sender.frames += group.length;
    }
    position += group.length;
    askedAt = now();
  }
  if (!signal?.aborted) sender.sendEnd(encoder.end());
}
