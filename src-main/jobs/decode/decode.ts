import { receiveFiles } from '../../../src-core/channel/read.ts';
import { decodeFrames, lendFrames } from '../../../src-core/codec/decode/decoder.ts';
import { BraidError } from '../../../src-core/errors.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { readReceived } from '../../media/read/descriptions.ts';
import { isUncompressedClip, writePictures } from '../../media/write/pictures.ts';
import type { DecodeRequest, DecodeResult } from './request.ts';
import type { JobContext } from '../runtime/job.ts';

/** Decodes what was received of an encode into an image, a clip or numbered frames. */
export async function decode(request: DecodeRequest, context: JobContext): Promise<DecodeResult> {
  const { output, start = 0 } = request;
  const warn = (message: string): void => context.warn(message);
  const reception = receiveFiles(readReceived(request.files, warn));
  reception.warnings.forEach(warn);
  const { width, height, colour, playback, frames: total } = reception.header;
  if (start >= total) {
    throw new BraidError(
      'settings',
      `There is no frame ${start}: the last, counting from 0, is ${total - 1}.`,
      'start',
    );
  }
  const count = Math.min(request.frames ?? total, total - start);

  const isRestored = request.inpaint || request.clean;
  const isLent = playback && !isRestored && isUncompressedClip(output);
  let decoded = (isLent ? lendFrames : decodeFrames)(reception, start);
  if (isRestored) {
    const { postFilterFrames } = await import('../../../src-core/restore/post-filter.ts');
    decoded = postFilterFrames(reception, decoded, request, start);
  }

  function* frames(): Generator<Picture> {
    let done = 0;
    context.progress({ stage: 'decoding', fraction: 0 });
    for (const frame of decoded) {
      yield frame;
      context.progress({ stage: 'decoding', fraction: ++done / count });
      if (done === count) return;
    }
  }
  const pictures = { shape: { width, height, colour }, playback, frames: frames(), first: start, count };
  const files = await writePictures(output, pictures, request, warn);
  const turned = playback && playback.rotation % 180 !== 0;
  const { received, channels } = reception;
  return {
    files,
    ...(turned ? { width: height, height: width } : { width, height }),
    colour,
    frames: count,
    received,
    channels,
  };
}
