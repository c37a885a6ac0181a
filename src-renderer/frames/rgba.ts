/** Turns pictures into what a canvas takes. */
import type { Picture, Playback, Shape } from '../../src-core/signal/picture.ts';

/** The shares of red and of blue in luma. */
const LUMA_SHARES = { bt601: [0.299, 0.114], bt709: [0.2126, 0.0722], bt2020: [0.2627, 0.0593] } as const;

/** How a clip's samples stand for colours. */
export interface Colouring {
  readonly matrix: keyof typeof LUMA_SHARES;
  readonly range: Playback['range'];
  readonly chromaSiting: Playback['chromaSiting'];
}

/** Nothing for an image. As players do, it takes an untagged clip for BT.709 if it is HD and for BT.601 otherwise. */
export function colouringOf({
  width,
  height,
  playback,
}: Shape & { readonly playback?: Playback }): Colouring | undefined {
  if (!playback) return undefined;
  const { matrix, range, chromaSiting } = playback;
  const usual = width >= 1280 || height > 576 ? 'bt709' : 'bt601';
  return { matrix: matrix === 'unspecified' ? usual : matrix, range, chromaSiting };
}

/** What each stored luma stands for, from 0 to 255. */
function lumaLevels(range: Colouring['range']): Float32Array {
  return Float32Array.from({ length: 256 }, (_, code) => (range === 'limited' ? ((code - 16) * 255) / 219 : code));
}

/** One row of a chroma plane at the picture's size, about zero, interpolated between the places of its samples. */
function spreadChroma(plane: Uint8Array, y: number, siting: Colouring['chromaSiting'], row: Float32Array): void {
  const width = row.length / 2;
  const place = Math.max(0, (y - (siting === 'topLeft' ? 0 : 0.5)) / 2);
  const upper = Math.floor(place) * width;
  const lower = Math.min(upper + width, plane.length - width);
  const down = place % 1;
  const shift = siting === 'centre' ? 0.25 : 0;
  let here = plane[upper] + down * (plane[lower] - plane[upper]) - 128;
  for (let x = 0, before = here; x < width; x++) {
    const next = Math.min(x + 1, width - 1);
    const after = plane[upper + next] + down * (plane[lower + next] - plane[upper + next]) - 128;
    row[2 * x] = here + shift * (before - here);
    row[2 * x + 1] = here + (0.5 - shift) * (after - here);
    before = here;
    here = after;
  }
}

function writeYcbcr({ width, height, samples }: Picture, colouring: Colouring, rgba: Uint8ClampedArray): void {
  const luma = lumaLevels(colouring.range);
  const [red, blue] = LUMA_SHARES[colouring.matrix];
  const gain = colouring.range === 'limited' ? 255 / 224 : 1;
  const [crToRed, cbToBlue] = [2 * (1 - red) * gain, 2 * (1 - blue) * gain];
  const [crToGreen, cbToGreen] = [crToRed * red, cbToBlue * blue].map((share) => share / (1 - red - blue));
  const chroma = samples.subarray(width * height);
  const [cbPlane, crPlane] = [chroma.subarray(0, chroma.length / 2), chroma.subarray(chroma.length / 2)];
  const [cb, cr] = [0, 1].map(() => new Float32Array(width + (width % 2)));
  for (let y = 0, i = 0; y < height; y++) {
    spreadChroma(cbPlane, y, colouring.chromaSiting, cb);
    spreadChroma(crPlane, y, colouring.chromaSiting, cr);
    for (let x = 0; x < width; x++, i++) {
      const level = luma[samples[i]];
      rgba[4 * i] = level + crToRed * cr[x];
      rgba[4 * i + 1] = level - crToGreen * cr[x] - cbToGreen * cb[x];
      rgba[4 * i + 2] = level + cbToBlue * cb[x];
    }
  }
}

/** What an image's samples mean. */
const PLAIN: Colouring = { matrix: 'bt601', range: 'full', chromaSiting: 'centre' };

/** Fills `rgba`, four bytes a pixel. */
export function writeRgba(picture: Picture, rgba: Uint8ClampedArray, colouring = PLAIN): void {
  const { colour, samples } = picture;
  rgba.fill(255);
  if (colour === 'ycbcr420') {
    writeYcbcr(picture, colouring, rgba);
  } else if (colour === 'grey') {
    const luma = lumaLevels(colouring.range);
    for (let i = 0; i < samples.length; i++) rgba[4 * i] = rgba[4 * i + 1] = rgba[4 * i + 2] = luma[samples[i]];
  } else {
    for (let from = 0, to = 0; from < samples.length; from += 3, to += 4) {
      rgba[to] = samples[from];
      rgba[to + 1] = samples[from + 1];
      rgba[to + 2] = samples[from + 2];
    }
  }
}
