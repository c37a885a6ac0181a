import { decodeFrames } from '../../../src-core/codec/decode/decoder.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { psnr, ssim } from '../../../src-core/signal/quality.ts';
import { openSource } from '../../media/read/open.ts';
import { frameToImage, RGB_CLIP_COLOURS } from '../../media/ycbcr.ts';
import { receiveQuietly } from './descriptions.ts';
import type { FrameQuality, MeasureRequest } from './request.ts';

async function* shownFrames({ files, input, start, frames }: MeasureRequest): AsyncGenerator<Picture> {
  if (input) yield* (await openSource(input, { start, frames }, () => undefined)).frames();
  else yield* decodeFrames(receiveQuietly(files ?? []), start);
}

/** Compares a run of frames with their source, at full size. */
export async function measure(request: MeasureRequest): Promise<FrameQuality[]> {
  const { source, start, frames } = request;
  const originals = await openSource(
    source.input,
    { ...source, start: (source.start ?? 0) + start, frames },
    () => undefined,
  );
  const shown = shownFrames(request);
  const qualities: FrameQuality[] = [];
  try {
    for await (const original of originals.frames()) {
      const { done, value } = await shown.next();
      if (done) break;
      // A clip in RGB is kept in 4:2:0 once it is decoded to a file.
      const frame = value.colour === original.colour ? value : frameToImage(value, RGB_CLIP_COLOURS);
      qualities.push({ psnr: psnr(frame, original), ssim: ssim(frame, original) });
    }
  } finally {
    await shown.return(undefined);
  }
  return qualities;
}
