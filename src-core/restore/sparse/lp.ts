/** ℓp-FISTA and ℓp-MFISTA, with the power-iterative strategy (Yan 2014, chapter 3). */
import { floats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { minimise } from '../../optimise/minimise.ts';
import type { SmoothProblem } from '../../optimise/problem.ts';
import { misfitOf, normSquaredOf, type Operator } from '../operators/operator.ts';
import { powersDownTo } from '../powers.ts';
import { checkRanges, checkShape, COUNT, largestMagnitude, sizeOf, type Tensor, type Watch } from '../tensor.ts';
import { checkPenalty, powerSum, shrinkInPlace, type LpPenalty } from './shrink.ts';

export interface LpOptions extends LpPenalty, Watch {
  /** Whether the objective may never rise (MFISTA). True by default, but for the smoothed solver, which has none. */
  readonly monotone?: boolean;
  /** The most that the power falls at a time, from 1; 0.1 by default. With 0 the run starts at p itself. */
  readonly powerStep?: number;
  /** How many values of λ to pass through at each power, falling evenly in ratio to `lambda`; 1 by default. */
  readonly stages?: number;
  /** Iterations at each power and each λ; 200 by default. */
  readonly iterations?: number;
  /** Where to start; zero by default. */
  readonly start?: Tensor;
}

export interface LpSolution extends Tensor<Float32Array> {
  readonly iterations: number;
  readonly objective: number;
}

/** The first of several stages zeroes entries up to about this share of the largest that the data suggest. */
const FIRST_THRESHOLD = 0.5;

/** Minimises λ‖s‖ᵖₚ + ‖As − data‖²: globally for p = 1, and otherwise locally. */
export function lpLeastSquares(operator: Operator, data: Tensor, options: LpOptions): LpSolution {
  const {
    lambda,
    p,
    stableOver,
    monotone = !stableOver,
    powerStep = 0.1,
    stages = 1,
    iterations = 200,
    start,
  } = options;
  checkShape(data, operator.outputShape, 'array of measurements');
  if (start) checkShape(start, operator.inputShape, 'starting point');
  checkPenalty(options);
  checkRanges(options, { powerStep: [0, 1], stages: COUNT, iterations: COUNT });
  const powers = powerStep > 0 ? powersDownTo(p, Math.max(powerStep, 0.01)) : [p];

  return scoped(() => {
    const [maps, measured, s] = [operator.prepare(), floatsFrom(data.values), floats(sizeOf(operator.inputShape))];
    const lipschitz = normSquaredOf(operator, maps);
    maps.adjoint(measured, s);
    const threshold = (FIRST_THRESHOLD * largestMagnitude(s)) / lipschitz;
    if (start) s.set(start.values);
    else s.fill(0);

    // The first-order methods see half of the objective.
    const evaluate = misfitOf(maps, measured);
    const problemOf = (penalty: LpPenalty): SmoothProblem => ({
      evaluate,
      prox: (x, step) => shrinkInPlace(x, penalty, step),
      penalty: (x) => (penalty.lambda * powerSum(x, penalty.p)) / 2,
    });
    const penalties = powers.flatMap((power) => {
      const first = Math.max(lambda, lipschitz * threshold ** (2 - power));
      return Array.from({ length: stages }, (_, stage) => {
        const left = 1 - (stage + 1) / stages;
        return { lambda: first ** left * lambda ** (1 - left), p: power, stableOver };
      });
    });
    const minima = penalties.map((penalty, round) =>
      minimise(problemOf(penalty), s, {
        method: monotone ? 'mfista' : 'nesterov',
        lipschitz,
        iterations,
        onIteration: ({ iteration }) => void options.onProgress?.((round + iteration / iterations) / penalties.length),
      }),
    );
    return {
      shape: operator.inputShape,
      values: s.slice(),
      iterations: minima.reduce((sum, minimum) => sum + minimum.iterations, 0),
      objective: 2 * minima[minima.length - 1].objective,
    };
  });
}
