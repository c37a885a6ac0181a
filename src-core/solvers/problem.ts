import type { Transform } from '../dictionaries/dictionary.ts';

/** A dictionary, as far as the solvers need it. They find their own steps, so they never ask for its norm. */
export type Basis = Omit<Transform, 'normSquared'>;

/**
 * Minimise Σ λⱼ‖Wⱼzⱼ‖₁ subject to ‖Σⱼ ρₗⱼDⱼzⱼ − y‖² ≤ δₗ² for every subset ℓ: problem (2) of the paper.
 * The weights W change from one reweighting to the next, so they are kept with the iterate.
 */
export interface Problem {
  /** y, in the kernels' memory. */
  readonly source: Float32Array;
  /** D, one for each description. */
  readonly dictionaries: readonly Basis[];
  /** λ, one for each description. */
  readonly prices: readonly number[];
  /** ρ: for each subset, the weight of every description in its reconstruction. Each row sums to 1. */
  readonly fusion: readonly (readonly number[])[];
  /** δ², one for each subset. */
  readonly limits: readonly number[];
}

/** What a solver has proved about its latest iterate. */
export interface Certificate {
  /** The objective at the iterate. */
  readonly objective: number;
  /** The value of a feasible point of the dual (4): no solution has a smaller objective. */
  readonly dual: number;
}

/** Hears of each iteration: the dB by which the worst subset misses its bound, and the relative gap where known. */
export type IterationListener = (shortfall: number, gap?: number) => void;

export interface Stop {
  /** The duality gap to reach, relative to the objective. */
  readonly tolerance: number;
  /** The most iterations to spend on it. */
  readonly iterations: number;
  /** The dB by which the iterate may miss the limits, for a caller that has tightened them. None by default. */
  readonly leeway?: number;
  readonly onIteration: IterationListener;
}

export interface Solver {
  /** Solves for the iterate's present weights, from wherever the last run stopped. */
  run(stop: Stop): void;
  /** For the iterate as the last run left it. */
  certificate(): Certificate;
}

export function relativeGap({ objective, dual }: Certificate): number {
  return objective > 0 ? Math.abs(objective - dual) / objective : 0;
}

/** By how many dB the worst subset misses its limit; negative when all are met. */
export function shortfallOf(errors: readonly number[], limits: readonly number[]): number {
  return 10 * Math.log10(Math.max(1e-10, ...errors.map((error, l) => error / limits[l])));
}

/** One iteration of a method, for drawing its convergence. */
export interface SolverStep {
  /** Counts on through the reweightings, and starts again in each segment. */
  readonly iteration: number;
  /** The certified duality gap, relative to the objective. Only `l1` has one, and not at every iteration. */
  readonly gap?: number;
  /** By how many dB the worst subset misses its bound; negative when all are met. */
  readonly shortfall: number;
}
