/** Point spread functions. This file loads no kernels. */
import { BraidError } from '../../errors.ts';
import {
  checkChoice,
  checkRanges,
  checkTensor,
  formatShape,
  largestMagnitude,
  sizeOf,
  type Tensor,
} from '../tensor.ts';

/** A blur, with its sizes in pixels. */
export type Blur =
  /** `radius` is the standard deviation. */
  | { readonly kind: 'gaussian'; readonly radius: number }
  /** A lens out of focus. */
  | { readonly kind: 'disc'; readonly radius: number }
  /** A straight movement, at `angle` degrees anticlockwise from the horizontal. */
  | { readonly kind: 'motion'; readonly length: number; readonly angle?: number };

/** The sizes that a `Blur` may have. */
export const BLUR_RANGES = { radius: [0.1, 30], length: [1, 200], angle: [-360, 360] } as const;
const LARGEST_SIDE = 255;
/** Points a side at which a disc is sampled in each pixel. */
const SUBSAMPLES = 8;

function sampled(reachX: number, reachY: number, weight: (x: number, y: number) => number): Tensor<Float64Array> {
  const shape = [2 * reachY + 1, 2 * reachX + 1];
  const values = Float64Array.from({ length: sizeOf(shape) }, (_, i) =>
    weight((i % shape[1]) - reachX, Math.floor(i / shape[1]) - reachY),
  );
  return normalisePsf({ shape, values });
}

function coverage(x: number, y: number, radius: number): number {
  const offset = (step: number): number => (step + 0.5) / SUBSAMPLES - 0.5;
  let inside = 0;
  for (let i = 0; i < SUBSAMPLES ** 2; i++) {
    if (Math.hypot(x + offset(i % SUBSAMPLES), y + offset(Math.floor(i / SUBSAMPLES))) <= radius) inside++;
  }
  return inside;
}

/** A line one pixel thick that fades over a pixel at its sides and ends, so a level one of odd length is a plain box. */
function streak(length: number, degrees: number): Tensor<Float64Array> {
  const [cos, sin] = [Math.cos, Math.sin].map((turn) => Number(turn((degrees * Math.PI) / 180).toFixed(12)));
  const half = (length - 1) / 2;
  return sampled(Math.ceil(half * Math.abs(cos)), Math.ceil(half * Math.abs(sin)), (x, y) => {
    const beyond = Math.max(Math.abs(x * cos - y * sin) - half, 0);
    return Math.max(1 - Math.hypot(beyond, x * sin + y * cos), 0);
  });
}

/** The point spread function of a blur. It sums to 1. */
export function pointSpread(blur: Blur): Tensor<Float64Array> {
  if (blur.kind === 'motion') {
    const { length = NaN, angle = 0 } = blur;
    checkRanges({ length, angle }, { length: BLUR_RANGES.length, angle: BLUR_RANGES.angle });
    return streak(length, angle);
  }
  const { kind, radius = NaN } = blur;
  checkChoice(kind, ['gaussian', 'disc', 'motion'], 'blur');
  checkRanges({ radius }, { radius: BLUR_RANGES.radius });
  const reach = Math.ceil(kind === 'disc' ? radius - 0.5 : 4 * radius);
  if (kind === 'disc') return sampled(reach, reach, (x, y) => coverage(x, y, radius));
  return sampled(reach, reach, (x, y) => Math.exp(-(x * x + y * y) / (2 * radius * radius)));
}

/** Its centre is the entry at half of each side, rounded down. */
export function checkPsf(psf: Tensor): void {
  checkTensor(psf, 'point spread function');
  if (psf.shape.length !== 2 || Math.max(...psf.shape) > LARGEST_SIDE) {
    const wanted = `it must have two axes, of at most ${LARGEST_SIDE} pixels each`;
    throw new BraidError(
      'input',
      `The point spread function has the shape ${formatShape(psf.shape)}, but ${wanted}.`,
      'psf',
    );
  }
}

/** Scales a point spread function to a sum of 1. */
export function normalisePsf(psf: Tensor): Tensor<Float64Array> {
  checkPsf(psf);
  const values = Float64Array.from(psf.values);
  const sum = values.reduce((total, value) => total + value);
  if (!(sum > 1e-3 * largestMagnitude(values))) {
    throw new BraidError('input', 'The point spread function must have a sum above 0: draw it light on black.', 'psf');
  }
  return { shape: psf.shape, values: values.map((value) => value / sum) };
}

/** One entry of a point spread function: how much of a pixel lands this far from it. */
export interface Tap {
  readonly x: number;
  readonly y: number;
  readonly weight: number;
}

export function tapsOf({ shape: [height, width], values }: Tensor): Tap[] {
  const place = (weight: number, i: number): Tap => ({
    x: (i % width) - (width >> 1),
    y: Math.floor(i / width) - (height >> 1),
    weight,
  });
  return Array.from(values, place).filter(({ weight }) => weight !== 0);
}

/** Whether it looks the same mirrored across, and mirrored down. */
export function isDoublySymmetric(psf: Tensor): boolean {
  const [height, width] = psf.shape;
  const at = (x: number, y: number): number => {
    const [column, row] = [x + (width >> 1), y + (height >> 1)];
    return column < width && row < height ? psf.values[row * width + column] : 0;
  };
  const tolerance = 1e-6 * largestMagnitude(psf.values);
  return tapsOf(psf).every(
    ({ x, y, weight }) => Math.abs(weight - at(-x, y)) + Math.abs(weight - at(x, -y)) <= tolerance,
  );
}

/** A row and a column whose product it is, where that takes fewer taps; otherwise the function itself. */
export function factorsOf(psf: Tensor): Tensor[] {
  const [height, width] = psf.shape;
  const values = Array.from(psf.values);
  const largest = largestMagnitude(values);
  const pivot = values.findIndex((value) => Math.abs(value) === largest);
  const row = values.slice(pivot - (pivot % width), pivot - (pivot % width) + width);
  const column = Array.from({ length: height }, (_, y) => values[y * width + (pivot % width)] / values[pivot]);
  const fits = values.every(
    (value, i) => Math.abs(value - row[i % width] * column[Math.floor(i / width)]) <= 1e-6 * largest,
  );
  if (!fits || height * width < 4 * (height + width)) return [psf];
  return [
    { shape: [1, width], values: row },
    { shape: [height, 1], values: column },
  ];
}
