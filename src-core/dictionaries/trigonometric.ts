/** The orthonormal DCT-II and DST-II over whole planes, and over time in a clip. */
import { doubles, integers } from '../kernels/memory.ts';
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

/** The address of the kernel's plan, or the transform that stands in for it. */
function planLines(kind: Kind, size: number): number | LineTransform {
  const radices = radicesOf(size);
  if (Math.max(...radices) > LARGEST_FACTOR) return lineTransform(kind, size);
  const tables = [size, 4 * size].map((whole) => {
    const table = doubles(2 * size);
    table.set(twiddles(size, whole, (k) => k));
    return table.byteOffset;
  });
  const [list, plan] = [integers(radices.length + 1), integers(5)];
  list.set(radices);
  plan.set([size, Number(kind === 'dst'), list.byteOffset, ...tables]);
  return plan.byteOffset;
}

/**
 * Coefficients lie in order of frequency along every axis, which SPIHT reads as a pyramid of `levels` octaves. Call it
 * inside `scoped`.
 */
export function trigonometricDictionary(kind: Kind, geometry: Geometry, levels: number): Dictionary {
  const passes = passesOf(geometry);
  const sizes = new Set(passes.flat().map(({ size }) => size));
  const plans = Object.fromEntries([...sizes].map((size) => [size, planLines(kind, size)]));

  const along =
    (direction: keyof LineTransform): LinearMap =>
    (from, to) => {
      scale(to, 1, from);
      for (const pass of passes) {
        const tasks = pass.flatMap(({ offset, size, stride, count, spacing }) => {
          const plan = plans[size];
          if (typeof plan === 'number') {
            return inRuns(count, 16 * Math.ceil(TASK_SAMPLES / 16 / size), (first, lines) => {
              const start = to.byteOffset + 4 * (offset + first * spacing);
              return ['transformLines', plan, start, 4 * stride, 4 * spacing, lines, Number(direction === 'inverse')];
            });
          }
          for (let line = 0; line < count; line += 2)
            plan[direction](to, offset + line * spacing, offset + Math.min(line + 1, count - 1) * spacing, stride);
          return [];
        });
        runTasks(tasks);
      }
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
