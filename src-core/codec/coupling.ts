/** The multipliers μ, one for each subset, and the matrix A = Σ μₗ ρₗρₗᵀ by which they couple the descriptions. */
export type Matrix = number[][];
type Fusion = readonly (readonly number[])[];

export function couplingOf(multipliers: readonly number[], fusion: Fusion): Matrix {
  const coupling = fusion[0].map(() => fusion[0].map(() => 0));
  fusion.forEach((rho, subset) => addOuter(coupling, multipliers[subset], rho));
  return coupling;
}

function addOuter(matrix: Matrix, factor: number, vector: readonly number[]): void {
  if (factor === 0) return;
  for (let i = 0; i < vector.length; i++)
    for (let j = 0; j < vector.length; j++) matrix[i][j] += factor * vector[i] * vector[j];
}

function inner(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * At fine steps the errors' Gram matrix is proportional to A⁻¹, so a subset's error goes as ρᵀA⁻¹ρ. This is that
 * model, kept up to date one multiplier at a time. The single channels come first, and must have μ > 0.
 */
export class ErrorModel {
  readonly multipliers: number[];
  private readonly inverse: Matrix;

  constructor(
    multipliers: readonly number[],
    private readonly fusion: Fusion,
  ) {
    const channels = fusion[0].length;
    this.multipliers = multipliers.map((mu, subset) => (subset < channels ? mu : 0));
    this.inverse = fusion[0].map((_, j) => fusion[j].map((one) => one / multipliers[j]));
    multipliers.forEach((mu, subset) => this.change(subset, () => mu));
  }

  errors(): number[] {
    return this.fusion.map((rho) =>
      inner(
        rho,
        this.inverse.map((row) => inner(row, rho)),
      ),
    );
  }

  /**
   * Moves towards multipliers at which each subset's modelled error is its target, or less with μ at its floor. Each
   * move is the exact maximum of log det A − Σ μₗ·targetₗ along one multiplier.
   */
  aimAt(targets: readonly number[], floors: readonly number[]): void {
    for (let pass = 0; pass < 24; pass++) {
      targets.forEach((target, subset) =>
        this.change(subset, (error) =>
          Math.max(floors[subset] ?? 0, this.multipliers[subset] + 1 / target - 1 / error),
        ),
      );
    }
  }

  /** Sets one multiplier, given the subset's modelled error, by a rank-one update of A⁻¹. */
  private change(subset: number, choose: (error: number) => number): void {
    const rho = this.fusion[subset];
    const solved = this.inverse.map((row) => inner(row, rho));
    const error = inner(rho, solved);
    const mu = choose(error);
    const rise = mu - this.multipliers[subset];
    addOuter(this.inverse, -rise / (1 + rise * error), solved);
    this.multipliers[subset] = mu;
  }
}
