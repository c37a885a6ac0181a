/** The MD ℓ1 problem from end to end: a first solve, then one more after each reweighting. */
import type { ProblemSettings } from './options.ts';
import { overFloats } from '../kernels/parallel.ts';
import { Iterate } from './iterate.ts';
import { sumOfOuters } from './matrix.ts';
import { Multipliers } from './multipliers.ts';
import type { Certificate, Problem, Stop } from './problem.ts';
import { multipliersSolver } from './scalar-dual.ts';
import { vectorDualSolver } from './vector-dual.ts';

export interface SolveOptions {
  readonly solver: ProblemSettings['solver'];
  readonly schedule?: ProblemSettings['schedule'];
  readonly reweights: number;
  /** Reweight towards this ℓp quasi-norm, lowering p from 1 step by step. Without it, every reweighting has p = 0. */
  readonly p?: number;
  /** When to stop each round, counting from 0 for the plain ℓ1 problem. */
  stop(round: number): Stop;
  /** The multipliers that a like problem had after its first round. */
  readonly warm?: readonly number[];
}

export interface Solution {
  readonly iterate: Iterate;
  readonly multipliers: Multipliers;
  /** For the last round, until the iterate is changed. */
  certificate(): Certificate;
  /** The multipliers after the first round, for the next problem's `warm`. */
  readonly warm: number[];
}

/** τ in w = τ/(|z| + τ), as a share of the plain problem's threshold: so it follows the bounds, not the picture. */
const KNEE = 0.15;
/** About how far the multipliers fall between the plain problem and p = 0, as lower weights lower the objective. */
const REWEIGHTED_SCALE = 0.17;

/** The tightest bounds lead, and the least threshold λⱼ/Aⱼⱼ is a few times the error that they allow. */
function firstMultipliers({ source, prices, fusion, limits }: Problem): number[] {
  const tightest = Math.min(...limits);
  const shares = limits.map((limit) => (tightest / limit) ** 1.5);
  const coupling = sumOfOuters(shares, fusion);
  const threshold = Math.min(...prices.map((price, j) => price / coupling[j][j]));
  return shares.map((share) => (share * threshold) / (3 * Math.sqrt(tightest / source.length)));
}

/** Earlier multipliers help as far as they are plausible: those of a blank picture, say, are not. */
function startingMultipliers(problem: Problem, warm: readonly number[] | undefined): number[] {
  return firstMultipliers(problem).map((cold, l) => Math.min(Math.max(warm?.[l] ?? cold, cold / 8), 3 * cold));
}

function reweight({ weights, coefficients }: Iterate, knee: number, p: number): void {
  weights.forEach(({ byteOffset: w, length }, j) => {
    const z = coefficients[j].byteOffset;
    overFloats(length, (at, count) => ['powerWeights', w + at, z + at, knee, p, count]);
  });
}

/** Call it inside `scoped`. */
export function solve(problem: Problem, options: SolveOptions): Solution {
  const iterate = new Iterate(problem);
  const multipliers = new Multipliers(problem.fusion, startingMultipliers(problem, options.warm));
  const solver =
    options.solver === 'multipliers'
      ? multipliersSolver(iterate, multipliers)
      : vectorDualSolver(iterate, multipliers, options.solver, options.schedule);
  solver.run(options.stop(0));
  const warm = multipliers.values;

  const knee = KNEE * Math.min(...problem.prices.map((price, j) => price / multipliers.coupling[j][j]));
  const reweights = options.p === 1 ? 0 : options.reweights;
  let lastP = 1;
  for (let round = 1; round <= reweights; round++) {
    const p = options.p === undefined ? 0 : 1 - ((1 - options.p) * round) / reweights;
    reweight(iterate, knee, p);
    multipliers.scale(REWEIGHTED_SCALE ** (lastP - p));
    lastP = p;
    solver.run(options.stop(round));
  }
  return { iterate, multipliers, warm, certificate: solver.certificate };
}
