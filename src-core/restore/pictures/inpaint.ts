import { BraidError } from '../../errors.ts';
import type { Picture } from '../../signal/picture.ts';
import { between } from '../progress.ts';
import { checkTensor, formatShape, rootMeanSquare, type Tensor } from '../tensor.ts';
import { tvInpaint } from '../tv/constrained.ts';
import { denoise } from './denoise.ts';
import { fillHoles } from './fill.ts';
import { planeNoise } from './noise.ts';
import type { Restoration, RestoreOptions } from './options.ts';
import { checkPicture, copyOf, cropMask, planeCount, tilesOf } from './planes.ts';
import { checkRestoration, constrainedBy, isConstrained, restoreTiles } from './tiled.ts';

export interface InpaintOptions extends Omit<RestoreOptions, 'sigma'> {
  /**
   * The noise to remove from the intact pixels too, in 8-bit units, or `auto` to estimate it. Without it they stay
   * exactly as they are, except in the constrained problem, which always estimates it.
   */
  readonly sigma?: number | 'auto';
}

const TILE = { side: 1024, margin: 32 };
const MOST_ITERATIONS = 400;

/** In a picture, a pixel is missing where any of its samples is at least half as bright as the brightest. */
function marksOf(mask: Picture | Tensor): Tensor<Uint8Array> {
  if ('values' in mask) {
    checkTensor(mask, 'mask');
    return { shape: mask.shape, values: Uint8Array.from(mask.values, (mark) => Number(mark !== 0)) };
  }
  checkPicture(mask);
  const [planes, values] = [planeCount(mask), new Uint8Array(mask.width * mask.height)];
  const brightest = mask.samples.reduce((most, sample) => Math.max(most, sample), 1);
  mask.samples.forEach((sample, i) => (values[Math.floor(i / planes)] |= Number(2 * sample >= brightest)));
  return { shape: [mask.height, mask.width], values };
}

function missingPixels({ width, height }: Picture, mask: Picture | Tensor): Uint8Array {
  const { shape, values } = marksOf(mask);
  if (formatShape(shape) !== formatShape([height, width])) {
    const size = shape.length === 2 ? `is ${shape[1]}×${shape[0]} pixels` : `has the shape ${formatShape(shape)}`;
    throw new BraidError(
      'input',
      `The mask ${size}, but the picture is ${width}×${height}. They must be the same size.`,
      'mask',
    );
  }
  if (!values.includes(0)) {
    throw new BraidError('input', 'The mask covers the whole picture, so nothing is left to fill from.', 'mask');
  }
  return values;
}

/** Fills the pixels that a mask marks: with white in a picture, or with anything but 0 in an array [height, width]. */
export function inpaint(
  picture: Picture,
  mask: Picture | Tensor,
  options: InpaintOptions = {},
): Restoration & { readonly filled: number } {
  const { sigma: given = isConstrained(options) ? 'auto' : 0, onProgress } = options;
  const stated = { ...options, sigma: given === 'auto' ? undefined : given };
  checkRestoration(picture, stated);
  const missing = missingPixels(picture, mask);
  const filled = missing.reduce((count, mark) => count + mark, 0);
  const sigma = stated.sigma ?? rootMeanSquare(planeNoise(picture, missing));
  const hasMoreToDo = sigma > 0 || isConstrained(stated);

  const result = copyOf(picture);
  const iterations = fillHoles(result, missing, MOST_ITERATIONS, between(onProgress, 0, hasMoreToDo ? 0.5 : 1));
  if (!hasMoreToDo) return { picture: result, sigma, iterations, converged: iterations < MOST_ITERATIONS, filled };
  if (!isConstrained(stated))
    return { ...denoise(result, { ...stated, sigma, onProgress: between(onProgress, 0.5, 1) }), filled };

  const tiles = tilesOf(picture, TILE.side, TILE.margin, between(onProgress, 0.5, 1));
  const restoration = restoreTiles(result, sigma, tiles, (start, tile) => {
    const holes = cropMask(missing, picture.width, tile.outer);
    const intact = planeCount(picture) * holes.values.reduce((count, mark) => count + 1 - mark, 0);
    if (intact === 0) return { ...start, iterations: 0 };
    return tvInpaint(start, holes, {
      ...constrainedBy(picture, stated, sigma, intact),
      start,
      onProgress: tile.onProgress,
    });
  });
  return { ...restoration, filled };
}
