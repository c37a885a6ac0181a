/** Fades and changes of exposure: a contrast for each frame, by whose ratios the predictions are weighted. */
import { scoped } from '../kernels/memory.ts';
import type { Geometry } from '../signal/geometry.ts';
import { KEY_CONTRAST, LEAST_CONTRAST, MOST_CONTRAST } from './field.ts';
import type { CodedFrame } from './hierarchy.ts';
import type { Levelling } from './luma.ts';
import { buildPyramid, trackPairs, type Pyramid } from './tracking.ts';

/** Smaller changes of contrast are left to the residual. */
const LEAST_CHANGE = 0.06;
/** Levelling must cut the detail that goes unpredicted to this share: new content changes the contrast too. */
const WORTHWHILE = 0.95;

export interface Exposure {
  /** In the order of coding. */
  readonly contrasts: readonly number[];
  /** By time: what makes each frame look like its key frame, for the search. */
  readonly levelling: readonly Levelling[];
}

function meanAndDeviation(plane: Int8Array): [number, number] {
  const mean = plane.reduce((sum, value) => sum + value, 0) / plane.length;
  return [mean, Math.sqrt(plane.reduce((sum, value) => sum + (value - mean) ** 2, 0) / plane.length + 0.25)];
}

function noveltyOf(pyramid: Pyramid, frames: readonly CodedFrame[]): number {
  const pairs = frames.flatMap(({ time, references: [first] }) =>
    first === undefined ? [] : [[time, frames[first].time] as const],
  );
  return scoped(() => trackPairs(pyramid, pairs).reduce((sum, { novelty }) => sum + novelty, 0));
}

/** Gives nothing where the exposure is steady. */
export function findExposure(
  source: Float32Array,
  geometry: Geometry,
  pyramid: Pyramid,
  frames: readonly CodedFrame[],
): Exposure | undefined {
  const moments = pyramid[pyramid.length - 1].planes.map(meanAndDeviation);
  const keyOf = ({ time, references: [first] }: CodedFrame): number =>
    first === undefined ? time : keyOf(frames[first]);
  const levelling: Levelling[] = [];
  const contrasts = frames.map((frame) => {
    const [[mean, deviation], [keyMean, keyDeviation]] = [moments[frame.time], moments[keyOf(frame)]];
    const contrast = Math.min(
      Math.max(Math.round((KEY_CONTRAST * deviation) / keyDeviation), LEAST_CONTRAST),
      MOST_CONTRAST,
    );
    const gain = KEY_CONTRAST / contrast;
    levelling[frame.time] = { gain, offset: keyMean - gain * mean };
    return contrast;
  });
  if (contrasts.every((contrast) => Math.abs(contrast / KEY_CONTRAST - 1) < LEAST_CHANGE)) return undefined;
  const levelled = scoped(() => noveltyOf(buildPyramid(source, geometry, levelling), frames));
  return levelled < WORTHWHILE * noveltyOf(pyramid, frames) ? { contrasts, levelling } : undefined;
}
