import { waveletTransform } from '../../dictionaries/wavelet.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';
import { estimateCoding } from '../methods/coding-estimate.ts';

/** Rounding by rate meets an error at about this many times the step that the estimate gives. */
const STEP_RATIO = 1.3;
/** What a reference's coefficient does, it does for many frames, so a group's step grows as this power of their number. */
const FRAMES_POWER = 0.4;

/** About the step at which a lone description has this mean squared error, from one frame alone. */
export function guessStep(source: Float32Array, geometry: Geometry, levels: number, error: number): number {
  const [length, middle] = [sampleCount(geometry), geometry.frames >> 1];
  const spatial = waveletTransform({ family: 'cdf97', shift: [0, 0] }, { ...geometry, frames: 1 }, levels);
  const { step } = estimateCoding(source.subarray(middle * length, (middle + 1) * length), spatial, error);
  return STEP_RATIO * step * geometry.frames ** FRAMES_POWER;
}
