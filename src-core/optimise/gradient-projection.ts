/** The methods without momentum, from Jensen, Jørgensen, Hansen and Jensen (2012), the UPN paper. */
import { dot } from '../kernels/vector.ts';
import { Point, RESOLUTION } from './point.ts';
import type { Descent } from './problem.ts';

/** GPBB must improve on the worst of this many objectives (K + 1), by this share (σ) of what its slope promises. */
const MEMORY = 3;
const SUFFICIENT_DECREASE = 0.1;

/** Gradient projection with backtracking. */
export const gp: Descent = function* (problem, start, { lipschitz }) {
  let [x, next] = Point.copiesOf(problem, start, 2);
  for (let iteration = 1; ; iteration++) {
    const step = next.backtrackFrom(x, lipschitz);
    lipschitz = step.lipschitz;
    [x, next] = [next, x];
    yield x.asIterate(iteration, step);
  }
};

/** Gradient projection with Barzilai–Borwein steps and a non-monotone line search. */
export const gpbb: Descent = function* (problem, start, { lipschitz }) {
  let [x, next] = Point.copiesOf(problem, start, 2);
  let recent: number[] = [];
  for (let iteration = 1; ; iteration++) {
    const slope = x.gradient();
    recent = [...recent.slice(1 - MEMORY), x.objective()];
    const ceiling = Math.max(...recent);
    let gradientMap = 0;
    for (let beta = 0.95; beta > 1e-30; beta *= beta) {
      gradientMap = next.stepFrom(x, lipschitz / beta);
      next.gradient();
      const promised = x.penalty() - next.penalty() - dot(slope, next.minus(x));
      const rounding = 0.01 * RESOLUTION * Math.abs(ceiling);
      if (next.objective() <= ceiling - SUFFICIENT_DECREASE * promised + rounding) break;
    }
    const secant = next.secantFrom(x);
    if (secant > 0) lipschitz = secant;
    [x, next] = [next, x];
    yield x.asIterate(iteration, { lipschitz, gradientMap });
  }
};
