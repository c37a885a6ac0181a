import { join } from 'node:path';
import type { Picture } from '../../src-core/signal/picture.ts';
import { cutPicture } from '../../src-core/view/cutout.ts';
import { openSource } from '../media/open.ts';
import type { SourceInfo } from '../media/source.ts';
import { writeImage } from '../media/write.ts';
import type { Excerpt } from './excerpt.ts';
import type { JobContext } from './job.ts';
import type { PrepareRequest, ViewSourceRequest } from './view-request.ts';

/**
 * Checks that a source can be read. An image is copied to a PNM file, which the many encodes and views that follow
 * read without decoding it again.
 */
export async function prepare(
  { source: request, directory }: PrepareRequest,
  context: JobContext,
): Promise<SourceInfo> {
  context.progress({ stage: 'opening' });
  const source = await openSource(request.input, { ...request, frames: 1 }, (message) => context.warn(message));
  for await (const picture of source.frames()) {
    if (!source.info.playback) await writeImage(join(directory, `${source.info.name}.pnm`), picture);
  }
  return source.info;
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
  return (await readSlice(request)).frames;
}
