import type { Picture } from '../../../src-core/signal/picture.ts';
import { blankPicture } from '../../../src-core/view/cutout.ts';
import { openSource } from '../../media/read/open.ts';
import { writePictures } from '../../media/write/pictures.ts';
import type { JobContext } from '../runtime/job.ts';
import type { ConvertRequest } from './request.ts';

/** Writes the pictures of a temporary file as `decode` would write them. */
export async function convert(
  { input, playback, output, lost = [], ...range }: ConvertRequest,
  context: JobContext,
): Promise<void> {
  const warn = (message: string): void => context.warn(message);
  const source = await openSource(input, range, warn);
  const count = source.expectedFrames;
  async function* frames(): AsyncGenerator<Picture> {
    let done = 0;
    let shown: Picture | undefined;
    for await (const frame of source.frames()) {
      yield (shown = lost[done] ? (shown ?? blankPicture(frame)) : frame);
      context.progress({ stage: 'converting', fraction: ++done / count });
    }
  }
  const { width, height, colour } = source.info;
  const pictures = { shape: { width, height, colour }, playback, frames: frames(), first: range.start ?? 0, count };
  await writePictures(output, pictures, {}, warn);
}
