/** Files that may be either an .npy array or an image, and arrays that may be in colour. */
import { BraidError } from '../../../src-core/errors.ts';
import { formatShape, type Tensor } from '../../../src-core/restore/tensor.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { extensionOf } from '../../media/extensions.ts';
import { readNpy } from '../../media/formats/npy.ts';
import { readImage } from '../../media/read/open.ts';
import type { JobContext } from '../runtime/job.ts';

export const isNpy = (path: string): boolean => extensionOf(path) === 'npy';

export function readRealNpy(path: string): Tensor<Float32Array> {
  const { shape, values, imaginary } = readNpy(path);
  if (imaginary) throw new BraidError('input', `${path} holds complex numbers, and real ones are needed here.`);
  return { shape, values };
}

/** An image becomes [height, width], or [height, width, 3] in colour, with 1 for white. */
export async function readArray(
  path: string,
  gray: boolean | undefined,
  context: JobContext,
): Promise<Tensor<Float32Array>> {
  if (isNpy(path)) return readRealNpy(path);
  const { width, height, colour, samples } = await readImage(path, { gray }, (message) => context.warn(message));
  return {
    shape: [height, width, ...(colour === 'rgb' ? [3] : [])],
    values: Float32Array.from(samples, (sample) => sample / 255),
  };
}

/** Whether an array has a last axis of three colours, after at least so many others. */
const isColour = ({ shape }: Tensor, axes: number): boolean => shape.length > axes && shape.at(-1) === 3;

/** The array of each colour, or the one array there is. */
export function splitColours(array: Tensor<Float32Array>, axes = 2): Tensor<Float32Array>[] {
  if (!isColour(array, axes)) return [array];
  return [0, 1, 2].map((colour) => ({
    shape: array.shape.slice(0, -1),
    values: array.values.filter((_, i) => i % 3 === colour),
  }));
}

export function joinColours(planes: readonly Tensor<Float32Array>[]): Tensor<Float32Array> {
  const [{ shape, values }] = planes;
  if (planes.length === 1) return { shape, values };
  return {
    shape: [...shape, 3],
    values: new Float32Array(3 * values.length).map((_, i) => planes[i % 3].values[Math.floor(i / 3)]),
  };
}

/** Refuses a shape that no image has. */
export function checkImageShape(shape: readonly number[]): void {
  if (shape.length === 2) return;
  throw new BraidError(
    'output',
    `The result has the shape ${formatShape(shape)}, which is not an image's. Write it to an .npy file.`,
  );
}

/** White is 1, unless values go above 2: then it is the largest. */
export function toPicture(array: Tensor<Float32Array>): Picture {
  const largest = array.values.reduce((most, value) => Math.max(most, value), 0);
  const gain = 255 / (largest > 2 ? largest : 1);
  const samples = new Uint8Array(Uint8ClampedArray.from(array.values, (value) => gain * value).buffer);
  return { width: array.shape[1], height: array.shape[0], colour: isColour(array, 2) ? 'rgb' : 'grey', samples };
}
