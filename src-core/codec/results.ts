/** What the encoder reports, while it runs and when it is done. */
import type { SolverStep } from '../solvers/problem.ts';

export type { SolverStep };

export interface EncodedDescription {
  /** The whole `.braid` file. */
  readonly bytes: Uint8Array;
  /** 8 × bytes / (width × height × frames). */
  readonly bpp: number;
  /** The share of coded coefficients that are not zero. */
  readonly cardinality: number;
  readonly dictionary: string;
}

export interface SubsetQuality {
  /** The channels, counting from 1. */
  readonly received: readonly number[];
  /** In dB, measured on the decoded 8-bit output; infinite when that is exact. */
  readonly psnr: number;
  /** In dB: the bound asked for or, under a budget, the one that the encoder chose. */
  readonly bound: number;
  /** In dB, for each frame. */
  readonly framePsnr: readonly number[];
}

export interface EncodedSource {
  /** One for each channel, in order. */
  readonly descriptions: readonly EncodedDescription[];
  /** Every subset, from the side reconstructions to the central one. */
  readonly subsets: readonly SubsetQuality[];
  readonly frames: number;
}

export interface EncodeProgress {
  readonly stage: 'motion' | 'solving' | 'coding' | 'checking';
  /** The group of frames or the tile in hand, counting from 0. */
  readonly segment: number;
  /** The share of the whole work that is done, from 0 to 1; of this group only, where a clip's length is unknown. */
  readonly fraction: number;
  readonly step?: SolverStep;
}

/** Called often, on the encoder's thread. What it throws ends the encode. */
export type ProgressListener = (progress: EncodeProgress) => void;
