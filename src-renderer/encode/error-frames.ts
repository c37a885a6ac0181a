/** The difference between a reconstruction and its source, as a heat map. */
import type { Picture } from '../../src-core/signal/picture.ts';
import type { FrameSource, Patch } from '../frames/frame-source.ts';

/** The error, in 8-bit levels, at the bright end of the scale. */
export const BRIGHTEST_ERROR = 24;

/** Evenly spaced, and rising in lightness so that the scale reads without colour too. */
export const HEAT = [
  [6, 6, 14],
  [62, 24, 112],
  [176, 52, 110],
  [246, 138, 54],
  [255, 248, 190],
] as const;

/** Thirds of a level, since colour errors are a mean of three. */
const PALETTE = Uint8Array.from({ length: 3 * (3 * BRIGHTEST_ERROR + 1) }, (_, index) => {
  const place = (Math.floor(index / 3) / (3 * BRIGHTEST_ERROR)) * (HEAT.length - 1);
  const [below, above] = [Math.floor(place), Math.ceil(place)].map((stop) => HEAT[stop][index % 3]);
  return Math.round(below + (above - below) * (place % 1));
});

/** Of the mean absolute error over R, G and B, or of the error in luma. */
function heatMap(a: Picture, b: Picture): Picture {
  const { width, height } = a;
  const [first, second] = [a.samples, b.samples];
  const [stride, next] = a.colour === 'rgb' ? [3, 1] : [1, 0];
  const samples = new Uint8Array(3 * width * height);
  for (let to = 0, i = 0; to < samples.length; to += 3, i += stride) {
    const j = i + next;
    const k = j + next;
    const thirds = Math.abs(first[i] - second[i]) + Math.abs(first[j] - second[j]) + Math.abs(first[k] - second[k]);
    const entry = 3 * Math.min(thirds, 3 * BRIGHTEST_ERROR);
    samples[to] = PALETTE[entry];
    samples[to + 1] = PALETTE[entry + 1];
    samples[to + 2] = PALETTE[entry + 2];
  }
  return { width, height, colour: 'rgb', samples };
}

export function errorFrames(source: FrameSource, reconstruction: FrameSource): FrameSource {
  const both = [source, reconstruction];
  const pair = ({ cutout, picture }: Patch, other?: Patch): Patch[] =>
    other && JSON.stringify(other.cutout) === JSON.stringify(cutout)
      ? [{ cutout, picture: heatMap(picture, other.picture) }]
      : [];
  return {
    extent: reconstruction.extent,
    error: () => source.error() ?? reconstruction.error(),
    want: (frame, detail) => both.forEach((frameSource) => frameSource.want(frame, detail)),
    has: (frame, detail) => both.every((frameSource) => frameSource.has(frame, detail)),
    patches(frame) {
      const originals = source.patches(frame);
      return reconstruction.patches(frame).flatMap((patch, side) => pair(patch, originals[side]));
    },
  };
}
