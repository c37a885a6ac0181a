/** Choices of which coefficients to measure, and noise for the measurements. Frequency 0 is at index 0. */
import { BraidError } from '../../errors.ts';
import { checkRanges, formatShape, isShape, NOT_NEGATIVE, rootMeanSquare, sizeOf, type Tensor } from '../tensor.ts';
import { gaussianValues, uniformSource } from './random.ts';

function emptyMask(shape: readonly number[]): Uint8Array {
  if (!isShape(shape)) throw new BraidError('input', `${formatShape(shape)} is not the shape of an array.`);
  return new Uint8Array(sizeOf(shape));
}

/** A star of evenly spread lines through the origin of the Fourier plane, as a scanner might measure. */
export function radialMask([height, width]: readonly number[], lines: number): Tensor<Uint8Array> {
  checkRanges({ lines }, { lines: [1, 10_000, 'whole'] });
  const values = emptyMask([height, width]);
  const wrap = (k: number, size: number): number => (Math.sign(k) * Math.round(Math.abs(k)) + size) % size;
  for (let line = 0; line < lines; line++) {
    const angle = (Math.PI * line) / lines;
    const [across, down] = [width * Math.cos(angle), height * Math.sin(angle)];
    const longer = Math.max(Math.abs(across), Math.abs(down));
    const reach = ((longer === Math.abs(across) ? width : height) - 1) >> 1;
    for (let step = -reach; step <= reach; step++) {
      const [x, y] = [(step * across) / longer, (step * down) / longer];
      if (2 * Math.abs(x) <= width && 2 * Math.abs(y) <= height) values[wrap(y, height) * width + wrap(x, width)] = 1;
    }
  }
  return { shape: [height, width], values };
}

/** A share of all the coefficients, drawn at random. The first is always among them, since it holds the brightness. */
export function randomMask(shape: readonly number[], share: number, seed = 1): Tensor<Uint8Array> {
  checkRanges({ share, seed }, { share: [1e-6, 1], seed: [0, 2 ** 31 - 1, 'whole'] });
  const values = emptyMask(shape);
  const uniform = uniformSource(seed);
  values[0] = 1;
  for (let i = 1, wanted = Math.round(share * values.length) - 1; wanted > 0; i++) {
    if (uniform() * (values.length - i) >= wanted) continue;
    values[i] = 1;
    wanted--;
  }
  return { shape, values };
}

/** Adds white Gaussian noise whose norm is `level` times that of the array. */
export function withNoise({ shape, values }: Tensor, level: number, seed = 1): Tensor<Float32Array> {
  checkRanges({ noise: level, seed }, { noise: NOT_NEGATIVE, seed: [0, 2 ** 31 - 1, 'whole'] });
  const clean = Float32Array.from(values);
  const noise = gaussianValues(clean.length, seed);
  const gain = (level * rootMeanSquare(clean)) / rootMeanSquare(noise);
  return { shape, values: clean.map((value, i) => value + gain * noise[i]) };
}
