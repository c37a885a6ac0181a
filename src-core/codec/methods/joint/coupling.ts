/** Steers the joint method's multipliers μ, one for each subset, which couple the descriptions by A = Σ μₗ ρₗρₗᵀ. */
import { multipliersFor } from '../../../solvers/error-model.ts';
import { inner, invert, quadratic, sumOfOuters, type Matrix } from '../../../solvers/matrix.ts';
import type { Segment } from '../method.ts';

/** How the errors are taken to answer the multipliers. */
export interface Response {
  /**
   * The least share of Aⱼⱼ that a channel's own multiplier holds. Without it, errors that cancel between descriptions
   * would cost nothing, and could grow without end.
   */
  readonly leastOwnShare: number;
  /** What the dead zone adds to Aⱼⱼ, as a share of it: an error that all descriptions drop cannot be cancelled. */
  readonly stiffness: number;
  /** An error goes as about this power of 1/μ when all multipliers are scaled together. */
  readonly elasticity: number;
}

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
    public multipliers: number[],
    private readonly fusion: Segment['fusion'],
    private readonly response: Response,
  ) {
    this.matrix = sumOfOuters(multipliers, fusion);
    this.free = this.aboveFloors(multipliers, this.floors());
  }

  /** The mean of the slacks, each by how much its bound costs: about what could still be saved. */
  pricedSlack(slack: readonly number[]): number {
    const inverse = this.inverse();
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
  steer(slack: readonly number[], largestMove: number, elasticity = this.response.elasticity): void {
    // All errors follow the steps at once, but their ratios follow the coupling only over several sweeps.
    const common = Math.min(this.pricedSlack(slack), Math.min(...slack) + largestMove);
    const inverse = this.inverse();
    // The more descriptions answer each other's changes, the sooner a full move overshoots.
    const damping = Math.min(1, Math.sqrt(2 / inverse.length));
    const targets = this.fusion.map(
      (rho, subset) => quadratic(inverse, rho) * Math.exp(damping * clamp(slack[subset] - common, largestMove)),
    );
    const floors = this.floors();
    const model = { fusion: this.fusion, multipliers: this.multipliers, inverse, floors };
    const next = multipliersFor(targets, model, MODEL_PASSES);
    const scale = Math.exp(-clamp(common / elasticity, 2));
    this.free = this.aboveFloors(next, floors);
    this.multipliers = next.map((mu) => mu * scale);
    this.matrix = sumOfOuters(this.multipliers, this.fusion);
  }

  private inverse(): Matrix {
    const { stiffness } = this.response;
    return invert(this.matrix.map((row, j) => row.map((entry, i) => (i === j ? entry * (1 + stiffness) : entry))));
  }

  private floors(): number[] {
    const { fusion, matrix, response } = this;
    return fusion.map((rho, subset) => (subset < rho.length ? response.leastOwnShare * matrix[subset][subset] : 0));
  }

  private aboveFloors(multipliers: readonly number[], floors: readonly number[]): number[] {
    return multipliers.map((mu, subset) => Math.max(mu - 0.999 * floors[subset], 0.001 * floors[subset]));
  }
}
