/** Small pieces of a source, encoded in memory: for previews, and for the many encodes of a trade-off. */
import { encodeClip, encodePicture, type EncodeOptions, type Encoding } from '../../../src-core/index.ts';
import type { Picture, Playback } from '../../../src-core/signal/picture.ts';

export interface Excerpt {
  readonly frames: readonly Picture[];
  /** Clips only. */
  readonly playback?: Playback;
}

export async function encodeExcerpt({ frames, playback }: Excerpt, settings: EncodeOptions): Promise<Encoding> {
  const { width, height, colour } = frames[0];
  return playback
    ? encodeClip({ width, height, colour, playback }, frames, settings)
    : encodePicture(frames[0], settings);
}
