import { scoped } from '../kernels/memory.ts';
import { scale } from '../kernels/vector.ts';
import { mfista, nesterov, upn, upn0 } from './accelerated.ts';
import { gp, gpbb } from './gradient-projection.ts';
import type { DescentName } from './names.ts';
import type { Curvature, Descent, Iterate, SmoothProblem } from './problem.ts';

const DESCENTS: Record<DescentName, Descent> = { gp, gpbb, nesterov, mfista, upn, upn0 };

export interface MinimiseOptions extends Curvature {
  readonly method: DescentName;
  /** The most iterations to take. */
  readonly iterations: number;
  /** Stop once the norm of the gradient map is no more than this. */
  readonly tolerance?: number;
  /** Return true to stop. */
  readonly onIteration?: (iterate: Iterate) => unknown;
}

export interface Minimum {
  readonly iterations: number;
  /** f(x) + h(x). */
  readonly objective: number;
  readonly gradientMap: number;
  readonly lipschitz: number;
  /** False when the iterations ran out. */
  readonly converged: boolean;
}

/** Minimises a smooth problem from a feasible x, and leaves the result in x. */
export function minimise(problem: SmoothProblem, x: Float32Array, options: MinimiseOptions): Minimum {
  return scoped(() => {
    const run = DESCENTS[options.method](problem, x, options);
    for (;;) {
      const iterate = run.next().value;
      const { iteration, gradientMap, lipschitz } = iterate;
      const converged = options.onIteration?.(iterate) === true || gradientMap <= (options.tolerance ?? 0);
      if (converged || iteration >= options.iterations) {
        scale(x, 1, iterate.x);
        return { iterations: iteration, objective: iterate.objective(), gradientMap, lipschitz, converged };
      }
    }
  });
}
