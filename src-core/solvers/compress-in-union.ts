import { BraidError } from '../errors.ts';
import { dirtyFloats, floats, scoped } from '../kernels/memory.ts';
import { combine, scale } from '../kernels/vector.ts';
import { LIMITS } from '../limits.ts';
import { meanSquaredErrorAt, psnrOf, squaredError } from '../signal/psnr.ts';
import type { Certificate, Problem } from './problem.ts';
import { Run, type Proof, type Signal, type SolverOptions } from './run.ts';
import { solve } from './solve.ts';
import { smoothUnion, unionProblem } from './union.ts';

export interface UnionOptions extends SolverOptions {
  /** The bound, in dB. */
  readonly psnr: number;
}

export interface UnionRepresentation extends Proof {
  /** zₖ, for each dictionary. Without a `schedule` they have exact zeros. */
  readonly coefficients: readonly Float32Array[];
  /** Σ Bₖzₖ */
  readonly reconstruction: Float32Array;
  /** In dB. */
  readonly psnr: number;
}

function byMultipliers(problem: Problem, run: Run): Certificate & { coefficients: Float32Array[] } {
  const { iterate, certificate } = solve(problem, { ...run.settings, stop: () => run.stop });
  const { coefficients } = iterate;
  const proved = certificate();
  for (const z of coefficients) scale(z, 1 / coefficients.length, z);
  return { ...proved, coefficients };
}

/**
 * Minimises Σ‖Wₖzₖ‖₁ such that Σ Bₖzₖ is within the bound: one sparse representation in several bases at once.
 * A `schedule` chooses Nesterov's smoothing in place of the default solver; it does not reweight.
 */
export function compressInUnion(signal: Signal, options: UnionOptions): UnionRepresentation {
  const { psnr, schedule } = options;
  const count = options.dictionaries?.length;
  if (count > LIMITS.channels) {
    throw new BraidError('settings', `A union has at most ${LIMITS.channels} dictionaries.`, 'dictionaries');
  }
  return scoped(() => {
    const run = new Run(signal, options, {
      psnr: Array.from({ length: count }, () => psnr),
      solver: schedule && 'dual',
    });
    const { source, dictionaries, settings } = run;
    if (schedule && settings.reweights > 0) {
      throw new BraidError('settings', 'A union under a schedule cannot be reweighted.', 'schedule');
    }
    const problem = unionProblem(source, dictionaries, source.length * meanSquaredErrorAt(psnr));
    const result = schedule ? smoothUnion(problem, schedule, run.stop) : byMultipliers(problem, run);

    const [sum, part] = [floats(source.length), dirtyFloats(source.length)];
    dictionaries.forEach((basis, k) => {
      basis.synthesise(result.coefficients[k], part);
      combine(sum, 1, sum, 1, part);
    });
    const reached = psnrOf(squaredError(sum, source) / source.length);
    return {
      // Summing the parts again may move the last digits.
      ...run.proof(result, reached >= psnr - 1e-4),
      coefficients: result.coefficients.map((z) => run.exported(z)),
      reconstruction: run.exported(sum),
      psnr: reached,
    };
  });
}
