import type { Picture } from '../../../src-core/index.ts';
import { gaussianValues } from '../../../src-core/restore/simulation/random.ts';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { sharedPath } from '../../support/shared.ts';
import { load } from './pictures.ts';

export const photo = (name: string, gray = false) => load(sharedPath(`data/${name}.png`), gray);

export const depthOf = ({ colour }: Picture) => (colour === 'rgb' ? 3 : 1);

/** The square in the middle. */
export function middleOf(picture: Picture, side: number): Picture {
  const [left, top, depth] = [(picture.width - side) >> 1, (picture.height - side) >> 1, depthOf(picture)];
  const row = (y: number) =>
    picture.samples.subarray(depth * ((top + y) * picture.width + left)).subarray(0, depth * side);
  return {
    ...picture,
    width: side,
    height: side,
    samples: Buffer.concat(Array.from({ length: side }, (_, y) => row(y))),
  };
}

/** Neither rounded nor clipped. */
export const plusNoise = (values: ArrayLike<number>, sigma: number) =>
  gaussianValues(values.length, 2024).map((noise, i) => values[i] + sigma * noise);

export const asPicture = (like: Picture, values: ArrayLike<number>): Picture => ({
  ...like,
  samples: new Uint8Array(Uint8ClampedArray.from(values).buffer),
});

export const arrayOf = ({ width, height }: Picture, values: ArrayLike<number>) => ({ shape: [height, width], values });

export const psnrBetween = (a: ArrayLike<number>, b: ArrayLike<number>, peak = 255) =>
  psnrOf((squaredError(a, b) / a.length) * (255 / peak) ** 2);

export const snrOf = (found: ArrayLike<number>, truth: ArrayLike<number>) =>
  10 * Math.log10(squaredError(truth, new Float32Array(truth.length)) / squaredError(found, truth));

export const signed = (gain: number) => (gain < 0 ? '−' : '+') + Math.abs(gain).toFixed(2);
