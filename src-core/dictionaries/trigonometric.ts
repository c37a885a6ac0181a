/** The orthonormal DCT-II and DST-II over whole planes, and over time in a clip. */
import { doubles, integers, scoped } from '../kernels/memory.ts';
import { inRuns, runTasks } from '../kernels/parallel.ts';
import { scale } from '../kernels/vector.ts';
import { twiddles } from '../signal/fft.ts';
import { planesOf, signalLength, type Geometry } from '../signal/geometry.ts';
import type { Dictionary, LinearMap } from './dictionary.ts';
import { lineTransform, type Kind, type LineTransform } from './plain-trigonometric.ts';

/** The kernel sums a prime factor directly. Beyond this one, Bluestein's method on fft.js is quicker. */
const LARGEST_FACTOR = 400;
const TASK_SAMPLES = 1 << 15;

/** `count` parallel lines of `size` samples, `stride` apart within a line and `spacing` apart between lines. */
interface Lines {
  readonly offset: number;
  readonly size: number;
  readonly stride: number;
  readonly count: number;
  readonly spacing: number;
}

/** The lines across, down and in time, for each way in which there is more than one sample. */
function passesOf(geometry: Geometry): Lines[][] {
  const planes = planesOf(geometry);
  const frameLength = signalLength(geometry) / geometry.frames;
  return [
    planes.map(({ offset, width, height }) => ({ offset, size: width, stride: 1, count: height, spacing: width })),
    planes.map(({ offset, width, height }) => ({ offset, size: height, stride: width, count: width, spacing: 1 })),
    [{ offset: 0, size: geometry.frames, stride: frameLength, count: frameLength, spacing: 1 }],
  ].map((pass) => pass.filter(({ size }) => size > 1));
}

/** Fours, and then rising primes. */
function radicesOf(size: number): number[] {
  if (size === 1) return [];
  let radix = size % 4 === 0 ? 4 : 2;
  while (size % radix !== 0) radix++;
  return [radix, ...radicesOf(size / radix)];
}

/** Lays the kernel's plan in the present scope, and returns its address. */
type PlacePlan = () => number;

/** The kernel's plan, or the transform that stands in for it. */
function planLines(kind: Kind, size: number): PlacePlan | LineTransform {
  const radices = radicesOf(size);
  if (Math.max(...radices) > LARGEST_FACTOR) return lineTransform(kind, size);
  const tables = [size, 4 * size].map((whole) => twiddles(size, whole, (k) => k));
  return () => {
    const addresses = tables.map((table) => {
      const copy = doubles(table.length);
      copy.set(table);
      return copy.byteOffset;
    });
    const [list, plan] = [integers(radices.length + 1), integers(5)];
    list.set(radices);
    plan.set([size, Number(kind === 'dst'), list.byteOffset, ...addresses]);
    return plan.byteOffset;
  };
}

/**
 * Coefficients lie in order of frequency along every axis, which SPIHT reads as a pyramid of `levels` octaves. The
 * dictionary keeps nothing in the kernels' memory, so it may outlive a scope. Its maps may write over their input.
 */
export function trigonometricDictionary(kind: Kind, geometry: Geometry, levels: number): Dictionary {
  const passes = passesOf(geometry);
  const sizes = new Set(passes.flat().map(({ size }) => size));
  const plans = Object.fromEntries([...sizes].map((size) => [size, planLines(kind, size)]));

  function runPass(pass: readonly Lines[], direction: keyof LineTransform, samples: Float32Array): void {
    const tasks = pass.flatMap(({ offset, size, stride, count, spacing }) => {
      const plan = plans[size];
      if (typeof plan === 'function') {
        const address = plan();
        return inRuns(count, 16 * Math.ceil(TASK_SAMPLES / 16 / size), (first, lines) => {
          const start = samples.byteOffset + 4 * (offset + first * spacing);
          return ['transformLines', address, start, 4 * stride, 4 * spacing, lines, Number(direction === 'inverse')];
        });
      }
      for (let line = 0; line < count; line += 2)
        plan[direction](samples, offset + line * spacing, offset + Math.min(line + 1, count - 1) * spacing, stride);
      return [];
    });
    runTasks(tasks);
  }
  const along =
    (direction: keyof LineTransform): LinearMap =>
    (from, to) => {
      scale(to, 1, from);
      for (const pass of passes) scoped(() => runPass(pass, direction, to));
    };
  const [analyse, synthesise] = [along('forward'), along('inverse')];

  return {
    geometry,
    analyse,
    synthesise,
    adjoint: analyse,
    inverseAdjoint: synthesise,
    normSquared: 1,
    levels,
    shift: [0, 0],
    frameParents: Array.from({ length: geometry.frames }, (_, frame) => (frame === 0 ? -1 : frame >> 1)),
  };
}
