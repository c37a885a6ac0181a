/** Drives the general first-order methods on a smoothed problem until a relative duality gap is reached. */
import { minimise } from '../optimise/minimise.ts';
import type { DescentName, ScheduleName } from '../optimise/names.ts';
import { minimiseSmoothed } from '../optimise/smoothing.ts';
import { relativeGap, type Certificate, type Stop } from './problem.ts';

/** A certificate costs about two iterations. */
const CERTIFY_EVERY = 5;
/** A method that has no schedule of its own is restarted, each time aiming at this share of the gap. */
const RESTART_SHARE = 0.3;

/** A certificate, and by how many dB the iterate missed its bounds before it was made feasible. */
export interface Standing extends Certificate {
  readonly shortfall: number;
}

export interface SmoothedProblem {
  /** Smoothing by μ changes the objective by at most μ times this. */
  readonly smoothingError: number;
  /** The Lipschitz constant of the gradient is this over μ. */
  readonly stiffness: number;
  gradient(x: Float32Array, mu: number, gradient: Float32Array): void;
  project(x: Float32Array): void;
}

/** Counts the iterations of several runs as one, and knows when they may stop. */
class Progress {
  private done = 0;

  constructor(
    private readonly stop: Stop,
    public standing: Standing,
  ) {}

  get left(): number {
    return this.stop.iterations - this.done;
  }

  get gap(): number {
    return this.standing.objective - this.standing.dual;
  }

  /** The papers' ε is absolute. The optimum that ours is relative to is not known yet, so this errs on the low side. */
  get accuracy(): number {
    return this.stop.tolerance * Math.max(this.standing.dual, this.standing.objective / 4);
  }

  get finished(): boolean {
    return relativeGap(this.standing) <= this.stop.tolerance || this.left <= 0;
  }

  /** Reports every iteration until only `left` remain, the last of them with the gap. */
  advanceTo(left: number): void {
    for (this.done++; this.left > left; this.done++) this.stop.onIteration(this.standing.shortfall);
    this.stop.onIteration(this.standing.shortfall, relativeGap(this.standing));
  }
}

/** Fixed, Restart or Smooth. `certify` is given the smoothing in use and the run's mean gradient. */
export function followSchedule(
  problem: SmoothedProblem & { certify(x: Float32Array, mu: number, meanGradient?: Float32Array): Standing },
  x: Float32Array,
  schedule: ScheduleName,
  stop: Stop,
): Certificate {
  const progress = new Progress(stop, problem.certify(x, 0));
  let smoothing = 0;
  const smoothed = {
    smoothingError: problem.smoothingError,
    lipschitz: (mu: number) => problem.stiffness / mu,
    gradient: (point: Float32Array, mu: number, to: Float32Array) => problem.gradient(point, (smoothing = mu), to),
    project: (point: Float32Array) => problem.project(point),
    gap(point: Float32Array, meanGradient: Float32Array): number {
      progress.standing = problem.certify(point, smoothing, meanGradient);
      return progress.gap;
    },
  };
  while (!progress.finished) {
    const { left } = progress;
    const { iterations } = minimiseSmoothed(smoothed, x, {
      schedule,
      accuracy: progress.accuracy,
      iterations: left,
      checkEvery: CERTIFY_EVERY,
      // Smooth's steps shrink like 1/k, so it stalls unless it starts far smoother than the first gap suggests.
      overstatement: 0.02 * Math.sqrt(stop.tolerance),
      onIteration({ iteration }) {
        progress.advanceTo(left - iteration);
        return progress.finished;
      },
    });
    if (iterations === 0) progress.advanceTo(left - 1);
  }
  return progress.standing;
}

/** A method for smooth problems, restarted with less smoothing each time that it has cut the gap. */
export function restartMethod(
  problem: SmoothedProblem & {
    evaluate(x: Float32Array, mu: number, gradient?: Float32Array): number;
    certify(x: Float32Array, mu: number): Standing;
  },
  x: Float32Array,
  method: DescentName,
  stop: Stop,
): Certificate {
  const progress = new Progress(stop, problem.certify(x, 0));
  while (!progress.finished) {
    const { left } = progress;
    const goal = Math.max(progress.accuracy, RESTART_SHARE * progress.gap);
    const mu = goal / (2 * problem.smoothingError);
    const smoothed = {
      evaluate: (point: Float32Array, to?: Float32Array) => problem.evaluate(point, mu, to),
      prox: (point: Float32Array) => problem.project(point),
    };
    minimise(smoothed, x, {
      method,
      // All but Nesterov's method search upwards for L, which is far below its bound away from the kinks.
      lipschitz: (problem.stiffness / mu) * (method === 'nesterov' ? 1 : stop.tolerance),
      iterations: left,
      onIteration({ iteration, x: point, gradientMap }) {
        if (iteration % CERTIFY_EVERY !== 0 && iteration < left && gradientMap > 0) return false;
        progress.standing = problem.certify(point, mu);
        progress.advanceTo(left - iteration);
        return progress.gap <= goal || progress.finished;
      },
    });
  }
  return progress.standing;
}
