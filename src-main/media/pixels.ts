/** Changes of layout between what files hold and what the codec takes. */
import { planesOf } from '../../src-core/signal/geometry.ts';
import { sampleCount, type ClipFormat, type Picture, type Shape } from '../../src-core/signal/picture.ts';

export const TRANSPARENCY_NOTE = 'Braid codes no transparency, so the picture is laid over white.';

/** The luma alone: BT.601 weights for RGB, and the Y' plane as stored for Y'CbCr. */
export function toGrey(picture: Picture): Picture {
  const { width, height, colour, samples } = picture;
  if (colour === 'grey') return picture;
  if (colour === 'ycbcr420') return { width, height, colour: 'grey', samples: samples.slice(0, width * height) };
  const luma = new Uint8Array(width * height);
  for (let i = 0, at = 0; i < luma.length; i++, at += 3) {
    luma[i] = (19595 * samples[at] + 38470 * samples[at + 1] + 7471 * samples[at + 2] + 32768) >> 16;
  }
  return { width, height, colour: 'grey', samples: luma };
}

export function greyToRgb(picture: Picture): Picture {
  if (picture.colour !== 'grey') return picture;
  const samples = new Uint8Array(3 * picture.samples.length);
  for (let i = 0, at = 0; at < samples.length; i++, at += 3) {
    samples[at] = samples[at + 1] = samples[at + 2] = picture.samples[i];
  }
  return { ...picture, colour: 'rgb', samples };
}

/** Whether an RGB picture holds nothing but greys. */
export function isColourless({ samples }: Picture): boolean {
  for (let at = 0; at < samples.length; at += 3) {
    if (samples[at] !== samples[at + 1] || samples[at] !== samples[at + 2]) return false;
  }
  return true;
}

function over(sample: number, background: number, alpha: number): number {
  return (sample * alpha + background * (255 - alpha) + 127) / 255;
}

/** Lays RGBA pixels over white, in place, as a grey or RGB picture. Calls `onTransparent` if any was not opaque. */
export function flattenRgba(rgba: Uint8Array, shape: Shape, onTransparent: () => void): Picture {
  const channels = shape.colour === 'grey' ? 1 : 3;
  let opaque = 255;
  for (let from = 0, to = 0; from < rgba.length; from += 4) {
    const alpha = rgba[from + 3];
    opaque &= alpha;
    for (let c = 0; c < channels; c++) rgba[to++] = alpha === 255 ? rgba[from + c] : over(rgba[from + c], 255, alpha);
  }
  if (opaque !== 255) onTransparent();
  return { ...shape, samples: rgba.subarray(0, sampleCount(shape)) };
}

/** The same for a 4:2:0 frame that is followed by its alpha plane. `white` is the luma of white. */
export function flattenYuva(yuva: Uint8Array, shape: Shape, white: number, onTransparent: () => void): Picture {
  const samples = yuva.slice(0, sampleCount(shape));
  const alpha = yuva.subarray(samples.length);
  if (alpha.every((value) => value === 255)) return { ...shape, samples };
  onTransparent();
  for (const { offset, width, height, component } of planesOf({ ...shape, frames: 1 })) {
    const [stride, background] = component === 0 ? [1, white] : [2, 128];
    for (let y = 0, at = offset; y < height; y++) {
      for (let x = 0; x < width; x++, at++)
        samples[at] = over(samples[at], background, alpha[stride * (y * shape.width + x)]);
    }
  }
  return { ...shape, samples };
}

/** The format of a clip once its frames have been turned upright. */
export function uprightFormat(format: ClipFormat): ClipFormat {
  const { width, height, playback } = format;
  const [across, down] = playback.pixelAspect;
  if (playback.rotation % 180 === 0) return { ...format, playback: { ...playback, rotation: 0 } };
  return {
    ...format,
    width: height,
    height: width,
    playback: { ...playback, rotation: 0, pixelAspect: [down, across] },
  };
}

/** Turns a frame clockwise. No sample changes its value. */
export function rotate(frame: Picture, degrees: 0 | 90 | 180 | 270): Picture {
  if (degrees === 0) return frame;
  const samples = new Uint8Array(frame.samples.length);
  const step = frame.colour === 'rgb' ? 3 : 1;
  for (const { offset, width, height, component } of planesOf({ ...frame, frames: 1 })) {
    const base = step === 1 ? offset : component;
    // Where the top left pixel goes, and how far a step to the right and a step down move it.
    const [corner, right, down] = {
      90: [height - 1, height, -1],
      180: [width * height - 1, -1, -width],
      270: [(width - 1) * height, -height, 1],
    }[degrees];
    for (let y = 0, from = base; y < height; y++) {
      for (let x = 0; x < width; x++, from += step)
        samples[base + step * (corner + x * right + y * down)] = frame.samples[from];
    }
  }
  return degrees === 180 ? { ...frame, samples } : { ...frame, width: frame.height, height: frame.width, samples };
}

/** Makes the sides of a 4:2:0 frame even by repeating its last column and row. */
export function padToEven(frame: Picture): Picture {
  const [width, height] = [frame.width, frame.height].map((side) => side + (side % 2));
  if (width === frame.width && height === frame.height) return frame;
  const samples = new Uint8Array(sampleCount({ width, height, colour: 'ycbcr420' }));
  for (let y = 0; y < height; y++) {
    const from = Math.min(y, frame.height - 1) * frame.width;
    samples.set(frame.samples.subarray(from, from + frame.width), y * width);
    samples[(y + 1) * width - 1] = frame.samples[from + frame.width - 1];
  }
  samples.set(frame.samples.subarray(frame.width * frame.height), width * height);
  return { ...frame, width, height, samples };
}
