import type { Picture } from '../../../src-core/signal/picture.ts';
import { blankPicture, cutPicture, pastePicture } from '../../../src-core/view/cutout.ts';
import { openSource } from '../../media/read/open.ts';
import type { Excerpt } from '../source/excerpt.ts';
import type { SourceRequest } from '../source/request.ts';

/** The most that is encoded for each point of a trade-off. */
const SAMPLE = { image: { pixels: 400_000, frames: 1 }, clip: { pixels: 110_000, frames: 16 } };
/** Blocks along each side of a mosaic. */
const BLOCKS = 3;

/** Blocks from all over a picture, side by side. A reduced copy would have more detail per pixel, and need more bits. */
export function mosaicOf(picture: Picture, pixels: number): Picture {
  const { width, height, colour } = picture;
  if (width * height <= pixels) return picture;
  const even = (size: number): number => 2 * Math.floor(size / 2);
  const shrink = Math.sqrt(pixels / (width * height));
  /** Along one side: the length of a block and where each starts. A short side is kept whole. */
  const spread = (side: number): { length: number; starts: number[] } => {
    const length = even((side * shrink) / BLOCKS);
    if (length < 16) return { length: side, starts: [0] };
    return { length, starts: Array.from({ length: BLOCKS }, (_, i) => even(((i + 0.5) * side) / BLOCKS - length / 2)) };
  };
  const [across, down] = [spread(width), spread(height)];
  const mosaic = blankPicture({
    width: across.length * across.starts.length,
    height: down.length * down.starts.length,
    colour,
  });
  down.starts.forEach((y, row) =>
    across.starts.forEach((x, column) => {
      const block = cutPicture(picture, { x, y, width: across.length, height: down.length, reduction: 1 });
      pastePicture(block, mosaic, column * across.length, row * down.length);
    }),
  );
  return mosaic;
}

/** The source itself where it is small, and otherwise a mosaic of its first frames. */
export async function sampleOf(request: SourceRequest): Promise<Excerpt & { readonly sampled: boolean }> {
  const source = await openSource(request.input, request, () => undefined);
  const { playback } = source.info;
  const most = SAMPLE[playback ? 'clip' : 'image'];
  const frames: Picture[] = [];
  let sampled = false;
  for await (const picture of source.frames()) {
    if (frames.length === most.frames) return { frames, playback, sampled: true };
    frames.push(mosaicOf(picture, most.pixels));
    sampled ||= frames.at(-1) !== picture;
  }
  return { frames, playback, sampled };
}
