/**
 * One multiplier for each subset (μ), and how they are steered until every error sits at or under its limit.
 *
 * The model: a subset's squared error is a constant times a power of ρᵀ(A + B)⁻¹ρ, where A = Σ μρρᵀ, and the
 * diagonal B stands for the sparsity penalty, which holds each description near the source even where A does not.
 * Calibrating the constants to the measured errors, and solving the model for μ ≥ 0, is a quasi-Newton step.
 */
import { multipliersFor } from './error-model.ts';
import { inner, invert, quadratic, sumOfOuters, type Matrix } from './matrix.ts';
import type { Problem } from './problem.ts';

/** B as a share of A's diagonal. */
const PRIOR = 0.1;
/** The share of the old multipliers that a step keeps, so that none falls to zero at once. */
const INERTIA = 0.25;
/** Of coordinate ascent on the model. What it leaves undone, the next step takes up. */
const MODEL_PASSES = 12;

export class Multipliers {
  /** A = Σ μρρᵀ: the Lagrangian's smooth part is ½ Σ Aᵢⱼ⟨eᵢ, eⱼ⟩. */
  coupling: Matrix;
  private readonly floors: number[];
  /** Each subset's last miss, as a logarithm, and the share of the gain that swings have left. */
  private lastMisses: number[] = [];
  private damping = 1;

  constructor(
    private readonly fusion: Problem['fusion'],
    public values: number[],
  ) {
    this.coupling = sumOfOuters(values, fusion);
    // A multiplier that is never needed must not underflow: its description's diagonal is a divisor.
    this.floors = values.map((value) => value * 1e-30);
  }

  scale(factor: number): void {
    this.set(this.values.map((value) => value * factor));
  }

  /** `ratios` are errors over their targets. `gain` is the share of the model's step to take, in the exponent. */
  steer(ratios: readonly number[], gain: number): void {
    const spread = invert(this.coupling.map((row, j) => row.map((a, i) => (i === j ? a * (1 + PRIOR) : a))));
    const modelled = this.fusion.map((row) => quadratic(spread, row));
    const misses = ratios.map((ratio) => Math.min(Math.max(gain * Math.log(ratio), -Math.LN2), Math.LN2));
    this.dampSwings(
      misses,
      modelled.map((error, l) => error * this.values[l]),
    );
    const wanted = modelled.map((error, l) => error * Math.exp(-this.damping * misses[l]));
    const model = { fusion: this.fusion, multipliers: this.values, inverse: spread };
    const next = multipliersFor(wanted, model, MODEL_PASSES);
    this.set(this.values.map((value, l) => INERTIA * value + (1 - INERTIA) * next[l]));
  }

  /** With few coefficients the errors can respond far more than the model says, and swing to and fro for ever. */
  private dampSwings(misses: number[], leverages: readonly number[]): void {
    const last = this.lastMisses;
    const weighted = last.map((miss, l) => miss * leverages[l]);
    const swung = inner(weighted, misses) < -0.7 * inner(weighted, last);
    this.damping = swung ? Math.max(0.6 * this.damping, 0.05) : Math.min(1.15 * this.damping, 1);
    this.lastMisses = misses;
  }

  set(values: number[]): void {
    this.values = values.map((value, l) => Math.max(value, this.floors[l]));
    this.coupling = sumOfOuters(this.values, this.fusion);
  }
}
