import type { Geometry } from '../signal/geometry.ts';
import type { ColourTurns } from './colour-axes.ts';
import type { Partition } from './blocks/partition.ts';

/** Writes the result into `to`, and leaves `from` as it was. Both are distinct arrays from kernels/memory.ts. */
export type LinearMap = (from: Float32Array, to: Float32Array) => void;

/** An invertible transform between a signal and as many coefficients (D in the paper). */
export interface Transform {
  /** D⁻¹: signal to coefficients. */
  readonly analyse: LinearMap;
  /** D: coefficients to signal. Atoms have about unit norm. */
  readonly synthesise: LinearMap;
  /** Dᵀ: signal to coefficients. The same as `analyse` only when D is orthogonal. */
  readonly adjoint: LinearMap;
  /** D⁻ᵀ: coefficients to signal. The same as `synthesise` only when D is orthogonal. */
  readonly inverseAdjoint: LinearMap;
  /** An upper bound on ‖D‖², the Lipschitz constant of ½‖Dz − y‖². Exactly 1 when D is orthogonal. */
  readonly normSquared: number;
}

/**
 * Has the next analysis of each frame choose its partition afresh, for a signal that will be quantised at this step.
 * Coefficients from before then mean nothing. A `thorough` search takes about four times as long.
 */
export type Refit = (step: number, thorough: boolean) => void;

/** What a segment in blocks says about them before its stream. */
export interface BlockStyle {
  readonly turns: ColourTurns;
  /** Whether the edges of blocks are lapped. That suits photographs, but not text. */
  readonly lapped: boolean;
}

/** What only the block dictionary has. */
export interface Blocks {
  readonly partition: Partition;
  readonly style: BlockStyle;
  readonly refit: Refit;
  /** For each frame as it is played, the blocks that the stream of these indices reveals: see `blocksOf`. */
  inFrames(indices: Float32Array): Int32Array[];
}

/** Where the subbands lie among a dictionary's coefficients, which is all that SPIHT needs to know of it. */
export interface Trees {
  /** Each plane holds a pyramid (see pyramid.ts) of at most this many levels, lowest frequencies at the top left. */
  readonly levels: number;
  /** The sampling phase, across and down: bit n says whether level n takes its low band from the odd samples. */
  readonly shift: readonly [number, number];
  /** For each frame of coefficients, the one in the next lower temporal band; −1 for a root. */
  readonly frameParents: readonly number[];
  /** With these the trees are the partition's, and there is no pyramid. */
  readonly blocks?: Blocks;
}

/**
 * Analysis, rounding and synthesis in one, for a dictionary so far from orthogonal that rounding each coefficient on its
 * own would be wasteful. `round` is given runs of frames of coefficients, parents first, and rounds them in place.
 * The result goes to `synthesis`, and `target` is spoilt. To improve on an earlier result for about the same target,
 * leave that in `synthesis` and give as `earlier` the factor that brings it to the target's units; else give 0.
 */
export type ClosedLoop = (
  target: Float32Array,
  synthesis: Float32Array,
  earlier: number,
  round: (coefficients: Float32Array, firstFrame: number) => void,
) => void;

export interface Dictionary extends Transform, Trees {
  readonly geometry: Geometry;
  /** Of the colour axes, where they are turned. */
  readonly turns?: ColourTurns;
  /** Only with motion. */
  readonly quantise?: ClosedLoop;
}

/** A spatial transform joined to one across the frames: a dictionary, less what its name and the header say. */
export type TemporalTransform = Omit<Dictionary, 'geometry' | 'levels' | 'shift'>;
