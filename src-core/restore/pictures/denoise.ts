import { BraidError } from '../../errors.ts';
import type { Picture } from '../../signal/picture.ts';
import { between } from '../progress.ts';
import { rootMeanSquare } from '../tensor.ts';
import { tvDenoise } from '../tv/constrained.ts';
import { tvDenoiseWeighted } from '../tv/penalised.ts';
import { tvpDenoise } from '../tv/split-bregman.ts';
import { undoClippingBias } from './clipping.ts';
import { planeNoise } from './noise.ts';
import type { Restoration, RestoreOptions } from './options.ts';
import { planeWeightsOf, tilesOf } from './planes.ts';
import { leastRiskWeight, TRIAL_PIXELS, type Denoiser } from './risk.ts';
import { checkRestoration, constrainedBy, isConstrained, restoreTiles, unchanged } from './tiled.ts';

export interface DenoiseOptions extends RestoreOptions {
  /** The power of TVp, from 0 to 1 (the default). Lower powers keep edges sharper, and suit drawings and scans. */
  readonly p?: number;
  /** Whether differences across and down count as one vector (the default), or apart, which favours upright edges. */
  readonly isotropic?: boolean;
}

const TILE = { side: 1024, margin: 32 };
/** Less noise than rounding to 8 bits makes is not worth removing. */
const FAINTEST = 0.3;
/** A smaller duality gap, as a share of the objective, gains less than 0.01 dB. */
const ACCURACY = 3e-3;

function denoiserFor(picture: Picture, { p = 1, isotropic = true }: DenoiseOptions, sigma: number): Denoiser {
  const planeWeights = planeWeightsOf(picture);
  return (planes, lumaWeight, onProgress) => {
    const weight = lumaWeight / planeWeights[0];
    if (p === 1 && isotropic)
      return tvDenoiseWeighted(planes, { weight, planeWeights, accuracy: ACCURACY, onProgress });
    // TVp depends on the unit of brightness. In this one the noise is 0.1, for which its ε and this μ were measured.
    const unit = 10 * sigma;
    const scaled = { shape: planes.shape, values: planes.values.map((value) => value / unit) };
    const mu = (unit / weight) * 3 ** (1 - p);
    const solution = tvpDenoise(scaled, { p, mu, isotropic, planeWeights, onProgress });
    return { ...solution, values: solution.values.map((value) => value * unit) };
  };
}

/** Removes white noise by total variation. The smoothing is chosen for the least expected error. */
export function denoise(picture: Picture, options: DenoiseOptions = {}): Restoration {
  checkRestoration(picture, options);
  const { p = 1, isotropic = true, strength = 1, onProgress } = options;
  if (isConstrained(options) && (p < 1 || !isotropic)) {
    throw new BraidError(
      'settings',
      'The constrained problem is for plain, isotropic TV only.',
      p < 1 ? 'p' : 'isotropic',
    );
  }
  const noise = options.sigma === undefined ? planeNoise(picture) : planeWeightsOf(picture).fill(options.sigma);
  const sigma = options.sigma ?? rootMeanSquare(noise);
  if (sigma < FAINTEST) return unchanged(picture, sigma);

  const { side, margin } = TILE;
  if (isConstrained(options)) {
    return restoreTiles(picture, sigma, tilesOf(picture, side, margin, onProgress), (planes, tile) =>
      tvDenoise(planes, {
        ...constrainedBy(picture, options, sigma, planes.values.length),
        onProgress: tile.onProgress,
      }),
    );
  }
  const denoiser = denoiserFor(picture, options, sigma);
  const searching = TRIAL_PIXELS / (TRIAL_PIXELS + picture.width * picture.height);
  const weight = strength * leastRiskWeight(picture, noise, denoiser, between(onProgress, 0, searching));
  const tiles = tilesOf(picture, side, margin, between(onProgress, searching, 1));
  const restoration = restoreTiles(picture, sigma, tiles, (planes, tile) => denoiser(planes, weight, tile.onProgress));
  undoClippingBias(restoration.picture, sigma);
  return restoration;
}
