/**
 * One multiplier for each subset (μ), and how they are steered until every error sits at or under its limit.
 *
 * The model: a subset's squared error is a constant times a power of ρᵀ(A + B)⁻¹ρ, where A = Σ μρρᵀ, and the
 * diagonal B stands for the sparsity penalty, which holds each description near the source even where A does not.
 * Calibrating the constants to the measured errors, and solving the model for μ ≥ 0, is a quasi-Newton step.
 */
import { addOuter, inner, invert, quadratic, sumOfOuters, type Matrix } from './matrix.ts';
import type { Problem } from './problem.ts';

/** B as a share of A's diagonal. */
const PRIOR = 0.1;
/** The share of the old multipliers that a step keeps, so that none falls to zero at once. */
const INERTIA = 0.25;
const MODEL_PASSES = 12;

export class Multipliers {
  /** A in design.md: the Lagrangian's smooth part is ½ Σ Aᵢⱼ⟨eᵢ, eⱼ⟩. */
  coupling: Matrix;
  private readonly floors: number[];

  constructor(
    private readonly fusion: Problem['fusion'],
    public values: number[],
  ) {
    this.coupling = sumOfOuters(values, fusion);
    this.floors = values.map((value) => value * 1e-30);
  }

  scale(factor: number): void {
    this.set(this.values.map((value) => value * factor));
  }

  /** `ratios` are errors over their targets. `gain` is the share of the model's step to take, in the exponent. */
  steer(ratios: readonly number[], gain: number): void {
    const spread = invert(this.coupling.map((row, j) => row.map((a, i) => (i === j ? a * (1 + PRIOR) : a))));
    const wanted = this.fusion.map((row, l) => quadratic(spread, row) / Math.min(Math.max(ratios[l] ** gain, 0.5), 2));
    const next = [...this.values];
    // Coordinate ascent on log det(A + B) − Σ μ·wanted: each step is exact, and a rank-one change of the inverse.
    for (let pass = 0; pass < MODEL_PASSES; pass++) {
      this.fusion.forEach((row, l) => {
        const present = quadratic(spread, row);
        const change = Math.max(1 / wanted[l] - 1 / present, -next[l]);
        if (change === 0) return;
        next[l] += change;
        const column = spread.map((line) => inner(line, row));
        addOuter(spread, -change / (1 + change * present), column);
      });
    }
    this.set(this.values.map((value, l) => INERTIA * value + (1 - INERTIA) * next[l]));
  }

  set(values: number[]): void {
    this.values = values.map((value, l) => Math.max(value, this.floors[l]));
    this.coupling = sumOfOuters(this.values, this.fusion);
  }
}
