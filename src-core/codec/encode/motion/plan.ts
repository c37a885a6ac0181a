import { withTemporalHaar } from '../../../dictionaries/temporal/haar.ts';
import { withMotion } from '../../../dictionaries/temporal/motion.ts';
import type { Transform } from '../../../dictionaries/dictionary.ts';
import { waveletTransform } from '../../../dictionaries/wavelet.ts';
import { scoped } from '../../../kernels/memory.ts';
import type { Geometry } from '../../../signal/geometry.ts';
import { estimateCoding } from '../../methods/coding-estimate.ts';
import { CELL } from '../../../motion/field.ts';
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
  /** The step to expect. Given one, nothing is estimated, and `auto` always takes the motion. */
  readonly step?: number;
}

/** Passes of the search beyond the usual two. */
const THOROUGH_PASSES = 3;
/** A bit of motion is priced at this share of the step that the descriptions are expected to have. */
const PRICED_STEP = 0.45;
/** A finer step would have the search split nearly every block, for twice the time and little gain. */
const LEAST_PRICED_STEP = 25;
/** The light search's smallest block is the largest of which this many fit along the picture. */
const BLOCKS_ALONG = 30;

/** Two light passes, of which the first stops at blocks of twice the size. */
function guessMotion(source: Float32Array, geometry: Geometry, step: number, channels: number): Uint8Array {
  const side = Math.max(geometry.width, geometry.height);
  const smallest = [4 * CELL, 2 * CELL].find((size) => BLOCKS_ALONG * size <= side) ?? CELL;
  const priced = Math.max(PRICED_STEP * step, LEAST_PRICED_STEP);
  const search = new MotionSearch(source, geometry, 'light');
  search.improve(priced, channels, Math.min(2 * smallest, 4 * CELL));
  return encodeMotion(search.improve(priced, channels, smallest), geometry);
}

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
  const find = (): Uint8Array =>
    goal.step ? guessMotion(source, geometry, goal.step, goal.channels) : chooseMotion(source, geometry, goal);
  const motion = geometry.frames > 1 ? scoped(find) : new Uint8Array();
  return Array.from({ length: goal.channels }, () => motion);
}
