/** The l1 method: the paper's convex problem, reweighted, and then quantised to the bounds. See docs/l1.md. */
import type { IterationListener, Problem } from '../../../solvers/problem.ts';
import { solve } from '../../../solvers/solve.ts';
import { allocate } from './rate-allocation.ts';
import { beforeRounding } from '../rounding-error.ts';
import type { Method, Quantised, Segment } from '../method.ts';

/** The solver's limits as a share of the real ones. The rest is left for quantising (γ in the paper). */
const ROOM = 0.93;
const TOLERANCE = 0.02;
/** About how many sweeps quantising takes, for the progress report. */
const USUAL_SWEEPS = 12;

interface Effort {
  readonly reweights: number;
  readonly p: number | undefined;
  /** The most iterations for the plain problem, for each round between, and for the last. */
  readonly iterations: readonly [first: number, between: number, last: number];
}

/** Blocks are fitted to the picture, so they start sparse, and more rounds would not make the files smaller. */
const FOR_BLOCKS: Effort = { reweights: 4, p: 0, iterations: [5, 3, 4] };
/** A lone description is rounded from the picture's own coefficients, and takes only its first step from the solver. */
const FOR_LONE_BLOCKS: Effort = { reweights: 0, p: undefined, iterations: [4, 0, 0] };

/**
 * Many short rounds take few iterations, and fewest when p is lowered gradually. Whoever sets a number of rounds
 * without a p gets the paper's reweighting, and whoever sets a tolerance has it pursued in every round.
 */
function effortOf({ settings, dictionaries }: Segment): Effort {
  const { solver, reweights: rounds, p, tolerance } = settings;
  const brief = solver === 'multipliers' && tolerance === undefined;
  const isUnsteered = brief && rounds === undefined && p === undefined;
  if (isUnsteered && dictionaries.every(({ blocks }) => blocks))
    return dictionaries.length > 1 ? FOR_BLOCKS : FOR_LONE_BLOCKS;
  const reweights = p === 1 ? 0 : (rounds ?? (brief ? 10 : 4));
  const shared = { reweights, p: p ?? (brief && rounds === undefined ? 0 : undefined) };
  if (brief) return { ...shared, iterations: [reweights > 0 ? 7 : 100, Math.max(3, Math.floor(30 / reweights)), 10] };
  const most = tolerance === undefined ? 150 : 2000;
  return { ...shared, iterations: [most, most, most] };
}

function withinBounds(segment: Segment, limits: readonly number[]): Quantised[] {
  const { source, dictionaries, fusion, settings, warm } = segment;
  const problem: Problem = {
    source,
    dictionaries,
    fusion,
    prices: settings.weights ?? dictionaries.map(() => 1),
    limits: limits.map((limit) => ROOM * source.length * beforeRounding(limit / source.length)),
  };
  const { reweights, p, iterations } = effortOf(segment);
  const leeway = -10 * Math.log10(ROOM);

  let iteration = 0;
  /** Reports a stage of unknown length, which covers the progress from `start` to `end`. */
  const reporter = (start: number, end: number, usual: number, offset: number): IterationListener => {
    const before = iteration;
    return (shortfall, gap) => {
      const fraction = end - (end - start) * Math.exp((-2 * (++iteration - before)) / usual);
      segment.report(fraction, { iteration, shortfall: shortfall - offset, gap });
    };
  };

  const solution = solve(problem, {
    ...settings,
    reweights,
    p,
    warm: warm.multipliers,
    stop(round) {
      const most = iterations[round === 0 ? 0 : round < reweights ? 1 : 2];
      const share = 0.7 / (reweights + 1);
      const onIteration = reporter(share * round, share * (round + 1), Math.min(most, 100), leeway);
      return { tolerance: settings.tolerance ?? TOLERANCE, iterations: most, leeway, onIteration };
    },
  });
  warm.multipliers = solution.warm;
  return allocate(segment, limits, solution, reporter(0.7, 1, USUAL_SWEEPS, 0));
}

export const l1: Method = { withinBounds };
