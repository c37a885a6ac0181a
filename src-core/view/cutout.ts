/** Parts of a picture at a reduced size, so that a display of any picture costs no more than a screenful. */
import { sampleCount, type Picture, type Shape } from '../signal/picture.ts';

/** In pixels of the whole picture. */
export interface Region {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A region, with each square of `reduction` pixels a side averaged into one. Its corner is a multiple of twice that. */
export interface Cutout extends Region {
  readonly reduction: number;
}

/** A cutout of each of a run of frames. */
export interface Slice {
  readonly cutout: Cutout;
  readonly start: number;
  readonly frames: number;
}

interface Component {
  readonly offset: number;
  readonly width: number;
  readonly height: number;
  /** From one pixel's sample to the next. */
  readonly stride: number;
  /** Pixels of the picture along one side of a sample. */
  readonly scale: number;
}

function componentsOf({ width, height, colour }: Shape): Component[] {
  const luma = { offset: 0, width, height, stride: 1, scale: 1 };
  if (colour === 'grey') return [luma];
  if (colour === 'rgb') return [0, 1, 2].map((offset) => ({ ...luma, offset, stride: 3 }));
  const chroma = { width: Math.ceil(width / 2), height: Math.ceil(height / 2), stride: 1, scale: 2 };
  return [luma, ...[0, 1].map((i) => ({ ...chroma, offset: width * height + i * chroma.width * chroma.height }))];
}

export function intersection(a: Region, b: Region): Region | undefined {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

export function contains(outer: Region, inner: Region): boolean {
  const shared = intersection(outer, inner);
  return shared?.width === inner.width && shared.height === inner.height;
}

export function wholeOf({ width, height }: Pick<Shape, 'width' | 'height'>): Region {
  return { x: 0, y: 0, width, height };
}

/** The smallest cutout that covers what there is of a region, reduced further if it would exceed `mostPixels`. */
export function cutoutCovering(shape: Shape, region: Region, mostPixels: number, leastReduction = 1): Cutout {
  const inside = intersection(wholeOf(shape), region) ?? wholeOf(shape);
  let reduction = leastReduction;
  while (inside.width * inside.height > mostPixels * reduction ** 2) reduction *= 2;
  const grid = 2 * reduction;
  const [x, y] = [inside.x, inside.y].map((edge) => Math.floor(edge / grid) * grid);
  const right = Math.min(shape.width, Math.ceil((inside.x + inside.width) / grid) * grid);
  const bottom = Math.min(shape.height, Math.ceil((inside.y + inside.height) / grid) * grid);
  return { x, y, width: right - x, height: bottom - y, reduction };
}

/** The shape of the picture that a cutout gives. */
export function reducedShape({ colour }: Pick<Shape, 'colour'>, { width, height, reduction }: Cutout): Shape {
  return { width: Math.ceil(width / reduction), height: Math.ceil(height / reduction), colour };
}

/** Fills `target` with a cutout of one frame's samples, which are in a picture's order. */
export function cutSamples<Samples extends Uint8Array | Int16Array>(
  samples: Samples,
  shape: Shape,
  cutout: Cutout,
  target: Samples,
): void {
  const { reduction } = cutout;
  const reduced = componentsOf(reducedShape(shape, cutout));
  componentsOf(shape).forEach(({ offset, width, height, stride, scale }, index) => {
    const to = reduced[index];
    const left = cutout.x / scale;
    const columns = Math.min(to.width * reduction, width - left);
    const sums = new Int32Array(columns);
    for (let row = 0; row < to.height; row++) {
      const top = cutout.y / scale + row * reduction;
      const rows = Math.min(reduction, height - top);
      const start = offset + (top * width + left) * stride;
      let at = to.offset + row * to.width * stride;
      if (reduction === 1) {
        for (let x = 0; x < columns; x++) target[at + x * stride] = samples[start + x * stride];
        continue;
      }
      sums.fill(0);
      for (let y = 0; y < rows; y++) {
        for (let x = 0, from = start + y * width * stride; x < columns; x++, from += stride) sums[x] += samples[from];
      }
      for (let x = 0; x < columns; x += reduction, at += stride) {
        const count = Math.min(reduction, columns - x);
        let sum = 0;
        for (let i = 0; i < count; i++) sum += sums[x + i];
        target[at] = Math.round(sum / (count * rows));
      }
    }
  });
}

/** Mid-grey, which is what nothing decodes to. */
export function blankPicture({ width, height, colour }: Shape): Picture {
  return { width, height, colour, samples: new Uint8Array(sampleCount({ width, height, colour })).fill(128) };
}

export function cutPicture(picture: Picture, cutout: Cutout): Picture {
  const piece = blankPicture(reducedShape(picture, cutout));
  cutSamples(picture.samples, picture, cutout, piece.samples);
  return piece;
}

/** Copies a piece into a picture of the same colour layout. In 4:2:0 its corner must be even. */
export function pastePicture(piece: Picture, target: Picture, x: number, y: number): void {
  const components = componentsOf(target);
  // Interleaved components travel together with the first.
  const planes = componentsOf(piece).slice(0, piece.colour === 'rgb' ? 1 : 3);
  planes.forEach(({ offset, width, height, stride, scale }, index) => {
    const to = components[index];
    for (let row = 0; row < height; row++) {
      const from = offset + row * width * stride;
      const at = to.offset + ((y / scale + row) * to.width + x / scale) * stride;
      target.samples.set(piece.samples.subarray(from, from + width * stride), at);
    }
  });
}
