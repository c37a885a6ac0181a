/** The paper's algorithm: its smoothed dual, under a schedule of smoothing or under another first-order method. */
import { BraidError } from '../errors.ts';
import { floats } from '../kernels/memory.ts';
import { dot } from '../kernels/vector.ts';
import { minimise } from './first-order/minimise.ts';
import type { DescentName, ScheduleName } from './first-order/names.ts';
import { minimiseSmoothed } from './first-order/smoothing.ts';
import type { Iterate } from './iterate.ts';
import type { Multipliers } from './multipliers.ts';
import { relativeGap, type Solver } from './problem.ts';
import { VectorDual } from './vector-dual.ts';

/** The methods keep up to ten copies of the dual point, which at this length is 1.3 GB. */
const LONGEST_DUAL = 2 ** 25;
/** Recovering the primal costs about two iterations. */
const RECOVER_EVERY = 5;
/** A method that has no schedule of its own is restarted, each time aiming at this share of the gap. */
const RESTART_SHARE = 0.3;

export function smoothedDualSolver(
  iterate: Iterate,
  multipliers: Multipliers,
  method: DescentName | 'dual',
  schedule: ScheduleName,
): Solver {
  const { source, limits } = iterate.problem;
  if (limits.length * source.length > LONGEST_DUAL) {
    const need = `The ${method} solver keeps a copy of the picture for each of ${limits.length} subsets`;
    throw new BraidError('limit', `${need}, which is too much at this size. Use the multipliers solver.`, 'solver');
  }
  const dual = new VectorDual(iterate);
  const { smoothingError, stiffness } = dual;
  const x = floats(dual.length);
  dual.start(x);

  return ({ tolerance, iterations, onIteration }) => {
    if (dot(source, source) <= Math.min(...limits)) {
      // The optimum is zero, which no relative gap can certify.
      iterate.coefficients.forEach((z, j) => (z.fill(0), iterate.synthesise(j)));
      return { objective: 0, dual: 0 };
    }
    dual.project(x);
    let mu = 1e-6 * Math.sqrt(dot(x, x)) + 1e-30;
    let state = dual.recover(x, mu);
    let done = 0;
    const finished = (): boolean => relativeGap(state) <= tolerance || done >= iterations;
    const gapAt = (point: Float32Array): number => (state = dual.recover(point, mu)).objective - state.dual;
    const reportUpTo = (iteration: number): void => {
      while (++done < iteration) onIteration(state.shortfall);
      onIteration(state.shortfall, relativeGap(state));
    };

    while (!finished()) {
      const [before, left] = [done, iterations - done];
      // The paper's ε is absolute. Ours is relative to an optimum that is not known yet, so it may need a second run.
      const accuracy = tolerance * Math.max(state.dual, state.objective / 4);
      if (method === 'dual') {
        const problem = {
          smoothingError,
          lipschitz: (smoothing: number) => stiffness / smoothing,
          gradient: (point: Float32Array, smoothing: number, to: Float32Array) =>
            dual.evaluate(point, (mu = smoothing), to),
          project: (point: Float32Array) => dual.project(point),
          gap: gapAt,
        };
        minimiseSmoothed(problem, x, {
          schedule,
          accuracy,
          iterations: left,
          checkEvery: RECOVER_EVERY,
          onIteration: ({ iteration }) => (reportUpTo(before + iteration), finished()),
        });
      } else {
        const goal = Math.max(accuracy, RESTART_SHARE * (state.objective - state.dual));
        mu = goal / (2 * smoothingError);
        const problem = {
          evaluate: (point: Float32Array, to?: Float32Array) => dual.evaluate(point, mu, to),
          prox: (point: Float32Array) => dual.project(point),
        };
        minimise(problem, x, {
          method,
          // All but Nesterov's method search upwards for L, and it is far below its bound unless some tₗ is zero.
          lipschitz: (stiffness / mu) * (method === 'nesterov' ? 1 : tolerance),
          iterations: left,
          onIteration: ({ iteration, x: point, gradientMap }) => {
            if (iteration % RECOVER_EVERY !== 0 && iteration < left && gradientMap > 0) return false;
            const gap = gapAt(point);
            reportUpTo(before + iteration);
            return gap <= goal || finished();
          },
        });
      }
      if (done === before) done++;
    }
    multipliers.set(state.multipliers);
    return state;
  };
}
