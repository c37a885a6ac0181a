import type { Fallback, Filtering } from '../../format/payload.ts';
import type { Geometry } from '../../signal/geometry.ts';

/** What one description says about one segment, decoded but not yet fused with the others. */
export interface SideReconstruction {
  /** Counting from 1. */
  readonly channel: number;
  /** In 1/32 of a level about 128, not yet clipped. Frame after frame, each in a picture's sample order. */
  readonly samples: Int16Array;
  /** False when the segment was cut short or damaged. */
  readonly complete: boolean;
  /** Mean squared error against the source, in 8-bit units, as far as the description can tell. */
  readonly distortion: number;
  /**
   * Only on the filtered form of a whole description. Its unfiltered form may follow it as another side reconstruction
   * of the same channel, and these say how the two share the channel's weight.
   */
  readonly shares?: Filtering['shares'];
  /** For subsets whose lowest channel this is: see fallbacks.ts. */
  readonly fallbacks?: readonly Fallback[];
}

/** A group of frames (or the image) as the received descriptions give it. Plain data: it survives structured clone. */
export interface DecodedGroup {
  readonly geometry: Geometry;
  /** The side of a tile, in pixels. */
  readonly tileSize: number;
  /** Every channel's side bound in dB, from which the fusion weights follow. */
  readonly sideBounds: readonly number[];
  /** For each tile, a side reconstruction from each description that has any of it. */
  readonly tiles: readonly (readonly SideReconstruction[])[];
}
