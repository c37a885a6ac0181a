/** Box-constrained Huber-TV least squares, the problem of the UPN paper (Jensen, Jørgensen, Hansen and Jensen 2012). */
import { BraidError } from '../../errors.ts';
import { dirtyFloats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { minimise } from '../../optimise/minimise.ts';
import { DESCENT_NAMES, type DescentName } from '../../optimise/names.ts';
import type { SmoothProblem } from '../../optimise/problem.ts';
import { clamp } from '../entrywise.ts';
import { leastSquaresStart, misfitOf, normSquaredOf, type Operator } from '../operators/operator.ts';
import { towards } from '../progress.ts';
import { checkChoice, checkRanges, checkShape, sizeOf } from '../tensor.ts';
import { COUNT, NOT_NEGATIVE, POSITIVE, type Solution, type Tensor, type Watch } from '../tensor.ts';
import { Variation, type ColourOptions } from './variation.ts';

export interface LeastSquaresOptions extends ColourOptions, Watch {
  /** α: the weight of the total variation. */
  readonly alpha: number;
  /** τ: gradients shorter than this count quadratically. Smaller is closer to TV, and slower. 10⁻⁴ by default. */
  readonly tau?: number;
  /** The least and the greatest value of a pixel; either may be infinite, as both are by default. */
  readonly range?: readonly [least: number, most: number];
  /** Whether differences wrap around the edges, as in the paper. By default the edges are reflexive. */
  readonly periodic?: boolean;
  /** `upn` by default. */
  readonly method?: DescentName;
  /** Stop when the gradient map has shrunk to this share of α for each pixel; 10⁻³ by default. */
  readonly accuracy?: number;
  /** Where to start; by default five steps of conjugate gradients on the least-squares problem. */
  readonly start?: Tensor;
  /** Given the objective after each iteration. Return true to stop. */
  readonly onIteration?: (objective: number, iteration: number) => unknown;
}

export interface LeastSquaresSolution extends Solution {
  readonly objective: number;
}

const STARTING_STEPS = 5;
/** Backtracking only ever raises L, so it starts this many times below the bound for the total variation. */
const OPTIMISM = 100;

/** Minimises ½‖Ax − data‖² + α·TV_τ(x) over a box, for any linear operator on an image or a volume. */
export function tvLeastSquares(operator: Operator, data: Tensor, options: LeastSquaresOptions): LeastSquaresSolution {
  const { alpha = NaN, tau = 1e-4, method = 'upn', accuracy = 1e-3, iterations = 10_000, start } = options;
  const [least, most] = options.range ?? [-Infinity, Infinity];
  checkShape(data, operator.outputShape, 'array of measurements');
  if (start) checkShape(start, operator.inputShape, 'starting image');
  checkRanges(
    { alpha, tau, accuracy, iterations },
    { alpha: POSITIVE, tau: POSITIVE, accuracy: NOT_NEGATIVE, iterations: COUNT },
  );
  checkChoice(method, DESCENT_NAMES, 'solver');
  if (!(least < most))
    throw new BraidError('settings', 'The range must run from a lower value to a higher one.', 'range');

  return scoped(() => {
    const variation = new Variation(operator.inputShape, options);
    const [maps, measured, u] = [operator.prepare(), floatsFrom(data.values), variation.field()];
    const misfit = misfitOf(maps, measured);
    const problem: SmoothProblem = {
      evaluate(x, gradient) {
        const value = misfit(x, gradient) + alpha * variation.value(x, tau);
        if (gradient) {
          variation.ascend(u, 0, 1 / tau, x);
          variation.adjoint(gradient, alpha, u, 1);
        }
        return value;
      },
      prox: (x) => clamp(x, least, most),
    };

    const x = dirtyFloats(sizeOf(operator.inputShape));
    const curvature = leastSquaresStart(maps, measured, x, start ? 1 : STARTING_STEPS);
    if (start) x.set(start.values);
    clamp(x, least, most);
    const roughness = (alpha * variation.normSquared) / tau;
    const needsBound = method === 'nesterov' || method === 'mfista';
    const tolerance = accuracy * alpha * Math.sqrt(variation.pixels);
    const report = towards(tolerance, iterations, options.onProgress);
    const minimum = minimise(problem, x, {
      method,
      lipschitz: needsBound ? normSquaredOf(operator, maps) + roughness : curvature + roughness / OPTIMISM,
      iterations,
      tolerance,
      onIteration(iterate) {
        report(iterate.iteration, iterate.gradientMap);
        return options.onIteration?.(iterate.objective(), iterate.iteration);
      },
    });
    const { objective, converged } = minimum;
    return { shape: operator.inputShape, values: x.slice(), iterations: minimum.iterations, objective, converged };
  });
}
