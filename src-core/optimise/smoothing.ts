/** Non-smooth problems by smoothing, with the three schedules of Jensen, Østergaard and Jensen (2010). */
import { dirtyFloats, floats, floatsFrom, scoped } from '../kernels/memory.ts';
import { combine } from '../kernels/vector.ts';
import type { ScheduleName } from './names.ts';

/** Minimise f(x) = max over u of ⟨u, Ax⟩, over a convex set, through f_μ = max over u of ⟨u, Ax⟩ − μ‖u‖²/2. */
export interface NonsmoothProblem {
  /** Δ_d: f_μ ≤ f ≤ f_μ + μΔ_d. */
  readonly smoothingError: number;
  /** The Lipschitz constant of ∇f_μ, usually ‖A‖²/μ. */
  lipschitz(mu: number): number;
  /** Writes ∇f_μ(x) = Aᵀu. */
  gradient(x: Float32Array, mu: number, gradient: Float32Array): void;
  /** Replaces x by the nearest feasible point. */
  project(x: Float32Array): void;
  /**
   * A bound on f(x) − f*, for a feasible x. `meanGradient` is Aᵀu for the run's dual point u, whose dual value is the
   * least ⟨meanGradient, x⟩ over the feasible set. A problem with a bound of its own may ignore it.
   */
  gap(x: Float32Array, meanGradient: Float32Array): number;
}

export interface GapReport {
  readonly iteration: number;
  readonly gap: number;
  /** Feasible, and valid only until the run goes on. */
  readonly x: Float32Array;
}

export interface SmoothingOptions {
  readonly schedule: ScheduleName;
  /** ε: stop once the gap is no more than this. */
  readonly accuracy: number;
  /** The most iterations to take. */
  readonly iterations: number;
  /** Iterations between evaluations of the gap; 1 by default. */
  readonly checkEvery?: number;
  /** c in `smooth`: by how much the first gap may overstate f(x) − f*; 1 by default. */
  readonly overstatement?: number;
  /** Called with each gap. Return true to stop. */
  readonly onIteration?: (report: GapReport) => unknown;
}

export interface SmoothedMinimum {
  readonly iterations: number;
  readonly gap: number;
  /** False when the iterations ran out. */
  readonly converged: boolean;
}

/** γ: each restart aims at this many times less than the gap it starts from. */
const RESTART_GAIN = Math.E;

/** Each step updates x, the primal point, and `mean`, the weighted mean of the gradients so far. */
type Steps = Generator<void, never>;

/** Nesterov's (2005) scheme 3.11 at one μ, with its prox-function centred on the starting point. */
function* fixedSteps(problem: NonsmoothProblem, x: Float32Array, mean: Float32Array, mu: number): Steps {
  const [centre, probe, gradient] = [floatsFrom(x), floatsFrom(x), dirtyFloats(x.length)];
  const step = 1 / problem.lipschitz(mu);
  for (let k = 0; ; k++) {
    problem.gradient(probe, mu, gradient);
    combine(mean, k / (k + 2), mean, 2 / (k + 2), gradient);
    combine(x, 1, probe, -step, gradient);
    problem.project(x);
    yield;
    combine(probe, 1, centre, (-step * (k + 1) * (k + 2)) / 4, mean);
    problem.project(probe);
    combine(probe, 2 / (k + 3), probe, (k + 1) / (k + 3), x);
  }
}

/** Tseng's first algorithm, with μₖ = αθₖ². */
function* shrinkingSteps(problem: NonsmoothProblem, x: Float32Array, mean: Float32Array, alpha: number): Steps {
  const [z, probe, gradient] = [floatsFrom(x), dirtyFloats(x.length), dirtyFloats(x.length)];
  for (let k = 0; ; k++) {
    const theta = 2 / (k + 2);
    const mu = alpha * theta * theta;
    combine(probe, 1 - theta, x, theta, z);
    problem.gradient(probe, mu, gradient);
    combine(mean, 1 - theta, mean, theta, gradient);
    combine(z, 1, z, -1 / (theta * problem.lipschitz(mu)), gradient);
    problem.project(z);
    combine(x, 1 - theta, x, theta, z);
    yield;
  }
}

/** Minimises a non-smooth problem from a feasible x, and leaves the result in x. */
export function minimiseSmoothed(
  problem: NonsmoothProblem,
  x: Float32Array,
  options: SmoothingOptions,
): SmoothedMinimum {
  const { schedule, accuracy, iterations, checkEvery = 1, overstatement = 1, onIteration } = options;
  const smoothingFor = (error: number): number => error / (2 * problem.smoothingError);
  return scoped(() => {
    const mean = floats(x.length);
    problem.gradient(x, smoothingFor(accuracy), mean);
    let gap = problem.gap(x, mean);
    let iteration = 0;
    let stopped = false;
    while (gap > accuracy && iteration < iterations && !stopped) {
      const goal = schedule === 'restart' ? Math.max(gap / RESTART_GAIN, accuracy) : accuracy;
      scoped(() => {
        const steps =
          schedule === 'smooth'
            ? shrinkingSteps(problem, x, mean, smoothingFor(gap / overstatement))
            : fixedSteps(problem, x, mean, smoothingFor(goal));
        while (gap > goal && iteration < iterations && !stopped) {
          steps.next();
          if (++iteration % checkEvery !== 0 && iteration < iterations) continue;
          gap = problem.gap(x, mean);
          stopped = onIteration?.({ iteration, gap, x }) === true;
        }
      });
    }
    return { iterations: iteration, gap, converged: stopped || gap <= accuracy };
  });
}
