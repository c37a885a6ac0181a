/** Brings samples that are deep, signed or floating-point to 8 bits. Such files rarely say which value is white. */
import { sampleCount, type Picture, type Shape } from '../../src-core/signal/picture.ts';

export type StoredSamples = Uint8Array | Uint16Array | Float32Array | Float64Array;

/** An image's samples as its file holds them. NaN stands for no data. */
export interface StoredImage extends Shape {
  /** Each pixel has `bands` of them, of which the colours come first. */
  readonly samples: StoredSamples;
  readonly bands: number;
  /** The band that is alpha. */
  readonly alpha?: number;
  /** Whether low values are white, as in some radiographs. */
  readonly isNegative?: boolean;
}

/** The values of black and white. */
export type Range = readonly [number, number];

export const SIXTEEN_BITS: Range = [0, 65_535];
/** The depths at which cameras and scanners fill the low end of 16 bits. */
const DEPTHS = [8, 10, 12, 14, 16];
/** Floating-point pictures usually run up to one of these, and may overshoot by a little. */
const USUAL_WHITES = [1, 255];

/** What an image's values are like. */
export interface Extent {
  readonly least: number;
  readonly most: number;
  readonly isWhole: boolean;
  /** Whether they are 8-bit values that were spread over 16 bits. */
  readonly isSpread: boolean;
}

const coloursOf = ({ colour }: Shape): number => (colour === 'grey' ? 1 : 3);

export function extentOf(image: StoredImage): Extent {
  const { samples, bands } = image;
  let [least, most, isWhole, isSpread] = [Infinity, -Infinity, true, samples instanceof Uint16Array];
  for (let band = 0; band < coloursOf(image); band++) {
    for (let at = band; at < samples.length; at += bands) {
      const value = samples[at];
      if (!Number.isFinite(value)) continue;
      if (value < least) least = value;
      if (value > most) most = value;
      isWhole &&= Number.isInteger(value);
      isSpread &&= value % 257 === 0;
    }
  }
  return { least, most, isWhole, isSpread };
}

const shown = (value: number): number => Number(value.toPrecision(7));

/** The range for one image, or for the frames of a sequence, and a remark on it unless it is all of 16 bits. */
export function chooseRange(extents: readonly Extent[], isSixteenBit: boolean): { range: Range; remark?: string } {
  const least = Math.min(...extents.map((extent) => extent.least));
  const most = Math.max(...extents.map((extent) => extent.most));
  const depth = DEPTHS.find((bits) => most < 2 ** bits);
  if (isSixteenBit && (depth === 16 || extents.every(({ isSpread }) => isSpread))) return { range: SIXTEEN_BITS };

  const isWhole = extents.every((extent) => extent.isWhole);
  const usual = USUAL_WHITES.find(
    (white) => least >= (isWhole ? 0 : -white / 10) && most <= 1.1 * white && most >= white / 8,
  );
  const isCount = least >= 0 && depth !== undefined && isWhole && (isSixteenBit || most > 1);
  const white = isCount ? 2 ** depth - 1 : usual;
  const range: Range = white ? [0, white] : least < most ? [least, most] : [0, Math.max(1, most)];
  const found = isSixteenBit ? `uses only ${depth} of its 16 bits` : 'does not say which of its values is white';
  const advice = isSixteenBit ? 'If it is just dark, give --range 0,65535' : 'Give --range to choose others';
  return { range, remark: `${found}, so ${range.map(shown).join(' and ')} are taken for black and white. ${advice}.` };
}

/** What `toEightBits` met with. */
export interface Conversion {
  readonly picture: Picture;
  readonly clipped: boolean;
  readonly missing: boolean;
  readonly transparent: boolean;
}

/** Missing samples become black, and transparent pixels are laid over white. */
export function toEightBits(image: StoredImage, range: Range): Conversion {
  const [black, white] = image.isNegative ? [range[1], range[0]] : range;
  const { width, height, colour, samples, bands, alpha } = image;
  const out = new Uint8ClampedArray(sampleCount(image));
  const [colours, gain] = [coloursOf(image), 255 / (white - black)];
  // Alpha has no stated range either, so its highest value is taken for opaque.
  let opaque = 0;
  if (alpha !== undefined)
    for (let at = alpha; at < samples.length; at += bands) opaque = Math.max(opaque, samples[at] || 0);
  let [clipped, missing, transparent] = [false, false, false];
  for (let from = 0, to = 0; to < out.length; from += bands) {
    const cover = alpha === undefined ? 1 : samples[from + alpha] / opaque || 0;
    transparent ||= cover < 1;
    for (let band = 0; band < colours; band++) {
      const level = (samples[from + band] - black) * gain;
      if (Number.isNaN(level)) missing = true;
      else clipped ||= level < -0.5 || level > 255.5;
      out[to++] = cover * Math.min(Math.max(level || 0, 0), 255) + (1 - cover) * 255;
    }
  }
  return { picture: { width, height, colour, samples: new Uint8Array(out.buffer) }, clipped, missing, transparent };
}
