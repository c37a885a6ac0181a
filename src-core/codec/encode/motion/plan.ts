import { withTemporalHaar } from '../../../dictionaries/temporal/haar.ts';
import { withMotion } from '../../../dictionaries/temporal/motion.ts';
import type { Transform } from '../../../dictionaries/dictionary.ts';
import { waveletTransform } from '../../../dictionaries/wavelet.ts';
import { scoped } from '../../../kernels/memory.ts';
import type { Geometry } from '../../../signal/geometry.ts';
import { estimateCoding } from '../../methods/coding-estimate.ts';
import { MotionSearch } from '../../../motion/search.ts';
import { encodeMotion } from '../../../motion/syntax.ts';

export interface MotionGoal {
  /** `auto` leaves motion out where it does not pay for its bits. */
  readonly mode: 'auto' | 'on';
  readonly channels: number;
  /** The mean squared error that all descriptions together may leave. It sets the quantiser's step. */
  readonly centralError: number;
  /** Whether to search about twice as long. */
  readonly thorough?: boolean;
}

/** Passes of the search beyond the usual two. */
const THOROUGH_PASSES = 3;

function chooseMotion(source: Float32Array, geometry: Geometry, goal: MotionGoal): Uint8Array {
  const { channels, centralError } = goal;
  const spatialOf = (frames: number): Transform =>
    waveletTransform({ family: 'cdf97', shift: [0, 0] }, { ...geometry, frames }, 5);
  const without = estimateCoding(source, withTemporalHaar(spatialOf(geometry.frames), geometry), centralError);

  // What a bit is worth follows from the quantiser's step, and the step from the motion: each pass corrects the other.
  const search = new MotionSearch(source, geometry);
  const draft = search.improve(without.step, channels);
  const { step, bits } = estimateCoding(source, withMotion(spatialOf, geometry, draft), centralError);
  for (let pass = 0; goal.thorough && pass < THOROUGH_PASSES; pass++) search.improve(step, channels);
  const motion = encodeMotion(search.improve(step, channels), geometry);
  return goal.mode === 'on' || bits + 8 * channels * motion.length < without.bits ? motion : new Uint8Array();
}

/** The coded motion that each channel's description carries for this segment; empty for none. */
export function planMotion(source: Float32Array, geometry: Geometry, goal: MotionGoal): Uint8Array[] {
  const motion = geometry.frames > 1 ? scoped(() => chooseMotion(source, geometry, goal)) : new Uint8Array();
  return Array.from({ length: goal.channels }, () => motion);
}
