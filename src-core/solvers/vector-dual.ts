/** The paper's dual (4), smoothed as in its section IV-C, with the primal recovered by (16). */
import { BraidError } from '../errors.ts';
import { dirtyFloats, floats } from '../kernels/memory.ts';
import { overFloats } from '../kernels/parallel.ts';
import { combine, dot, scale } from '../kernels/vector.ts';
import { followSchedule, restartMethod, type SmoothedProblem, type Standing } from './continuation.ts';
import type { DescentName, ScheduleName } from '../optimise/names.ts';
import type { Iterate } from './iterate.ts';
import { invert } from './matrix.ts';
import type { Multipliers } from './multipliers.ts';
import { largestEigenvalue } from './power-iteration.ts';
import { shortfallOf, type Certificate, type Solver } from './problem.ts';

/** The methods keep up to ten copies of the dual point, which at this length is 1.3 GB. */
const LONGEST_DUAL = 2 ** 25;

/**
 * A point x holds Wⱼuⱼ for each description, then tₗ for each joint subset; the side vectors tⱼ follow from those.
 * Everything here is the negative of the paper's objective, so that it is minimised. The first J subsets must be the
 * single descriptions, in order.
 */
class VectorDual implements SmoothedProblem {
  readonly length: number;
  readonly smoothingError: number;
  readonly stiffness: number;
  /** δ */
  private readonly radii: number[];
  /** Dⱼ⁻¹y */
  private readonly exact: Float32Array[];
  private readonly sides: Float32Array[];

  constructor(
    private readonly iterate: Iterate,
    private readonly multipliers: Multipliers,
  ) {
    const { source, dictionaries, limits } = iterate.problem;
    this.length = limits.length * source.length;
    this.radii = limits.map(Math.sqrt);
    this.smoothingError = this.radii.reduce((sum, radius) => sum + radius / 2, 0);
    this.sides = dictionaries.map(() => dirtyFloats(source.length));
    this.exact = dictionaries.map(() => dirtyFloats(source.length));
    dictionaries.forEach((dictionary, j) => dictionary.analyse(source, this.exact[j]));
    this.stiffness = largestEigenvalue((x, image) => this.pullBack(this.vectorsOf(x), this.radii, image), this.length);
  }

  /** A feasible start: the signs of the coefficients that are well above the error allowed. */
  start(x: Float32Array): void {
    const { source, prices, limits } = this.iterate.problem;
    const threshold = 3 * Math.sqrt(Math.min(...limits) / source.length);
    this.exact.forEach((exact, j) => scale(this.part(x, j), prices[j] / threshold, exact));
    this.project(x);
  }

  /** Onto |uⱼ| ≤ λⱼ. */
  project(x: Float32Array): void {
    this.iterate.weights.forEach(({ byteOffset: w, length }, j) => {
      const [u, price] = [this.part(x, j).byteOffset, this.iterate.problem.prices[j]];
      overFloats(length, (at, count) => ['clipToBox', u + at, u + at, 1, w + at, price, count]);
    });
  }

  gradient(x: Float32Array, mu: number, gradient: Float32Array): void {
    this.evaluate(x, mu, gradient);
  }

  /** −g_μ(x), and its gradient if there is somewhere to put it. */
  evaluate(x: Float32Array, mu: number, gradient?: Float32Array): number {
    const vectors = this.vectorsOf(x);
    const norms = vectors.map((t) => Math.sqrt(dot(t, t)));
    if (gradient) {
      this.pullBack(
        vectors,
        norms.map((norm, l) => this.radii[l] / Math.max(norm, mu)),
        gradient,
      );
      this.exact.forEach((exact, j) => combine(this.part(gradient, j), 1, this.part(gradient, j), -1, exact));
    }
    return this.valueOf(
      x,
      norms.map((norm) => (norm >= mu ? norm - mu / 2 : (norm * norm) / (2 * mu))),
    );
  }

