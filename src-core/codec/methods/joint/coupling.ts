/** Steers the joint method's multipliers μ, one for each subset, which couple the descriptions by A = Σ μₗ ρₗρₗᵀ. */
import { multipliersFor } from '../../../solvers/error-model.ts';
import { inner, invert, quadratic, sumOfOuters, type Matrix } from '../../../solvers/matrix.ts';
import type { Segment } from '../method.ts';

/**
 * The least share of Aⱼⱼ that a channel's own multiplier holds. Without it, errors that cancel between descriptions
 * would cost nothing, and could grow without end.
 */
const LEAST_OWN_SHARE = 0.03;
/** An error goes as about this power of 1/μ when all multipliers are scaled together. */
const ELASTICITY = 0.65;
const MODEL_PASSES = 24;

const clamp = (value: number, limit: number): number => Math.min(Math.max(value, -limit), limit);

/**
 * At fine steps the Gram matrix of the errors is proportional to A⁻¹, so a subset's error goes as ρᵀA⁻¹ρ. Each sweep
 * asks that model which multipliers would move every error by the slack that was measured.
 */
export class Coupling {
  matrix: Matrix;
  /** The part of each multiplier that its bound asks for, above any floor. */
  private free: number[];

  /** The single channels come first in `multipliers`, and must be positive. */
  constructor(
    private multipliers: number[],
    private readonly fusion: Segment['fusion'],
  ) {
    this.matrix = sumOfOuters(multipliers, fusion);
    this.free = multipliers;
  }

  /** The mean of the slacks, each by how much its bound costs: about what could still be saved. */
  pricedSlack(slack: readonly number[]): number {
    const inverse = invert(this.matrix);
    const prices = this.fusion.map((rho, subset) => this.free[subset] * quadratic(inverse, rho));
    const ceiling = Math.min(...slack) + 1;
    return (
      inner(
        prices,
        slack.map((room) => Math.min(room, ceiling)),
      ) / prices.reduce((sum, price) => sum + price)
    );
  }

  /** `slack` is by how much each subset's error may rise, and `largestMove` how far against the others: logarithms. */
  steer(slack: readonly number[], largestMove: number): void {
    // All errors follow the steps at once, but their ratios follow the coupling only over several sweeps.
    const common = Math.min(this.pricedSlack(slack), Math.min(...slack) + largestMove);
    const inverse = invert(this.matrix);
    // The more descriptions answer each other's changes, the sooner a full move overshoots.
    const damping = Math.min(1, Math.sqrt(2 / inverse.length));
    const targets = this.fusion.map(
      (rho, subset) => quadratic(inverse, rho) * Math.exp(damping * clamp(slack[subset] - common, largestMove)),
    );
    const floors = this.fusion.map((rho, subset) =>
      subset < rho.length ? LEAST_OWN_SHARE * this.matrix[subset][subset] : 0,
    );
    const model = { fusion: this.fusion, multipliers: this.multipliers, inverse, floors };
    const next = multipliersFor(targets, model, MODEL_PASSES);
    const scale = Math.exp(-clamp(common / ELASTICITY, 2));
    this.free = next.map((mu, subset) => mu - 0.999 * floors[subset]);
    this.multipliers = next.map((mu) => mu * scale);
    this.matrix = sumOfOuters(this.multipliers, this.fusion);
  }
}
