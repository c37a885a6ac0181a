import { BraidError } from '../errors.ts';
import { checkPicture } from './check.ts';
import { planesOf } from './geometry.ts';
import type { Picture } from './picture.ts';
import { psnrOf, squaredError } from './psnr.ts';

function checkPair(a: Picture, b: Picture): void {
  [a, b].forEach(checkPicture);
  const [first, second] = [a, b].map(({ width, height, colour }) => `${width}×${height} ${colour}`);
  if (first !== second)
    throw new BraidError('input', `A picture of ${first} cannot be compared with one of ${second}.`);
}

/** In dB, over all samples together; infinite for equal pictures. */
export function psnr(a: Picture, b: Picture): number {
  checkPair(a, b);
  return psnrOf(squaredError(a.samples, b.samples) / a.samples.length);
}

const WINDOW = 7;
const [C1, C2] = [(0.01 * 255) ** 2, (0.03 * 255) ** 2];

/** `at` gives the index of a sample. The sums of a window's columns slide down, and their total slides across. */
function planeSimilarity(
  a: Uint8Array,
  b: Uint8Array,
  width: number,
  height: number,
  at: (x: number, y: number) => number,
): number {
  const [across, down] = [Math.min(WINDOW, width), Math.min(WINDOW, height)];
  const n = across * down;
  const columns = new Float64Array(4 * width);
  const addRow = (y: number, sign: number): void => {
    for (let x = 0; x < width; x++) {
      const p = a[at(x, y)];
      const q = b[at(x, y)];
      columns[4 * x] += sign * p;
      columns[4 * x + 1] += sign * q;
      columns[4 * x + 2] += sign * (p * p + q * q);
      columns[4 * x + 3] += sign * p * q;
    }
  };
  let total = 0;
  for (let y = 0; y < height; y++) {
    addRow(y, 1);
    if (y >= down) addRow(y - down, -1);
    if (y < down - 1) continue;
    const sums = [0, 0, 0, 0];
    for (let x = 0; x < width; x++) {
      for (let k = 0; k < 4; k++) sums[k] += columns[4 * x + k] - (x >= across ? columns[4 * (x - across) + k] : 0);
      if (x < across - 1) continue;
      const product = (sums[0] * sums[1]) / (n * n);
      const squares = (sums[0] ** 2 + sums[1] ** 2) / (n * n);
      const variances = (sums[2] - n * squares) / Math.max(n - 1, 1);
      const covariance = (sums[3] - n * product) / Math.max(n - 1, 1);
      total += ((2 * product + C1) * (2 * covariance + C2)) / ((squares + C1) * (variances + C2));
    }
  }
  return total / ((width - across + 1) * (height - down + 1));
}

/** Structural similarity, at most 1, in uniform 7×7 windows. Each plane counts by its number of samples. */
export function ssim(a: Picture, b: Picture): number {
  checkPair(a, b);
  return planesOf({ ...a, frames: 1 }).reduce((sum, { offset, width, height, component }) => {
    const [first, stride] = a.colour === 'rgb' ? [component, 3] : [offset, 1];
    const similarity = planeSimilarity(a.samples, b.samples, width, height, (x, y) => first + stride * (y * width + x));
    return sum + (similarity * width * height) / a.samples.length;
  }, 0);
}
