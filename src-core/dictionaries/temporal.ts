import type { Dictionary } from './dictionary.ts';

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

/** A spatial transform joined to one across the frames: a dictionary, less what its name and the header say. */
export type TemporalTransform = Omit<Dictionary, 'geometry' | 'levels' | 'shift'> & { readonly quantise?: ClosedLoop };
