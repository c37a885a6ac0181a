import { subsetBounds, type ProblemOptions } from './options.ts';
import { scoped } from '../kernels/memory.ts';
import { combine } from '../kernels/vector.ts';
import { meanSquaredErrorAt, psnrOf } from '../signal/psnr.ts';
import { allSubsets, channelsOf, fusionWeights } from '../signal/subsets.ts';
import { shortfallOf } from './problem.ts';
import { Run, type Proof, type Signal, type SolverOptions } from './run.ts';
import { solve } from './solve.ts';

export interface DescriptionsOptions extends SolverOptions, Pick<ProblemOptions, 'bounds' | 'weights' | 'solver'> {
  /** A bound in dB for each number of descriptions received: as many as there are dictionaries. */
  readonly psnr: readonly number[];
}

export interface Descriptions extends Proof {
  /** zⱼ, for each dictionary. The default solver leaves exact zeros; the others only come near them. */
  readonly coefficients: readonly Float32Array[];
  /** Dⱼzⱼ, for each dictionary. */
  readonly reconstructions: readonly Float32Array[];
  /** Every subset, from the side reconstructions to the central one. Nothing is rounded or clipped. */
  readonly subsets: readonly { readonly received: readonly number[]; readonly psnr: number; readonly bound: number }[];
}

/** Minimises Σ λⱼ‖Wⱼzⱼ‖₁ such that every subset of the descriptions reconstructs the signal within its bound. */
export function solveDescriptions(signal: Signal, options: DescriptionsOptions): Descriptions {
  return scoped(() => {
    const { psnr, bounds, weights, solver } = options;
    const run = new Run(signal, options, { psnr: psnr as number[], bounds, weights, solver });
    const { source, dictionaries, settings } = run;
    const subsets = allSubsets(psnr.length);
    const goals = subsetBounds(psnr, bounds);
    const problem = {
      source,
      dictionaries,
      prices: weights ?? psnr.map(() => 1),
      fusion: subsets.map((subset) => fusionWeights(subset, goals.slice(0, psnr.length))),
      limits: goals.map((goal) => source.length * meanSquaredErrorAt(goal)),
    };
    const { iterate, certificate } = solve(problem, { ...settings, stop: () => run.stop });
    const errors = iterate.subsetErrors();
    return {
      ...run.proof(certificate(), shortfallOf(errors, problem.limits) <= 0),
      coefficients: iterate.coefficients.map((z) => run.exported(z)),
      reconstructions: iterate.errors.map((error) => {
        combine(iterate.signal, 1, source, 1, error);
        return run.exported(iterate.signal);
      }),
      subsets: subsets.map((subset, l) => ({
        received: channelsOf(subset),
        psnr: psnrOf(errors[l] / source.length),
        bound: goals[l],
      })),
    };
  });
}
