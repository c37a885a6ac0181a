/** Linearized Bregman, as gradient descent on the dual problem (Yan 2014, chapter 4). */
import { dirtyFloats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { combine, dot, scale } from '../../kernels/vector.ts';
import { minimise } from '../../optimise/minimise.ts';
import type { SmoothProblem } from '../../optimise/problem.ts';
import { norm } from '../entrywise.ts';
import { normSquaredOf, type Operator } from '../operators/operator.ts';
import { towards } from '../progress.ts';
import { checkRanges, checkShape, COUNT, POSITIVE, sizeOf, type Solution, type Tensor, type Watch } from '../tensor.ts';
import { shrinkInPlace } from './shrink.ts';

export interface BregmanOptions extends Watch {
  /** μ. From about ten times the largest entry of x, the result is the x of least ℓ1 norm; iterations grow with it. */
  readonly mu: number;
  /** Whether to take FISTA's steps on the dual (algorithm 4.2) or plain ones (4.1). True by default. */
  readonly fast?: boolean;
  /** Stop once ‖Ax − data‖ is this share of ‖data‖; 10⁻⁵ by default. */
  readonly accuracy?: number;
}

/** Minimises ‖x‖₁ + ‖x‖²/2μ subject to Ax = data. */
export function linearizedBregman(operator: Operator, data: Tensor, options: BregmanOptions): Solution {
  const { mu = NaN, fast = true, accuracy = 1e-5, iterations = 10_000 } = options;
  checkShape(data, operator.outputShape, 'array of measurements');
  checkRanges({ mu, accuracy, iterations }, { mu: POSITIVE, accuracy: POSITIVE, iterations: COUNT });

  return scoped(() => {
    const [maps, measured, x] = [operator.prepare(), floatsFrom(data.values), dirtyFloats(sizeOf(operator.inputShape))];
    const lipschitz = mu * normSquaredOf(operator, maps);
    const tolerance = accuracy * norm(measured);
    const dual = dirtyFloats(measured.length);
    scale(dual, 1 / lipschitz, measured);

    let residual = Infinity;
    const problem: SmoothProblem = {
      evaluate(y, gradient) {
        maps.adjoint(y, x);
        shrinkInPlace(x, { lambda: 2, p: 1 });
        scale(x, mu, x);
        if (gradient) {
          maps.apply(x, gradient);
          combine(gradient, 1, gradient, -1, measured);
          residual = norm(gradient);
        }
        return dot(x, x) / (2 * mu) - dot(measured, y);
      },
    };

    const report = towards(tolerance, iterations, options.onProgress);
    let values = new Float32Array(0);
    const minimum = minimise(problem, dual, {
      method: 'nesterov',
      lipschitz,
      // A function that claims to curve as little as it curves at most gets no momentum: plain gradient descent.
      convexity: fast ? 0 : lipschitz,
      iterations,
      tolerance: -1,
      onIteration({ iteration }) {
        report(iteration, residual);
        if (residual <= tolerance || iteration === iterations) values = x.slice();
        return residual <= tolerance;
      },
    });
    return { shape: operator.inputShape, values, iterations: minimum.iterations, converged: minimum.converged };
  });
}
