import { BraidError } from '../../errors.ts';
import { floats, integers } from '../../kernels/memory.ts';
import { inRuns, runTasks, type Task } from '../../kernels/parallel.ts';
import { LIMITS } from '../../limits.ts';
import { formatShape, sizeOf } from '../tensor.ts';

export interface ColourOptions {
  /**
   * Says that the first axis holds colour planes, which share their edges: a pixel's gradient is one vector over all
   * of them. Each plane's differences count by its weight, which is above 0 and at most 1.
   */
  readonly planeWeights?: readonly number[];
}

/** About this many samples make a task. */
const TASK_SAMPLES = 1 << 15;
const MOST_PLANES = 16;

/** The shape of one plane of an image or a volume, after checking that the array is one. */
export function planeShape(shape: readonly number[], { planeWeights }: ColourOptions, volumes = true): number[] {
  const sides = shape.slice(planeWeights ? 1 : 0);
  if (sides.length !== 2 && !(volumes && sides.length === 3)) {
    const wanted = `${planeWeights ? 'colour planes of ' : ''}an image${volumes ? ' or a volume' : ''}`;
    throw new BraidError('input', `An array of the shape ${formatShape(shape)} is not ${wanted}.`);
  }
  if (Math.max(...sides) > LIMITS.side || (planeWeights && shape[0] > MOST_PLANES)) {
    const most = `${LIMITS.side} pixels a side and ${MOST_PLANES} planes`;
    throw new BraidError('limit', `The shape ${formatShape(shape)} is too large: the limits are ${most}.`);
  }
  if (
    planeWeights &&
    !(planeWeights.length === shape[0] && planeWeights.every((weight) => weight > 0 && weight <= 1))
  ) {
    throw new BraidError('settings', `Give ${shape[0]} plane weights, each above 0 and at most 1.`, 'planeWeights');
  }
  return sides;
}

/**
 * The forward differences D of an image or a volume, and its total variation. A field, such as Dx or the dual
 * variable u, holds a signal's worth of floats for each axis: across, down, then deep. Make it inside `scoped`.
 */
export class Variation {
  readonly width: number;
  readonly axes: number;
  readonly planes: number;
  readonly pixels: number;
  /** An upper bound on ‖D‖². */
  readonly normSquared: number;
  private readonly layout: number;

  /** Edges are reflexive, so differences across them are 0, unless they are `periodic`. */
  constructor(shape: readonly number[], options: ColourOptions & { readonly periodic?: boolean } = {}) {
    const sides = planeShape(shape, options);
    const [width, height, depth = 1] = [...sides].reverse();
    const { planeWeights = [1], periodic = false } = options;
    this.width = width;
    this.axes = sides.length;
    this.planes = planeWeights.length;
    this.pixels = sizeOf(sides);
    this.normSquared = 4 * this.axes;

    const grid = [width, height, depth, this.planes, this.axes, Number(periodic)];
    const words = integers(grid.length + this.planes);
    words.set(grid);
    new Float32Array(words.buffer, words.byteOffset + 4 * grid.length, this.planes).set(planeWeights);
    this.layout = words.byteOffset;
  }

  /** A field of zeros. */
  field(): Float32Array {
    return floats(this.axes * this.planes * this.pixels);
  }

  /** Runs a kernel over all the rows, and adds up what it returns. */
  overRows(task: (layout: number, first: number, rows: number) => Task): number {
    const run = Math.ceil(TASK_SAMPLES / (this.width * this.planes));
    const results = runTasks(inRuns(this.pixels / this.width, run, (first, rows) => task(this.layout, first, rows)));
    return results.reduce((sum, result) => sum + (result || 0), 0);
  }

  /** field = Dx */
  differences(x: Float32Array, field: Float32Array): void {
    this.overRows((...rows) => ['tvDifferences', ...rows, x.byteOffset, field.byteOffset]);
  }

  /** The total variation of x, or its Huber version, which is quadratic in gradients up to a length of μ. */
  value(x: Float32Array, mu = 0): number {
    return this.overRows((...rows) => ['tvValue', ...rows, x.byteOffset, mu]);
  }

  /** u = keep·u + step·Dx, projected on the unit ball at each pixel. With 0 and 1/μ, Dᵀu is the gradient of `value`. */
  ascend(u: Float32Array, keep: number, step: number, x: Float32Array): void {
    this.overRows((...rows) => ['tvAscend', ...rows, x.byteOffset, u.byteOffset, keep, step]);
  }

  /** target = factor·Dᵀu + keep·base. The field must be 0 across reflexive edges, as those made here are. */
  adjoint(target: Float32Array, factor: number, u: Float32Array, keep = 0, base = target): void {
    this.overRows((...rows) => ['tvAdjoint', ...rows, target.byteOffset, keep, base.byteOffset, factor, u.byteOffset]);
  }
}
