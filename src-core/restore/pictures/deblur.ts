import { BraidError } from '../../errors.ts';
import type { Picture } from '../../signal/picture.ts';
import { mirrorOperator, openBlurOperator, propagationWeights } from '../operators/blur.ts';
import { applyOperator } from '../operators/operator.ts';
import { isDoublySymmetric, normalisePsf, pointSpread, type Blur } from '../operators/psf.ts';
import type { Progress } from '../progress.ts';
import type { Solution, Tensor } from '../tensor.ts';
import { tvDeblur, type RankOptions } from '../tv/constrained.ts';
import { tvLeastSquares } from '../tv/least-squares.ts';
import { estimateNoise } from './noise.ts';
import type { Restoration, RestoreOptions } from './options.ts';
import { MIDDLE, planeWeightsOf, tilesOf } from './planes.ts';
import { checkRestoration, constrainedBy, isConstrained, restoreTiles } from './tiled.ts';

export interface DeblurOptions extends RestoreOptions, RankOptions {}

const TILE_SIDE = 1024;
/** A tile's margin, in pixels and in reaches of the blur. */
const MARGIN = { pixels: 16, reaches: 3 };
/** No blur is known exactly, and no picture is finer than 8 bits: together they count as this much more noise. */
const MODEL_ERROR = 0.4;
/** On photos under several blurs, the best α is near this times σ^1.5. */
const ALPHA = 0.04;
/** The Huber function's knee, in 8-bit units. */
const KNEE = 2;
const ACCURACY = 0.03;
const MOST_ITERATIONS = 400;

function withoutMargins(
  { shape: [planes, height, width], values }: Tensor<Float32Array>,
  [down, across]: number[],
): Tensor<Float32Array> {
  const shape = [planes, height - 2 * down, width - 2 * across];
  const inner = new Float32Array(planes * shape[1] * shape[2]);
  for (let row = 0; row < planes * shape[1]; row++) {
    const start = (Math.floor(row / shape[1]) * height + (row % shape[1]) + down) * width + across;
    inner.set(values.subarray(start, start + shape[2]), row * shape[2]);
  }
  return { shape, values: inner };
}

/** The scene goes on past the picture's edges, and blurs into them, so that part is solved for too. */
function deblurTile(picture: Picture, planes: Tensor, psf: Tensor, alpha: number, onProgress: Progress): Solution {
  const planeWeights = planeWeightsOf(picture);
  // Brightness counts for less in a colour picture's TV, which α partly makes up for.
  const unit = Math.sqrt(planeWeights[0]);
  const solution = tvLeastSquares(openBlurOperator(planes.shape, psf), planes, {
    alpha: alpha / unit,
    tau: KNEE * unit,
    planeWeights,
    range: picture.colour === 'grey' ? [-MIDDLE, 255 - MIDDLE] : undefined,
    start: applyOperator(mirrorOperator(planes.shape, propagationWeights(psf)), planes),
    // L is known here, so backtracking would double the work for nothing.
    method: 'nesterov',
    accuracy: ACCURACY,
    iterations: MOST_ITERATIONS,
    onProgress,
  });
  return { ...solution, ...withoutMargins(solution, propagationWeights(psf)) };
}

/** Undoes a known blur: one of the usual kinds, or any point spread function, which is scaled to a sum of 1. */
export function deblur(picture: Picture, blur: Blur | Tensor, options: DeblurOptions = {}): Restoration {
  checkRestoration(picture, options);
  const psf = 'values' in blur ? normalisePsf(blur) : pointSpread(blur);
  const { sigma = estimateNoise(picture), strength = 1, tau = 0.55, rho } = options;
  const margin = MARGIN.pixels + MARGIN.reaches * Math.max(...propagationWeights(psf));
  const tiles = tilesOf(picture, TILE_SIDE, margin, options.onProgress);

  if (isConstrained(options) || rho !== undefined) {
    if (!isDoublySymmetric(psf)) {
      throw new BraidError(
        'settings',
        'The constrained problem needs a blur that is symmetric both across and down.',
        'constrained',
      );
    }
    return restoreTiles(picture, sigma, tiles, (planes, { onProgress }) =>
      tvDeblur(planes, psf, {
        ...constrainedBy(picture, { ...options, tau }, sigma, planes.values.length),
        rho,
        onProgress,
      }),
    );
  }
  const alpha = strength * ALPHA * Math.hypot(sigma, MODEL_ERROR) ** 1.5;
  return restoreTiles(picture, sigma, tiles, (planes, tile) =>
    deblurTile(picture, planes, psf, alpha, tile.onProgress),
  );
}
