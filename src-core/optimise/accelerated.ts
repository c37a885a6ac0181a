/** Nesterov's optimal method and its variants, in the notation of the UPN paper. */
import { Point } from './point.ts';
import type { Descent } from './problem.ts';

/** ρ_μ: what a restart leaves of the estimate of μ. */
const CONVEXITY_DECAY = 0.7;

/** The next θ, the positive root of θ² = (1 − θ)θₖ² + (μ/L)θ, and the momentum β that goes with it. */
function advance(theta: number, ratio: number): { theta: number; beta: number } {
  const half = (theta * theta - ratio) / 2;
  const next = Math.sqrt(half * half + theta * theta) - half;
  return { theta: next, beta: (theta * (1 - theta)) / (theta * theta + next) };
}

/** For known μ and L, at one evaluation an iteration. With μ = 0 this is FISTA. */
export const nesterov: Descent = function* (problem, start, { lipschitz, convexity = 0 }) {
  const [y, ...pair] = Point.copiesOf(problem, start, 3);
  let [x, next] = pair;
  const ratio = convexity / lipschitz;
  let momentum = { theta: Math.sqrt(ratio) || 1, beta: 0 };
  for (let iteration = 1; ; iteration++) {
    const gradientMap = next.stepFrom(y, lipschitz);
    momentum = advance(momentum.theta, ratio);
    y.extrapolate(next, momentum.beta, x);
    [x, next] = [next, x];
    yield x.asIterate(iteration, { lipschitz, gradientMap });
  }
};

/** Monotone FISTA, for known L: it keeps the better of the old and the new point, so it suits a non-convex h too. */
export const mfista: Descent = function* (problem, start, { lipschitz }) {
  const [y, ...pair] = Point.copiesOf(problem, start, 3);
  let [x, next] = pair;
  let theta = 1;
  for (let iteration = 1; ; iteration++) {
    const gradientMap = next.stepFrom(y, lipschitz);
    const momentum = advance(theta, 0);
    if (next.objective() <= x.objective()) {
      y.extrapolate(next, momentum.beta, x);
      [x, next] = [next, x];
    } else {
      y.extrapolate(x, -momentum.theta / theta, next);
    }
    theta = momentum.theta;
    yield x.asIterate(iteration, { lipschitz, gradientMap });
  }
};

/** UPN with μ held at 0: FISTA with backtracking. */
export const upn0: Descent = function* (problem, start, { lipschitz }) {
  const [y, ...pair] = Point.copiesOf(problem, start, 3);
  let [x, next] = pair;
  let momentum = { theta: 1, beta: 0 };
  for (let iteration = 1; ; iteration++) {
    const step = next.backtrackFrom(y, lipschitz);
    lipschitz = step.lipschitz;
    momentum = advance(momentum.theta, 0);
    y.extrapolate(next, momentum.beta, x);
    [x, next] = [next, x];
    yield x.asIterate(iteration, step);
  }
};

/**
 * Unknown-parameter Nesterov: it backtracks on L, lowers μ to the least curvature seen, and restarts with a lower μ
 * when the gradient map shrinks more slowly than that μ guarantees.
 */
export const upn: Descent = function* (problem, start, { lipschitz, convexity = lipschitz / 2 }) {
  const [y, ...pair] = Point.copiesOf(problem, start, 3);
  let [x, next] = pair;
  for (let iteration = 1; ; convexity *= CONVEXITY_DECAY) {
    const first = next.backtrackFrom(x, lipschitz);
    lipschitz = first.lipschitz;
    [x, next] = [next, x];
    y.extrapolate(x, 0, x);
    yield x.asIterate(iteration++, first);

    convexity = Math.min(convexity, lipschitz / 2);
    let momentum = { theta: Math.sqrt(convexity / lipschitz), beta: 0 };
    // θ₁ = √(μ/L) makes the paper's γ₁ equal to this μ.
    const gamma = convexity;
    for (let contraction = 1, onCourse = true; onCourse;) {
      lipschitz = next.backtrackFrom(y, lipschitz).lipschitz;
      const seen = x.curvatureFrom(y);
      if (seen > 0) convexity = Math.min(convexity, seen);
      momentum = advance(momentum.theta, convexity / lipschitz);
      y.extrapolate(next, momentum.beta, x);
      [x, next] = [next, x];

      const gradientMap = next.stepFrom(x, lipschitz);
      contraction *= 1 - Math.sqrt(convexity / lipschitz);
      const reach = 2 / convexity - 1 / (2 * first.lipschitz) + (2 * gamma) / (convexity * convexity);
      onCourse = (gradientMap * gradientMap) / (2 * lipschitz) <= contraction * reach * first.gradientMap ** 2;
      yield x.asIterate(iteration++, { lipschitz, gradientMap });
    }
  }
};
