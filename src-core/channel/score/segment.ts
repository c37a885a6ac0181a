/** The errors of many arrivals of one segment. It fuses and conceals as the decoder does, but nothing twice. */
import { conceal } from '../../codec/decode/concealment.ts';
import { kernelMetric } from '../../codec/fusion/kernel-metric.ts';
import { mixInto } from '../../codec/fusion/mix.ts';
import { weigh } from '../../codec/fusion/partial-weights.ts';
import { isWhole, type Description } from '../../format/description.ts';
import { kernels } from '../../kernels/instance.ts';
import { dirtyBytes, scoped } from '../../kernels/memory.ts';
import { stageFrames } from '../../signal/convert.ts';
import type { Picture } from '../../signal/picture.ts';
import { SidePool } from './side-pool.ts';
import { checkContent } from './source.ts';

/** What a receiver shows for a segment. Trials that fare alike share one. */
export interface Showing {
  /** The squared error against the source. */
  readonly error: number;
  /** Its last frame, and what the decoder reckons its error to be, for the group after it. Empty in the last group. */
  readonly last: Uint8Array;
  readonly distortion: number;
}

export interface SegmentTrials {
  readonly descriptions: readonly Description[];
  readonly segment: number;
  /** The source's frames of this tile and group. */
  readonly frames: readonly Picture[];
  readonly isLast: boolean;
  /** Whether to refuse frames that the descriptions were not made from. */
  readonly checksSource: boolean;
  /** For each trial: the bytes of payload that came of each description, and what was shown in the group before, if any. */
  readonly arrivals: readonly Uint32Array[];
  readonly before: readonly Showing[];
  /** The most bytes of decoded side reconstructions to keep. */
  readonly memory: number;
  report(fraction: number): void;
}

/**
 * The trials of each distinct arrival. Like ones come together, so that their side reconstructions are still at hand.
 */
function groupTrials(arrivals: readonly Uint32Array[]): number[][] {
  const groups = new Map<string, number[]>();
  arrivals.forEach((arrived, trial) => {
    const key = arrived.join();
    if (!groups.get(key)?.push(trial)) groups.set(key, [trial]);
  });
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, trials]) => trials);
}

export function scoreSegment(task: SegmentTrials): Showing[] {
  const { descriptions, segment, frames, arrivals, before } = task;
  const groups = groupTrials(arrivals);
  const cuts = new Set(
    groups.flatMap(([trial]) => Array.from(arrivals[trial], (bytes, stream) => `${stream}:${bytes}`)),
  );

  return scoped(() => {
    const source = stageFrames(frames);
    const mixed = dirtyBytes(source.length);
    const pool = new SidePool(descriptions, segment, cuts.size + 1, task.memory);
    const stored = descriptions[0].segments.get(segment);
    const whole = task.checksSource && stored && isWhole(stored) && pool.sides(0, stored.length)[0];
    if (whole) checkContent(whole, source);

    const showings = new Array<Showing>(arrivals.length);
    const known = new Map<string, Map<Showing | undefined, Showing>>();
    groups.forEach((trials, done) => {
      const sides = [...arrivals[trials[0]]].flatMap((bytes, stream) => pool.sides(stream, bytes));
      const mix = weigh(sides, descriptions[0].header.sideBounds, kernelMetric);
      const used = sides.filter((_, j) => mix.weights[j] !== 0);
      const weights = mix.weights.filter((weight) => weight !== 0);
      const key = `${used.map((side) => side.key)} ${weights} ${mix.distortion}`;
      const byHeld = known.get(key) ?? new Map<Showing | undefined, Showing>();
      known.set(key, byHeld);

      function show(held: Showing | undefined): Showing {
        mixInto(
          mixed,
          used.map((side) => side.samples),
          weights,
        );
        const distortion = held ? conceal(mixed, mix.distortion, held.last, held.distortion) : mix.distortion;
        const error = kernels.sampleError(mixed.byteOffset, source.byteOffset, source.length);
        return { error, distortion, last: mixed.slice(task.isLast ? mixed.length : -frames[0].samples.length) };
      }
      for (const trial of trials) {
        const held = mix.distortion > 0 ? before[trial] : undefined;
        byHeld.set(held, (showings[trial] = byHeld.get(held) ?? show(held)));
      }
      task.report((done + 1) / groups.length);
    });
    return showings;
  });
}
