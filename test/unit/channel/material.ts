/** Small sources cut from the sample pictures, and their descriptions. */
import { fileURLToPath } from 'node:url';
import { decodeFrames, receive } from '../../../src-core/codec/decode/decoder.ts';
import { encodeClip, encodePicture } from '../../../src-core/index.ts';
import type { EncodeOptions } from '../../../src-core/index.ts';
import { cropTile } from '../../../src-core/codec/decode/stitching.ts';
import type { Description } from '../../../src-core/format/description.ts';
import { readDescription } from '../../../src-core/format/read.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { squaredError } from '../../../src-core/signal/psnr.ts';
import { readImage } from '../../../src-main/media/read/open.ts';
import { toGrey } from '../../../src-main/media/pixels.ts';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { toYcbcr } from '../../../src-main/media/ycbcr.ts';

const samplePath = (name: string) => fileURLToPath(new URL(`../../../assets/samples/${name}`, import.meta.url));
const PHOTOS = await Promise.all(
  ['astronaut.png', 'coffee.png'].map((name) => readImage(samplePath(name), {}, () => {})),
);

export function piece(width: number, height: number, { photo = 0, left = 170, top = 80, grey = false } = {}): Picture {
  const picture = cropTile(PHOTOS[photo], { left, top, width, height, colour: 'rgb' });
  return grey ? toGrey(picture) : picture;
}

/** A camera that moves `speed` pixels a frame. */
export function pan(
  width: number,
  height: number,
  frames: number,
  speed: number,
  { photo = 0, left = 150, top = 80 } = {},
) {
  return Array.from({ length: frames }, (_, frame) =>
    toYcbcr(piece(width, height, { photo, left: left + speed * frame, top })),
  );
}

/** Clips play at 25 frames a second. */
export async function descriptionsOf(frames: Picture[], options: EncodeOptions) {
  const { width, height, colour } = frames[0];
  const { descriptions } =
    frames.length > 1
      ? await encodeClip({ width, height, colour, playback: DEFAULT_PLAYBACK }, frames, options)
      : encodePicture(frames[0], options);
  return descriptions.map(({ bytes }) => readDescription(bytes));
}

export const decode = (descriptions: readonly Description[]) => [...decodeFrames(receive(descriptions))];

export function meanSquaredError(a: Picture[], b: Picture[]) {
  const total = a.reduce((sum, { samples }, frame) => sum + squaredError(samples, b[frame].samples), 0);
  return total / a.length / a[0].samples.length;
}
