import type { Picture } from '../../../src-core/signal/picture.ts';
import { cutoutCovering, cutPicture, reducedShape, wholeOf } from '../../../src-core/view/cutout.ts';
import { glimpses } from '../../media/ffmpeg/glimpse.ts';
import { firstFrame, openSource } from '../../media/read/open.ts';
import type { Source } from '../../media/source.ts';
import type { JobContext } from '../runtime/job.ts';
import type { ThumbnailsProgress, ThumbnailsRequest } from './request.ts';

const THUMBNAIL_PIXELS = 16_000;
/** Reading a clip of up to this size through is quicker than seeking in it a dozen times. */
const MOST_READ_THROUGH = 100e6;

/** Reports small pictures from the middles of `count` equal parts of a clip, one by one as they are found. */
export async function thumbnails(
  { source: request, count }: ThumbnailsRequest,
  context: JobContext<ThumbnailsProgress>,
): Promise<void> {
  const open = (start: number): Promise<Source> => openSource(request.input, { ...request, start }, () => undefined);
  const source = await open(0);
  const { info } = source;
  const cutout = cutoutCovering(info, wholeOf(info), THUMBNAIL_PIXELS);
  const frames = Array.from({ length: count }, (_, index) => Math.floor(((index + 0.5) * info.frames) / count));
  let index = 0;
  const report = (picture?: Picture): void => context.progress({ stage: 'reading', index: index++, picture });

  if (info.width * info.height * info.frames <= MOST_READ_THROUGH) {
    let frame = 0;
    for await (const picture of source.frames()) {
      while (frames[index] === frame) report(cutPicture(picture, cutout));
      if (++frame > frames[count - 1]) break;
    }
  } else if (info.estimated) {
    // Such a clip has no index of its frames, so the exact reader would decode it from the start each time.
    for await (const picture of glimpses(request.input, frames, reducedShape(info, cutout))) report(picture);
  } else {
    for (const frame of frames) report(cutPicture(await firstFrame(await open(frame)), cutout));
  }
}
