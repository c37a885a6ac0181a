/** Between pictures and the arrays that the methods work on, a tile at a time, so that memory stays bounded. */
import { BraidError } from '../../errors.ts';
import { checkSize } from '../../limits.ts';
import { sampleCount, type Picture } from '../../signal/picture.ts';
import { between, type Progress } from '../progress.ts';
import type { Tensor } from '../tensor.ts';

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Tile {
  /** The pixels that the tile is there for. */
  readonly inner: Area;
  /** Those with a margin, as far as the picture goes. */
  readonly outer: Area;
  readonly onProgress: Progress;
}

/** Planes are in 8-bit units about this level, so none of a grey picture's values is further than this from 0. */
export const MIDDLE = 128;
const [THIRD, HALF, SIXTH] = [3, 2, 6].map((count) => 1 / Math.sqrt(count));

export const planeCount = ({ colour }: Picture): number => (colour === 'rgb' ? 3 : 1);

/** Photos vary less in colour than in brightness, so colour edges cost more. Measured on denoising and deblurring. */
export const planeWeightsOf = ({ colour }: Picture): number[] => (colour === 'rgb' ? [0.35, 1, 1] : [1]);

export function checkPicture(picture: Picture): void {
  checkSize(picture.width, picture.height);
  if (picture.colour !== 'grey' && picture.colour !== 'rgb') {
    throw new BraidError('input', `Only grey and RGB pictures can be restored, and this one is ${picture.colour}.`);
  }
  if (picture.samples.length !== sampleCount(picture)) {
    const needs = `${picture.width}×${picture.height} pixels in ${picture.colour} need ${sampleCount(picture)}`;
    throw new BraidError('input', `The picture has ${picture.samples.length} samples, but ${needs}.`);
  }
}

/** Unlike `slice`, this copies a Node buffer too. */
export const copyOf = (picture: Picture): Picture => ({ ...picture, samples: new Uint8Array(picture.samples) });

export function grown({ left, top, width, height }: Area, margin: number, within: Picture): Area {
  const [x, y] = [Math.max(left - margin, 0), Math.max(top - margin, 0)];
  const [right, bottom] = [
    Math.min(left + width + margin, within.width),
    Math.min(top + height + margin, within.height),
  ];
  return { left: x, top: y, width: right - x, height: bottom - y };
}

/** Cuts a picture evenly into tiles of at most `side` pixels each way. */
export function tilesOf(picture: Picture, side: number, margin: number, onProgress: Progress): Tile[] {
  const cuts = (size: number): [start: number, size: number][] => {
    const count = Math.ceil(size / side);
    const at = (index: number): number => Math.round((index * size) / count);
    return Array.from({ length: count }, (_, index) => [at(index), at(index + 1) - at(index)]);
  };
  const areas = cuts(picture.height).flatMap(([top, height]) =>
    cuts(picture.width).map(([left, width]) => ({ left, top, width, height })),
  );
  return areas.map((inner, index) => ({
    inner,
    outer: grown(inner, margin, picture),
    onProgress: between(onProgress, index / areas.length, (index + 1) / areas.length),
  }));
}

/** Areas of one size, one below the other, as [planes, height, width]. RGB becomes the codec's opponent colours. */
export function readPlanes(picture: Picture, ...areas: Area[]): Tensor<Float32Array> {
  const { samples } = picture;
  const { width, height } = areas[0];
  const pixels = areas.length * height * width;
  const values = new Float32Array(planeCount(picture) * pixels);
  for (let row = 0, to = 0; row < areas.length * height; row++) {
    const { left, top } = areas[Math.floor(row / height)];
    const start = (top + (row % height)) * picture.width + left;
    for (let from = start; from < start + width; from++, to++) {
      if (picture.colour === 'grey') {
        values[to] = samples[from] - MIDDLE;
        continue;
      }
      const r = samples[3 * from];
      const g = samples[3 * from + 1];
      const b = samples[3 * from + 2];
      values[to] = (r + g + b - 3 * MIDDLE) * THIRD;
      values[pixels + to] = (r - b) * HALF;
      values[2 * pixels + to] = (r - 2 * g + b) * SIXTH;
    }
  }
  return { shape: [planeCount(picture), areas.length * height, width], values };
}

/** Rounds and clips the inner area of planes that cover the outer one into the picture. */
export function writePlanes(picture: Picture, { values }: Tensor, outer: Area, inner = outer): void {
  const samples = new Uint8ClampedArray(picture.samples.buffer, picture.samples.byteOffset, picture.samples.length);
  const pixels = outer.width * outer.height;
  for (let y = inner.top; y < inner.top + inner.height; y++) {
    const start = y * picture.width + inner.left;
    let from = (y - outer.top) * outer.width + inner.left - outer.left;
    for (let to = start; to < start + inner.width; to++, from++) {
      if (picture.colour === 'grey') {
        samples[to] = values[from] + MIDDLE;
        continue;
      }
      const luma = values[from] * THIRD + MIDDLE;
      const warm = values[pixels + from] * HALF;
      const purple = values[2 * pixels + from] * SIXTH;
      samples[3 * to] = luma + purple + warm;
      samples[3 * to + 1] = luma - 2 * purple;
      samples[3 * to + 2] = luma + purple - warm;
    }
  }
}

/** An area of something with one value for each pixel of a picture, such as a mask. */
export function cropMask(
  mask: Uint8Array,
  pictureWidth: number,
  { left, top, width, height }: Area,
): Tensor<Uint8Array> {
  const values = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const start = (top + y) * pictureWidth + left;
    values.set(mask.subarray(start, start + width), y * width);
  }
  return { shape: [height, width], values };
}

/** Up to `most` squares, evenly spread; they overlap only where the picture is too small for `least` that do not. */
export function spreadSquares(picture: Picture, side: number, least: number, most: number): Area[] {
  const [width, height] = [Math.min(side, picture.width), Math.min(side, picture.height)];
  const count = Math.min(Math.max((picture.width * picture.height) / (width * height), least), most);
  const aspect = picture.width / width / (picture.height / height);
  const columns = Math.min(Math.ceil(Math.min(Math.sqrt(count * aspect), count)), picture.width - width + 1);
  const rows = Math.min(Math.max(Math.floor(count / columns), 1), picture.height - height + 1);
  const place = (index: number, among: number, room: number): number =>
    Math.floor(((index + 0.5) * (room + 1)) / among);
  return Array.from({ length: rows * columns }, (_, index) => ({
    left: place(index % columns, columns, picture.width - width),
    top: place(Math.floor(index / columns), rows, picture.height - height),
    width,
    height,
  }));
}
