import { BraidError } from './errors.ts';

/** The most that Braid encodes or decodes. */
export const LIMITS = {
  channels: 8,
  /** Pixels along either side. */
  side: 32_768,
  /** Pixels in one picture or frame. */
  pixels: 200_000_000,
  frames: 1_000_000,
  /** Frames in one group. */
  group: 64,
  /** Samples in one group of frames, and in one tile of it. The encoder shortens groups and cuts tiles to fit. */
  groupSamples: 2 ** 30,
  segmentSamples: 2 ** 25,
  levels: 10,
  /** In dB. At 70 dB all but one sample in 150 is exact. */
  psnr: 70,
} as const;

/** Refuses a size beyond the limits. Call it on what a header claims, before allocating. */
export function checkSize(width: number, height: number, frames = 1): void {
  if (![width, height, frames].every((count) => Number.isInteger(count) && count >= 1)) {
    throw new BraidError('input', `${width}×${height} pixels in ${frames} frames is not a valid size.`);
  }
  if (Math.max(width, height) > LIMITS.side || width * height > LIMITS.pixels) {
    const most = `${LIMITS.side} pixels a side and ${LIMITS.pixels / 1e6} megapixels`;
    throw new BraidError('limit', `${width}×${height} pixels is too large: the limits are ${most}.`);
  }
  if (frames > LIMITS.frames) {
    throw new BraidError('limit', `${frames} frames are too many: the limit is ${LIMITS.frames}.`);
  }
}
