/** Method `l1`: the paper's convex problem, reweighted, and then quantised to the bounds. */
import type { Problem } from '../solvers/problem.ts';
import { solve } from '../solvers/solve.ts';
import { allocate } from './l1-allocation.ts';
import { beforeRounding } from './l1-rounding-error.ts';
import type { Method, Quantised, Segment } from './method.ts';

const ROUND_ITERATIONS = 8;
const DICTIONARIES = [
  'cdf97',
  'cdf97@1:1',
  'cdf97@2:3',
  'cdf97@3:2',
  'cdf97@5:4',
  'cdf97@4:5',
  'cdf97@7:6',
  'cdf97@6:7',
];

function withinBounds(segment: Segment, limits: readonly number[]): Quantised[] {
  const { source, dictionaries, fusion, settings, warm } = segment;
  const problem: Problem = {
    source,
    dictionaries,
    fusion,
    prices: settings.weights ?? dictionaries.map(() => 1),
    limits: limits.map((limit) => source.length * beforeRounding(limit / source.length)),
  };
  let iteration = 0;
  const report = (shortfall: number, gap?: number): void =>
    segment.report(1 - 0.97 ** ++iteration, { iteration, shortfall, gap });
  const solution = solve(problem, {
    ...settings,
    warm: warm.multipliers,
    stop: () => ({
      tolerance: settings.tolerance ?? 0.02,
      iterations: settings.tolerance ? 2000 : ROUND_ITERATIONS,
      onIteration: report,
    }),
  });
  return allocate(segment, limits, solution, report);
}

export const l1: Method = { dictionaries: (channels) => DICTIONARIES.slice(0, channels), withinBounds };
