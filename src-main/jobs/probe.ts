import { BraidError } from '../../src-core/errors.ts';
import { sampleCount, type Picture } from '../../src-core/signal/picture.ts';
import { openSource } from '../media/open.ts';
import type { JobContext } from './job.ts';
import type { FramesResult, ProbeRequest, ProbeResult } from './probe-request.ts';

/** The most samples that one request for frames may bring; above the largest image. */
const MOST_SAMPLES = 1e9;

/** What an image or a clip is, from its headers. */
export async function probe(request: ProbeRequest, context: JobContext): Promise<ProbeResult> {
  return (await openSource(request.input, request, (message) => context.warn(message))).info;
}

/** A source's pictures, for display. */
export async function frames(request: ProbeRequest, context: JobContext): Promise<FramesResult> {
  const source = await openSource(request.input, request, (message) => context.warn(message));
  const { info, expectedFrames: expected } = source;
  const pictures: Picture[] = [];
  for await (const picture of source.frames()) {
    if (Math.max(expected, pictures.push(picture)) * sampleCount(info) > MOST_SAMPLES) {
      throw new BraidError('limit', 'That many frames do not fit in memory at once. Choose a shorter range.', 'frames');
    }
    context.progress({ stage: 'reading', fraction: Math.min(1, pictures.length / expected) });
  }
  return { info, frames: pictures };
}
