/** What the post-filter is told about a description, and the numbers that it makes of that. */
import { gainOf } from '../motion/field.ts';
import type { Geometry } from '../signal/geometry.ts';

export interface FilterHints {
  /** The quantiser's step, in 8-bit units. */
  readonly step: number;
  /** From `finenessOf`. */
  readonly fineness: number;
  /** Whether the description is one of several. */
  readonly side: boolean;
  /** For a cut stream, the bit plane in which it ends. */
  readonly cutPlane?: number | undefined;
  /** The dictionary's grid shift. Cells start at odd pixels where it is odd. */
  readonly shift: readonly [number, number];
  /** With the block DCT, for each frame as played: the x, y, width and height of every luma block, in pixels. */
  readonly blocks?: readonly (Int32Array | undefined)[] | undefined;
  /** Whether those blocks are lapped. Text and drawings are mostly coded in blocks that are not. */
  readonly lapped?: boolean | undefined;
}

export const MOST_FINENESS = 31;
/** The network counts in this many parts of the noise level. */
export const PARTS = 64;
/** Traits count in eighths. */
export const WHOLE_TRAIT = 8;
/** In 8-bit units. Below this level the brightest samples would not fit in 16 bits. */
const LEAST_LEVEL = 0.5;

/** By how many quarters of an octave a whole, unfiltered description's RMS error lies under its step. */
export function finenessOf(step: number, meanSquaredError: number): number {
  const quarters = Math.round(2 * Math.log2((step * step) / meanSquaredError));
  return Math.min(Math.max(quarters, 0), MOST_FINENESS);
}

/** The size of the artefacts to expect, in steps: the geometric mean of the step in effect and the RMS error. */
export function noiseLevelOf({ step, fineness, cutPlane }: FilterHints): number {
  const whole = gainOf(fineness);
  return Math.max(cutPlane === undefined ? whole : 1.5 * (1 << cutPlane) * whole, LEAST_LEVEL / step);
}

/** How much each of the first layer's biases counts. */
export function traitsOf(
  { fineness, side, cutPlane, blocks, lapped }: FilterHints,
  { colour, frames }: Geometry,
): number[] {
  // What descriptions do to cancel each other's errors is in their last bit plane.
  const coupled = side && !cutPlane;
  const unlapped = blocks !== undefined && !lapped;
  const flags = [
    true,
    colour === 'grey',
    colour === 'ycbcr420',
    frames > 1,
    !blocks,
    coupled,
    cutPlane !== undefined,
    unlapped,
  ];
  return [...flags.map((flag) => (flag ? WHOLE_TRAIT : 0)), fineness - 10, coupled ? fineness - 10 : 0];
}
