/** Cropping and scaling a source: which part of it is taken, and at what size. */
import { BraidError } from '../errors.ts';
import type { Playback } from './picture.ts';

interface Size {
  readonly width: number;
  readonly height: number;
}

/** Both are in the pixels of the picture as it is shown, upright. The crop comes first. */
export interface Reframing {
  /** Without a corner it is centred. */
  readonly crop?: Size & { readonly x?: number; readonly y?: number };
  /** A factor up to 1, or a size to fit within. The proportions are kept, and nothing is enlarged. */
  readonly scale?: number | Partial<Size>;
}

/** The part of the stored picture to take, and the size to bring it to. */
export interface Reframed extends Size {
  readonly region: Size & { readonly x: number; readonly y: number };
}

export function reframed(stored: Size, rotation: Playback['rotation'], { crop, scale = 1 }: Reframing): Reframed {
  const turned = (size: Size): Size =>
    rotation % 180 === 0 ? { width: size.width, height: size.height } : { width: size.height, height: size.width };
  const upright = turned(stored);
  const { width, height } = crop ?? upright;
  const [across, down] = [upright.width - width, upright.height - height];
  // A centred crop keeps to even pixels, where the chroma of 4:2:0 needs no interpolation.
  const { x = 2 * Math.floor(across / 4), y = 2 * Math.floor(down / 4) } = crop ?? {};
  if (Math.min(x, y, across - x, down - y) < 0) {
    const corner = crop?.x === undefined ? '' : ` at ${x}, ${y}`;
    const message = `A crop of ${width}×${height}${corner} does not fit in ${upright.width}×${upright.height} pixels.`;
    throw new BraidError('settings', message, 'crop');
  }
  const [left, top] = { 0: [x, y], 90: [y, across - x], 180: [across - x, down - y], 270: [down - y, x] }[rotation];
  const factor =
    typeof scale === 'number' ? scale : Math.min(1, (scale.width ?? width) / width, (scale.height ?? height) / height);
  const scaled = (side: number): number => Math.max(1, Math.round(side * factor));
  return {
    ...turned({ width: scaled(width), height: scaled(height) }),
    region: { x: left, y: top, ...turned({ width, height }) },
  };
}
