/** The l1 method: the paper's convex problem, reweighted, and then quantised to the bounds. See docs/l1.md. */
import type { IterationListener, Problem } from '../../../solvers/problem.ts';
import { solve } from '../../../solvers/solve.ts';
import { joint } from '../joint/method.ts';
import { effortOf, skipsSolver } from './effort.ts';
import { allocate } from './rate-allocation.ts';
import { beforeRounding } from '../rounding-error.ts';
import type { Method, Quantised, Segment } from '../method.ts';

/** The solver's limits as a share of the real ones. The rest is left for quantising (γ in the paper). */
const ROOM = 0.93;
const TOLERANCE = 0.02;
/** About how many sweeps quantising takes, for the progress report. */
const USUAL_SWEEPS = 12;

function withinBounds(segment: Segment, limits: readonly number[]): Quantised[] {
  const { source, dictionaries, fusion, settings, warm } = segment;
  // What is then left is the descent on the lattice, which is all of the joint method.
  if (skipsSolver(settings, segment.effort)) return joint.withinBounds(segment, limits);
  const problem: Problem = {
    source,
    dictionaries,
    fusion,
    prices: settings.weights ?? dictionaries.map(() => 1),
    limits: limits.map((limit) => ROOM * source.length * beforeRounding(limit / source.length)),
  };
  const { reweights, p, iterations } = effortOf(settings);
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
