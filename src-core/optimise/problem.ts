/** Minimise f(x) + h(x), with f smooth and convex. Every vector comes from kernels/memory.ts. */
export interface SmoothProblem {
  /** f(x). Given a `gradient`, it also writes ∇f(x) there. */
  evaluate(x: Float32Array, gradient?: Float32Array): number;
  /** Replaces x by the proximal point of step·h: for a constraint, its projection. Absent where h = 0. */
  prox?(x: Float32Array, step: number): void;
  /** h(x), where h is more than a constraint. */
  penalty?(x: Float32Array): number;
}

/** Where a run stands after an iteration. */
export interface Iterate {
  /** Counting from 1. */
  readonly iteration: number;
  /** Feasible, and valid only until the run goes on. */
  readonly x: Float32Array;
  /** The norm of the gradient map, which is zero just at a minimum. */
  readonly gradientMap: number;
  /** The current estimate of L. */
  readonly lipschitz: number;
  /** f(x) + h(x). The methods that do not search for a step pay an evaluation for it. */
  objective(): number;
}

/** What the methods need to know of f's curvature. */
export interface Curvature {
  /** L, the Lipschitz constant of ∇f. Methods that backtrack only ever raise it, so give them a low guess. */
  readonly lipschitz: number;
  /** μ, the strong convexity of f: for `nesterov` the true value (default 0), for `upn` a high guess (default L/2). */
  readonly convexity?: number;
}

/** A method yields its iterates for as long as it is asked. It starts from a feasible point, which it leaves alone. */
export type Descent = (problem: SmoothProblem, start: Float32Array, curvature: Curvature) => Generator<Iterate, never>;
