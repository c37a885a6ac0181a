import type { Dictionary } from '../../dictionaries/dictionary.ts';
import type { EffortName } from '../efforts.ts';
import type { SolverStep } from '../../solvers/problem.ts';
import type { ProblemSettings } from '../../solvers/options.ts';

/** A description's coefficients as SPIHT codes them: `step` times a whole number each. */
export interface Quantised {
  /** In 8-bit units. One of the steps that the format can store: see `storableStep`. */
  readonly step: number;
  /** The whole numbers. */
  readonly indices: Float32Array;
  /** Of the indices, and so in steps, where the method has it at hand. */
  readonly synthesis?: Float32Array;
}

/** Where rate control ended: the scale of the multipliers that met so many bytes, and the bytes for an estimated bit. */
export interface Rate {
  readonly scale: number;
  readonly bytes: number;
  readonly bytesPerBit: number;
  /** How the bits change from the first sweep to the second, as a logarithm. */
  readonly settling: number;
}

/** What a segment ended with, for the like segment after it to start from. */
export interface WarmStart {
  /** The multipliers (μ) of the convex problem. */
  multipliers?: number[];
  /** Those of the descent on the lattice, in 1/step². */
  latticeMultipliers?: number[];
  /** By how much the second sweep of that descent has lately beaten what is usual: a logarithm of the error. */
  surprise?: number;
  /** The first description's step. */
  step?: number;
  /** For each budget. */
  rates?: readonly Rate[];
}

/** One segment to encode. Arrays are in the kernels' memory; per-subset lists follow `allSubsets`. */
export interface Segment {
  /** The source as a signal (y in the paper). */
  readonly source: Float32Array;
  /** One for each channel. */
  readonly dictionaries: readonly Dictionary[];
  /** For each subset, the weight of every channel in its reconstruction (ρ). */
  readonly fusion: readonly (readonly number[])[];
  readonly settings: ProblemSettings;
  readonly effort: EffortName;
  /** Whether it is one of several tiles. */
  readonly isTile: boolean;
  /** About the step of a lone description with the central error, where that is known by now. */
  readonly step: number | undefined;
  /**
   * Each subset's squared error in the decoder's 8-bit output, exactly. For each description it costs a synthesis of
   * the indices, unless that is given, and any pass of the post-filter. What this and `sizes` work out is kept for the
   * latest list that they were given, so descriptions that have changed must come in a new list.
   */
  measure(descriptions: readonly Quantised[]): number[];
  /** The bytes that each of these descriptions takes in its file. Costs a run of SPIHT for each. */
  sizes(descriptions: readonly Quantised[]): number[];
  /** Reports the share of the method's work that is done, and its latest iteration. */
  report(fraction: number, step?: SolverStep): void;
  /** The method leaves its own here. */
  readonly warm: WarmStart;
}

export interface Method {
  /** Finds descriptions that `measure` within `limits`, each subset's most squared error (δ²), with little to spare. */
  withinBounds(segment: Segment, limits: readonly number[]): Quantised[];
  /**
   * Where its declaration `takesBudget`: the least expected error in `bytes`, given each subset's chance. One entry is
   * a total for all channels; more are one for each.
   */
  withinBudget?(segment: Segment, chances: readonly number[], bytes: readonly number[]): Quantised[];
}
