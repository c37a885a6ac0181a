import { dirtyFloats, floats } from '../kernels/memory.ts';
import { overFloats, runTasks, type Task } from '../kernels/parallel.ts';
import { combine, fill } from '../kernels/vector.ts';
import { quadratic, type Matrix } from './matrix.ts';
import type { Problem } from './problem.ts';

/** Short enough that a run of every description's error stays in the cache. */
const GRAM_RUN = 1 << 14;

/** The descriptions as a solver has them so far: three vectors each, whatever the number of subsets. */
export class Iterate {
  /** z */
  readonly coefficients: Float32Array[];
  /** The diagonal of W. */
  readonly weights: Float32Array[];
  /** eⱼ = Dⱼzⱼ − y. Call `synthesise` after changing coefficients. */
  readonly errors: Float32Array[];
  /** Working space: any method may overwrite either. */
  readonly signal: Float32Array;
  readonly gradient: Float32Array;

  /** Starts from the exact representation, whose errors are zero. */
  constructor(readonly problem: Problem) {
    const { source, dictionaries } = problem;
    this.coefficients = dictionaries.map(() => dirtyFloats(source.length));
    this.weights = dictionaries.map(() => fill(dirtyFloats(source.length), 1));
    this.errors = dictionaries.map(() => floats(source.length));
    this.signal = dirtyFloats(source.length);
    this.gradient = dirtyFloats(source.length);
    dictionaries.forEach((dictionary, j) => dictionary.analyse(source, this.coefficients[j]));
  }

  /** Brings description j's error up to date, and gives the squared length of its change. */
  synthesise(j: number): number {
    const { source, dictionaries } = this.problem;
    dictionaries[j].synthesise(this.coefficients[j], this.signal);
    const [error, signal, y] = [this.errors[j].byteOffset, this.signal.byteOffset, source.byteOffset];
    return overFloats(source.length, (at, count) => ['renewError', error + at, signal + at, y + at, count]);
  }

  /** Σᵢ (Aᵢⱼ/Aⱼⱼ)·eᵢ, in `signal`: what description j would take off its synthesis, were there no penalty. */
  coupledError(j: number, coupling: Matrix): Float32Array {
    const factors = coupling[j].map((a) => a / coupling[j][j]);
    const { errors, signal } = this;
    combine(signal, factors[0], errors[0], factors[1] ?? 0, errors[1] ?? errors[0]);
    for (let i = 2; i < errors.length; i++) combine(signal, 1, signal, factors[i], errors[i]);
    return signal;
  }

  /** Every subset's squared error, ρᵀGρ, from the Gram matrix G of the descriptions' errors. */
  subsetErrors(): number[] {
    const addresses = this.errors.map((error) => error.byteOffset);
    const pairs = addresses.flatMap((_, i) => addresses.slice(0, i + 1).map((__, j) => [i, j]));
    const tasks: Task[] = [];
    for (let start = 0; start < this.signal.length; start += GRAM_RUN) {
      const count = Math.min(GRAM_RUN, this.signal.length - start);
      for (const [i, j] of pairs) tasks.push(['dot', addresses[i] + 4 * start, addresses[j] + 4 * start, count]);
    }
    const gram: Matrix = addresses.map(() => addresses.map(() => 0));
    runTasks(tasks).forEach((part, index) => {
      const [i, j] = pairs[index % pairs.length];
      gram[j][i] = gram[i][j] += part;
    });
    return this.problem.fusion.map((row) => Math.max(quadratic(gram, row), 0));
  }

  /** Σ λⱼ‖Wⱼzⱼ‖₁ */
  objective(): number {
    return this.coefficients.reduce((sum, { byteOffset: z, length }, j) => {
      const weights = this.weights[j].byteOffset;
      return (
        sum + this.problem.prices[j] * overFloats(length, (at, count) => ['weightedNorm', z + at, weights + at, count])
      );
    }, 0);
  }
}
