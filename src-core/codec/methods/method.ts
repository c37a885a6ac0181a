import type { Dictionary } from '../../dictionaries/dictionary.ts';
import type { SolverStep } from '../../solvers/problem.ts';
import type { ProblemSettings } from '../../solvers/options.ts';

/** A description's coefficients as SPIHT codes them: `step` times a whole number each. */
export interface Quantised {
  /** In 8-bit units. One of the steps that the format can store: see `storableStep`. */
  readonly step: number;
  /** The whole numbers. */
  readonly indices: Float32Array;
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
  /** Whether to spend several times as long for a few per cent of the bytes. */
  readonly thorough: boolean;
  /** About the step of a lone description with the central error, where that was worked out to fit blocks to. */
  readonly step: number | undefined;
  /**
   * Each subset's squared error in the decoder's 8-bit output, exactly. For each description it costs a synthesis of
   * the indices, unless those are given, and any pass of the post-filter.
   */
  measure(descriptions: readonly Quantised[], syntheses?: readonly Float32Array[]): number[];
  /** The bytes that each of these descriptions takes in its file. Costs a run of SPIHT for each. */
  sizes(descriptions: readonly Quantised[]): number[];
  /** Reports the share of the method's work that is done, and its latest iteration. */
  report(fraction: number, step?: SolverStep): void;
  /** The multipliers (μ) that the segment before ended with, to start from. The method leaves its own here. */
  readonly warm: { multipliers?: number[] };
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
