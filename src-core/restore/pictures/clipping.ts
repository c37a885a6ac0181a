/** What the limits of 8 bits do to noise: they hide some of it, and they shift the mean of what is left inwards. */
import type { Picture } from '../../signal/picture.ts';
import { cropMask, planeCount, type Area } from './planes.ts';

/** For each pixel of an area, the share of its samples that are 0 or 255. */
export function clippedShares(picture: Picture, { left, top, width, height }: Area): Float32Array {
  const planes = planeCount(picture);
  const { values } = cropMask(picture.samples, planes * picture.width, {
    left: planes * left,
    top,
    width: planes * width,
    height,
  });
  const shares = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0 || values[i] === 255) shares[Math.floor(i / planes)] += 1 / planes;
  }
  return shares;
}

/** The mean of a level with Gaussian noise, once clipped. */
function clippedMean(level: number, sigma: number): number {
  let [sum, total] = [0, 0];
  for (let z = -4; z <= 4; z += 1 / 16) {
    const density = Math.exp((-z * z) / 2);
    sum += density * Math.min(Math.max(level + sigma * z, 0), 255);
    total += density;
  }
  return sum / total;
}

/** Averaging clipped noise leaves black too light and white too dark. This puts a denoised picture's levels back. */
export function undoClippingBias({ samples }: Picture, sigma: number): void {
  const means = Array.from({ length: 255 }, (_, level) => clippedMean(level + 0.5, sigma));
  const levels = Uint8Array.from({ length: 256 }, (_, seen) => means.filter((mean) => mean < seen).length);
  for (let i = 0; i < samples.length; i++) samples[i] = levels[samples[i]];
}
