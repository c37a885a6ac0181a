/** Turns pictures into what a canvas takes. */
import type { Picture, Playback, Shape } from '../../src-core/signal/picture.ts';

/** The shares of red and of blue in luma. */
const LUMA_SHARES = { bt601: [0.299, 0.114], bt709: [0.2126, 0.0722], bt2020: [0.2627, 0.0593] } as const;

/** How a clip's samples stand for colours. */
export interface Colouring {
  readonly matrix: keyof typeof LUMA_SHARES;
  readonly range: Playback['range'];
}

/** Nothing for an image. As players do, it takes an untagged clip for BT.709 if it is HD and for BT.601 otherwise. */
export function colouringOf({
  width,
  height,
  playback,
}: Shape & { readonly playback?: Playback }): Colouring | undefined {
  if (!playback) return undefined;
  const { matrix, range } = playback;
  const usual = width >= 1280 || height > 576 ? 'bt709' : 'bt601';
  return { matrix: matrix === 'unspecified' ? usual : matrix, range };
}

/** Fills `rgba`, four bytes a pixel. Without a `colouring`, grey spans 0 to 255. */
export function writeRgba(picture: Picture, colouring: Colouring | undefined, rgba: Uint8ClampedArray): void {
  const { width, height, colour, samples } = picture;
  const pixels = width * height;
  if (colour === 'rgb') {
    for (let from = 0, to = 0; to < 4 * pixels; from += 3, to += 4) {
      rgba[to] = samples[from];
      rgba[to + 1] = samples[from + 1];
      rgba[to + 2] = samples[from + 2];
      rgba[to + 3] = 255;
    }
    return;
  }
  const limited = colouring?.range === 'limited';
  const luma = Float32Array.from({ length: 256 }, (_, level) => (limited ? ((level - 16) * 255) / 219 : level));
  if (colour === 'grey') {
    for (let i = 0; i < pixels; i++) {
      rgba[4 * i] = rgba[4 * i + 1] = rgba[4 * i + 2] = luma[samples[i]];
      rgba[4 * i + 3] = 255;
    }
    return;
  }
  const [red, blue] = LUMA_SHARES[colouring?.matrix ?? 'bt601'];
  const gain = limited ? 255 / 224 : 1;
  const [crToRed, cbToBlue] = [2 * (1 - red) * gain, 2 * (1 - blue) * gain];
  const [crToGreen, cbToGreen] = [crToRed * red, cbToBlue * blue].map((share) => share / (1 - red - blue));
  const chromaWidth = Math.ceil(width / 2);
  const chromaSamples = chromaWidth * Math.ceil(height / 2);
  for (let y = 0, i = 0; y < height; y++) {
    const chromaRow = pixels + (y >> 1) * chromaWidth;
    for (let x = 0; x < width; x++, i++) {
      const level = luma[samples[i]];
      const cb = samples[chromaRow + (x >> 1)] - 128;
      const cr = samples[chromaRow + (x >> 1) + chromaSamples] - 128;
      rgba[4 * i] = level + crToRed * cr;
      rgba[4 * i + 1] = level - crToGreen * cr - cbToGreen * cb;
      rgba[4 * i + 2] = level + cbToBlue * cb;
      rgba[4 * i + 3] = 255;
    }
  }
}
