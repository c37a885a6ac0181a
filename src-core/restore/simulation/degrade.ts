import type { Picture } from '../../signal/picture.ts';
import { blurOperator, propagationWeights } from '../operators/blur.ts';
import { applyOperator } from '../operators/operator.ts';
import { pointSpread, type Blur } from '../operators/psf.ts';
import { RESTORE_RANGES } from '../pictures/options.ts';
import { checkPicture, tilesOf } from '../pictures/planes.ts';
import { restoreTiles } from '../pictures/tiled.ts';
import { checkRanges } from '../tensor.ts';
import { gaussianValues } from './random.ts';

export interface Degradation {
  readonly blur?: Blur;
  /** The standard deviation of white noise that is added after the blur, in 8-bit units. */
  readonly sigma?: number;
}

const TILE_SIDE = 1024;

/** A picture with known damage, to try restoration on. The noise is the same every time. */
export function degrade(picture: Picture, { blur, sigma = 0 }: Degradation): Picture {
  checkPicture(picture);
  checkRanges({ sigma }, { sigma: RESTORE_RANGES.sigma });
  const psf = blur && pointSpread(blur);
  const tiles = tilesOf(picture, TILE_SIDE, psf ? Math.max(...propagationWeights(psf)) : 0, undefined);
  return restoreTiles(picture, sigma, tiles, (planes, tile) => {
    const { values } = psf ? applyOperator(blurOperator(planes.shape, psf), planes) : planes;
    if (sigma > 0)
      gaussianValues(values.length, 100 + tiles.indexOf(tile)).forEach((noise, i) => (values[i] += sigma * noise));
    return { ...planes, values, iterations: 0 };
  }).picture;
}
