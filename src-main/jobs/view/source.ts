import { join } from 'node:path';
import { BraidError } from '../../../src-core/errors.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { cutPicture } from '../../../src-core/view/cutout.ts';
import { openSource } from '../../media/read/open.ts';
import type { SourceInfo } from '../../media/source.ts';
import { writeImage } from '../../media/write/image.ts';
import type { Excerpt } from '../source/excerpt.ts';
import type { JobContext } from '../runtime/job.ts';
import type { PrepareRequest, ViewSourceRequest } from './request.ts';

/** A clip whose header does not give its length is read through and counted, up to this size. */
const MOST_COUNTED_PIXELS = 250e6;

/**
 * Checks that a source can be read. An image is copied to a PNM file, which the many encodes and views that follow
 * read without decoding it again.
 */
export async function prepare(
  { source: request, directory }: PrepareRequest,
  context: JobContext,
): Promise<SourceInfo> {
  context.progress({ stage: 'opening' });
  const source = await openSource(request.input, request, (message) => context.warn(message));
  const { info } = source;
  let frames = 0;
  for await (const picture of source.frames()) {
    if (!info.playback) await writeImage(join(directory, `${info.name}.pnm`), picture);
    const pixels = info.width * info.height * Math.max(++frames, info.frames);
    if (!info.estimated || pixels > MOST_COUNTED_PIXELS) return info;
  }
  return { ...info, frames, estimated: false };
}

/** It has fewer frames than asked where the clip ends. */
export async function readSlice({ source: request, slice }: ViewSourceRequest): Promise<Excerpt> {
  const range = { start: (request.start ?? 0) + slice.start, frames: slice.frames };
  // Its warnings were given when it was prepared.
  const source = await openSource(request.input, { ...request, ...range }, () => undefined);
  const pictures: Picture[] = [];
  for await (const picture of source.frames()) pictures.push(cutPicture(picture, slice.cutout));
  return { frames: pictures, playback: source.info.playback };
}

export async function viewSource(request: ViewSourceRequest): Promise<readonly Picture[]> {
  try {
    return (await readSlice(request)).frames;
  } catch (error) {
    // The slice lies past the end of a clip whose length was overestimated.
    if (error instanceof BraidError && error.field === 'start' && request.slice.start > 0) return [];
    throw error;
  }
}
