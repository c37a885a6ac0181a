/** Sends packets that are already made: a clip at its own pace, or an image round after round. */
import { roundsOf, type Stored } from '../../src-core/channel/live/carousel.ts';
import { Feedback } from '../../src-core/channel/live/feedback.ts';
import { readReport, writeEnd } from '../../src-core/channel/live/messages.ts';
import { writeProtectedPacket, type ProtectedPacket } from '../../src-core/channel/packets/protected-packet.ts';
import { timeOf } from '../../src-core/channel/packets/timing.ts';
import { now, sleepUntil } from './clock.ts';
import type { SendSettings } from './send-options.ts';
import type { Sender } from './sender.ts';

/** In milliseconds: the time of an image without a pace, and how long before its turn a group is made ready. */
const [IMAGE_TIME, READY_BEFORE] = [1000, 500];

const written = (lanes: readonly (readonly ProtectedPacket[])[]): Uint8Array[][] =>
  lanes.map((lane) => lane.map(writeProtectedPacket));

/** In milliseconds, so that no channel goes faster than its rate. */
function timeAtPace(lanes: readonly (readonly Uint8Array[])[], { pace, seal }: SendSettings): number {
  if (!pace) return IMAGE_TIME;
  const bits = lanes.map((lane) => 8 * lane.reduce((sum, { length }) => sum + length + seal, 0));
  const shared = pace.length === 1 ? [bits.reduce((sum, own) => sum + own)] : bits;
  return 1000 * Math.max(...shared.map((own, j) => own / pace[j]));
}

export async function sendImage(
  { groups }: Stored,
  settings: SendSettings,
  sender: Sender,
  signal: AbortSignal | undefined,
): Promise<void> {
  const rounds = roundsOf(groups[0]);
  for (let round = 0; round < settings.rounds && !signal?.aborted; round++) {
    const lanes = written(rounds.next().value);
    sender.send(lanes, Math.max(now(), sender.busyUntil), timeAtPace(lanes, settings));
    sender.frames = 1;
    await sleepUntil(sender.busyUntil - READY_BEFORE, signal);
  }
}

export async function sendClip(
  { header, groups, received, channels }: Stored,
  sender: Sender,
  signal: AbortSignal | undefined,
): Promise<void> {
  let sent = new Array<number>(channels).fill(0);
  const feedback = new Feedback(sent);
  sender.reported = () => feedback.records?.filter((_, j) => received.includes(j + 1));
  sender.paths.onPacket = (packet) => {
    const report = readReport(packet);
    if (report?.id === header.id) feedback.add(report);
  };
  const start = now();
  for (const [group, lanes] of groups.entries()) {
    const first = group * header.group;
    const due = start + 1000 * timeOf(header, first);
    await sleepUntil(due - READY_BEFORE, signal);
    if (signal?.aborted) return;
    const frames = Math.min(header.group, header.frames - first);
    sender.send(written(lanes), due, 1000 * timeOf(header, frames));
    sender.frames += frames;
    sent = sent.map((count, j) => count + (lanes[received.indexOf(j + 1)]?.length ?? 0));
    feedback.noteSent(group, sent);
  }
  sender.sendEnd(writeEnd(header));
}
