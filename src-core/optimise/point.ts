import { dirtyFloats } from '../kernels/memory.ts';
import { combine, dot, scale } from '../kernels/vector.ts';
import type { Iterate, SmoothProblem } from './problem.ts';

/** Values of f come from single-precision vectors, so a difference below this share of them is mostly rounding. */
export const RESOLUTION = 1e-5;
/** ρ_L in the UPN paper. */
const BACKTRACKING_GROWTH = 1.3;

/** A vector that remembers f and ∇f at itself, so that each is evaluated at most once and only if needed. */
export class Point {
  readonly x: Float32Array;
  private readonly slope: Float32Array;
  private knownValue: number | undefined;
  private slopeIsKnown = false;

  /** The points of one run share `spare`, a vector of working space. */
  private constructor(
    private readonly problem: SmoothProblem,
    private readonly spare: Float32Array,
  ) {
    this.x = dirtyFloats(spare.length);
    this.slope = dirtyFloats(spare.length);
  }

  static copiesOf(problem: SmoothProblem, start: Float32Array, count: number): Point[] {
    const spare = dirtyFloats(start.length);
    const points = Array.from({ length: count }, () => new Point(problem, spare));
    for (const point of points) scale(point.x, 1, start);
    return points;
  }

  value(): number {
    return (this.knownValue ??= this.problem.evaluate(this.x));
  }

  gradient(): Float32Array {
    if (!this.slopeIsKnown) this.knownValue = this.problem.evaluate(this.x, this.slope);
    this.slopeIsKnown = true;
    return this.slope;
  }

  penalty(): number {
    return this.problem.penalty?.(this.x) ?? 0;
  }

  objective(): number {
    return this.value() + this.penalty();
  }

  /** Moves to a·u + b·v. */
  moveTo(a: number, u: Float32Array, b: number, v: Float32Array): void {
    combine(this.x, a, u, b, v);
    this.knownValue = undefined;
    this.slopeIsKnown = false;
  }

  /** Moves to a + β(a − b). The difference comes first, so that a and b that agree give exactly a. */
  extrapolate(a: Point, beta: number, b: Point): void {
    this.moveTo(1, a.x, beta, a.minus(b));
  }

  /** Moves to a proximal gradient step from another point, and gives the norm of that point's gradient map. */
  stepFrom(from: Point, lipschitz: number): number {
    this.moveTo(1, from.x, -1 / lipschitz, from.gradient());
    this.problem.prox?.(this.x, 1 / lipschitz);
    const step = this.minus(from);
    return lipschitz * Math.sqrt(dot(step, step));
  }

  /** As `stepFrom`, raising L until f stays under its quadratic model (BT in the paper). */
  backtrackFrom(from: Point, guess: number): Pick<Iterate, 'lipschitz' | 'gradientMap'> {
    for (let lipschitz = guess; ; lipschitz *= BACKTRACKING_GROWTH) {
      const gradientMap = this.stepFrom(from, lipschitz);
      if (!(gradientMap > 0 && this.curvatureFrom(from) > lipschitz)) return { lipschitz, gradientMap };
    }
  }

  /**
   * The curvature of f between the points (M in the paper); not a number where they coincide. Close to a minimum the
   * values of f cancel, and backtracking on their rounding errors would raise L without end. Gradients still differ.
   */
  curvatureFrom(from: Point): number {
    const [slope, step] = [from.gradient(), this.minus(from)];
    const excess = this.value() - from.value() - dot(slope, step);
    return excess > RESOLUTION * Math.abs(from.value()) ? (2 * excess) / dot(step, step) : this.secantFrom(from);
  }

  /** ⟨∇f(x) − ∇f(y), x − y⟩ / ‖x − y‖², which for a quadratic is the curvature again. */
  secantFrom(from: Point): number {
    const [here, there, step] = [this.gradient(), from.gradient(), this.minus(from)];
    return (dot(here, step) - dot(there, step)) / dot(step, step);
  }

  /** The difference, in working space: valid until the next call on any point of the run. */
  minus(other: Point): Float32Array {
    combine(this.spare, 1, this.x, -1, other.x);
    return this.spare;
  }

  asIterate(iteration: number, step: Pick<Iterate, 'lipschitz' | 'gradientMap'>): Iterate {
    return { iteration, x: this.x, ...step, objective: () => this.objective() };
  }
}