  /**
   * Solves the linear system of (16) into the iterate. Until the optimum its solution may miss a bound, so it is
   * drawn towards the exact representation until it is feasible, as the stop of section IV-E requires.
   */
  certify(x: Float32Array, mu: number): Standing {
    const { iterate, sides } = this;
    const { dictionaries, limits } = iterate.problem;
    const norms = this.vectorsOf(x).map((t) => Math.sqrt(dot(t, t)));
    // The system is singular when too many tₗ vanish (Proposition IV.4). Smoothing keeps them all above μ.
    const least = Math.max(mu, 1e-6 * Math.max(...norms), 1e-30);
    this.multipliers.set(norms.map((norm, l) => Math.max(norm, least) / this.radii[l]));
    dictionaries.forEach((dictionary, j) => dictionary.inverseAdjoint(this.part(x, j), sides[j]));
    invert(this.multipliers.coupling).forEach((row, j) => {
      const error = iterate.errors[j];
      row.forEach((factor, i) => combine(error, i === 0 ? 0 : 1, error, -factor, sides[i]));
    });
    const shortfall = shortfallOf(iterate.subsetErrors(), limits);
    const shrink = Math.min(1, 0.99999 * 10 ** (-shortfall / 20));
    dictionaries.forEach((dictionary, j) => {
      scale(iterate.errors[j], shrink, iterate.errors[j]);
      dictionary.analyse(iterate.errors[j], iterate.gradient);
      combine(iterate.coefficients[j], 1, this.exact[j], 1, iterate.gradient);
    });
    return { objective: iterate.objective(), dual: -this.valueOf(x, norms), shortfall };
  }

  private part(x: Float32Array, l: number): Float32Array {
    const { length } = this.iterate.signal;
    return x.subarray(l * length, (l + 1) * length);
  }

  /** Σ δₗ·norms[l] + yᵀΣtₗ. Since each ρ sums to 1, Σtₗ = −ΣDⱼ⁻ᵀWⱼuⱼ. */
  private valueOf(x: Float32Array, norms: readonly number[]): number {
    const support = norms.reduce((sum, norm, l) => sum + this.radii[l] * norm, 0);
    return this.exact.reduce((sum, exact, j) => sum - dot(exact, this.part(x, j)), support);
  }

  /** Every tₗ, with tⱼ = −Dⱼ⁻ᵀWⱼuⱼ − Σ ρₗⱼtₗ. */
  private vectorsOf(x: Float32Array): Float32Array[] {
    const { dictionaries, fusion } = this.iterate.problem;
    const vectors = fusion.map((_, l) => this.sides[l] ?? this.part(x, l));
    this.sides.forEach((side, j) => {
      dictionaries[j].inverseAdjoint(this.part(x, j), side);
      scale(side, -1, side);
      for (let l = this.sides.length; l < fusion.length; l++) {
        if (fusion[l][j] !== 0) combine(side, 1, side, -fusion[l][j], vectors[l]);
      }
    });
    return vectors;
  }

  /** The transpose of `vectorsOf`, applied to factors[l]·vectors[l]. */
  private pullBack(vectors: readonly Float32Array[], factors: readonly number[], target: Float32Array): void {
    const { dictionaries, fusion } = this.iterate.problem;
    fusion.forEach((row, l) => {
      const part = this.part(target, l);
      if (l < dictionaries.length) {
        dictionaries[l].analyse(vectors[l], part);
        scale(part, -factors[l], part);
        return;
      }
      scale(part, factors[l], vectors[l]);
      row.forEach((rho, j) => rho !== 0 && combine(part, 1, part, -rho * factors[j], vectors[j]));
    });
  }
}

/** The paper's algorithm. It leaves the iterate feasible, and the multipliers at ‖tₗ‖/δₗ. */
export function vectorDualSolver(
  iterate: Iterate,
  multipliers: Multipliers,
  method: DescentName | 'dual',
  schedule: ScheduleName = 'smooth',
): Solver {
  const { source, limits } = iterate.problem;
  if (limits.length * source.length > LONGEST_DUAL) {
    const need = `The ${method} solver keeps a copy of the picture for each of ${limits.length} subsets`;
    throw new BraidError('limit', `${need}, which is too much at this size. Use the multipliers solver.`, 'solver');
  }
  let certificate: Certificate = { objective: 0, dual: 0 };
  if (dot(source, source) <= Math.min(...limits)) {
    // The optimum is zero, which no relative gap could certify.
    iterate.coefficients.forEach((z, j) => {
      z.fill(0);
      iterate.synthesise(j);
    });
    return { run: () => undefined, certificate: () => certificate };
  }
  const dual = new VectorDual(iterate, multipliers);
  const x = floats(dual.length);
  dual.start(x);
  return {
    run(stop) {
      dual.project(x);
      certificate = method === 'dual' ? followSchedule(dual, x, schedule, stop) : restartMethod(dual, x, method, stop);
    },
    certificate: () => certificate,
  };
}
