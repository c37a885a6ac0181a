import { doubles, scoped } from '../../kernels/memory.ts';
import { inRuns, overFloats, runTasks, type Task } from '../../kernels/parallel.ts';

const RUN = 1 << 16;
/** A projection may miss the surface by this share of δ. */
const TOLERANCE = 1e-5;
/** The multiplier that stands for δ = 0: it leaves nothing of any deviation. */
const PINNED = 1e30;

/**
 * The feasible set of every constrained TV problem: ‖Λ(x − centre)‖ ≤ δ over the entries where the diagonal Λ is not
 * zero, and ‖x − centre‖ ≤ γ over the others. Those are free in truth, and γ only makes the duality gap finite.
 */
export class Ellipsoid {
  /** The multiplier of the last projection, from which the next one starts. */
  private nu = 0;

  /** The weights are Λ². */
  constructor(
    private readonly centre: Float32Array,
    private readonly weights: Float32Array,
    private readonly delta: number,
    private readonly gamma = Infinity,
  ) {}

  /** Solves the secular equation by Newton's method on 1/‖Λ(x − centre)‖, which is nearly linear in the multiplier. */
  project(x: Float32Array): void {
    let nu = this.delta > 0 ? this.nu : PINNED;
    let [reach, slope, free] = this.sums(x, (...run) => ['ellipsoidReach', ...run, nu]);
    for (let turn = 0; this.delta > 0 && turn < 50; turn++) {
      const miss = Math.sqrt(reach) / this.delta - 1;
      if (Math.abs(miss) <= TOLERANCE || (miss < 0 && nu === 0)) break;
      nu = slope > 0 ? Math.min(Math.max(nu + (miss * reach) / slope, 0), PINNED) : 0;
      [reach, slope, free] = this.sums(x, (...run) => ['ellipsoidReach', ...run, nu]);
    }
    this.nu = nu;
    const freeShrink = free > 0 ? Math.min(1, this.gamma / Math.sqrt(free)) : 1;
    overFloats(x.length, (at, count) => ['ellipsoidShrink', ...this.run(x, at, count), nu, freeShrink]);
  }

  /** The least ⟨g, x⟩ over the set. */
  lowest(g: Float32Array): number {
    const [atCentre, bound, free] = this.sums(g, (...run) => ['ellipsoidSupport', ...run]);
    return atCentre - this.delta * Math.sqrt(bound) - (free > 0 ? this.gamma * Math.sqrt(free) : 0);
  }

  private run(x: Float32Array, at: number, count: number): [number, number, number, number] {
    return [x.byteOffset + at, this.centre.byteOffset + at, this.weights.byteOffset + at, count];
  }

  private sums(x: Float32Array, task: (...run: [number, number, number, number, number]) => Task): number[] {
    return scoped(() => {
      const parts = doubles(3 * Math.ceil(x.length / RUN));
      const slot = (start: number): number => parts.byteOffset + 24 * (start / RUN);
      runTasks(inRuns(x.length, RUN, (start, count) => task(...this.run(x, 4 * start, count), slot(start))));
      const sums = [0, 0, 0];
      parts.forEach((part, index) => (sums[index % 3] += part));
      return sums;
    });
  }
}
