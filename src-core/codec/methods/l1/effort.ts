/** How long the l1 method solves before it quantises. It loads no kernel. */
import type { ProblemSettings } from '../../../solvers/options.ts';
import type { EffortName } from '../../efforts.ts';

export interface Effort {
  readonly reweights: number;
  readonly p: number | undefined;
  /** The most iterations for the plain problem, for each round between, and for the last. */
  readonly iterations: readonly [first: number, between: number, last: number];
}

/** Rounding by rate does what reweighting would. Solving for longer, or reweighting, leaves the files no smaller. */
const USUAL: Effort = { reweights: 0, p: undefined, iterations: [4, 0, 0] };

/** Whether any of the method's own options is set. Those ask for the papers' aim, few coefficients, and not few bytes. */
export function isSteered({ solver, reweights, p, tolerance }: ProblemSettings): boolean {
  return solver !== 'multipliers' || [reweights, p, tolerance].some((option) => option !== undefined);
}

/** At `fast` there is no time for the convex problem, unless it is asked for. */
export function skipsSolver(settings: ProblemSettings, effort: EffortName): boolean {
  return effort === 'fast' && !isSteered(settings);
}

/**
 * Many short rounds take few iterations, and fewest when p is lowered gradually. Whoever sets a number of rounds
 * without a p gets the paper's reweighting, and whoever sets a tolerance has it pursued in every round.
 */
export function effortOf(settings: ProblemSettings): Effort {
  if (!isSteered(settings)) return USUAL;
  const { solver, reweights: rounds, p, tolerance } = settings;
  const brief = solver === 'multipliers' && tolerance === undefined;
  const reweights = p === 1 ? 0 : (rounds ?? (brief ? 10 : 4));
  const shared = { reweights, p: p ?? (brief && rounds === undefined ? 0 : undefined) };
  if (brief) return { ...shared, iterations: [reweights > 0 ? 7 : 100, Math.max(3, Math.floor(30 / reweights)), 10] };
  const most = tolerance === undefined ? 150 : 2000;
  return { ...shared, iterations: [most, most, most] };
}
