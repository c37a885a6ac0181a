import { storableStep } from '../format/step.ts';
import { dirtyFloats } from '../kernels/memory.ts';
import { overFloats } from '../kernels/parallel.ts';
import { combine, dot } from '../kernels/vector.ts';
import type { Plane } from '../signal/geometry.ts';
import type { Descent } from '../solvers/descent.ts';
import type { Matrix } from '../solvers/matrix.ts';
import type { Quantised } from './method.ts';
import { roundByRate } from './rounding.ts';

/** What a coefficient must reach, in steps, to join the solver's support. Less gives smaller but denser files. */
const BARRIER = 0.85;
/** About the dead zone, in steps, that the barrier and the rounding come to. */
const DEAD_ZONE = 0.75;
/** Rounding cannot be over-relaxed, so a step is shortened only where it would otherwise grow without end. */
const STABLE_CURVATURE = 1.5;

/**
 * Carries the solver's descent on over a lattice. Each description is rounded with the others' errors in view, so the
 * descriptions make up for each other's rounding. Its step is proportional to √(λⱼ/Aⱼⱼ), at which a bit buys the same
 * fall in the Lagrangian in every description: the equal slopes that section VI-A of the paper searches for.
 */
export class Quantiser {
  private readonly indices: Float32Array[];
  private readonly stepScale: number;
  private swept = false;

  constructor(
    private readonly descent: Descent,
    private readonly planes: readonly Plane[],
    coupling: Matrix,
  ) {
    this.indices = coupling.map(() => dirtyFloats(descent.iterate.signal.length));
    this.stepScale = this.matchingScale(coupling);
  }

  /** Rounds each description in turn. The next sweep overwrites the indices. */
  sweep(coupling: Matrix): Quantised[] {
    const { descent, planes } = this;
    const { coefficients, weights, gradient } = descent.iterate;
    const descriptions = this.stepsAt(this.stepScale, coupling).map((step, j) => {
      const indices = this.indices[j];
      const [z, q, g, w] = [coefficients[j], indices, gradient, weights[j]].map((vector) => vector.byteOffset);
      const metric = (at: number): number => descent.metricAt(j, at);
      const stride = Math.min(1, STABLE_CURVATURE / descent.curvatures[j]);
      descent.move(j, coupling, () => {
        overFloats(indices.length, (at, count) => [
          'stepInQuanta',
          g + at,
          z + at,
          w + at,
          metric(at),
          stride,
          step,
          BARRIER,
          count,
        ]);
        roundByRate(gradient, planes, this.swept ? indices : undefined);
        return overFloats(indices.length, (at, count) => [
          'adoptIndices',
          z + at,
          q + at,
          g + at,
          metric(at),
          step,
          count,
        ]);
      });
      return { step, indices };
    });
    this.swept = true;
    return descriptions;
  }

  private stepsAt(scale: number, coupling: Matrix): number[] {
    return this.descent.iterate.problem.prices.map((price, j) =>
      storableStep(scale * Math.sqrt(price / coupling[j][j])),
    );
  }

  /**
   * The scale at which quantising leaves about the error that the solver's shrinking left. Starting far from it
   * would throw the support away, or fill it up, before the multipliers could react.
   */
  private matchingScale(coupling: Matrix): number {
    const { iterate } = this.descent;
    let shrinking = 0;
    const targets = this.indices.map((target, j) => {
      const gradient = this.descent.gradientOf(j, coupling);
      shrinking += coupling[j][j] * dot(gradient, gradient);
      combine(target, 1, iterate.coefficients[j], -1, gradient);
      return target.byteOffset;
    });
    const quantising = (scale: number): number =>
      this.stepsAt(scale, coupling).reduce((sum, step, j) => {
        const error = overFloats(iterate.signal.length, (at, count) => [
          'quantisingError',
          targets[j] + at,
          DEAD_ZONE * step,
          step,
          count,
        ]);
        return sum + coupling[j][j] * error;
      }, 0);

    const unit = Math.sqrt(Math.max(...iterate.problem.prices.map((price, j) => coupling[j][j] / price)));
    let [fine, coarse] = [unit / 16, unit * 2 ** 16];
    while (coarse > 1.03 * fine) {
      const middle = Math.sqrt(fine * coarse);
      if (quantising(middle) < shrinking) fine = middle;
      else coarse = middle;
    }
    return fine;
  }
}
