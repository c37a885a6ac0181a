import { receive } from '../../../src-core/codec/decode/decoder.ts';
import { readDescription } from '../../../src-core/format/read.ts';
import { wholeOf } from '../../../src-core/view/cutout.ts';
import { decodeSlice } from '../../../src-core/view/decode-cutout.ts';
import type { SideCutout } from '../../../src-core/view/side-cutout.ts';
import { encodeExcerpt } from '../source/excerpt.ts';
import type { JobContext } from '../runtime/job.ts';
import type { PreviewRequest } from './request.ts';
import { readSlice } from './source.ts';

/** Encodes one slice of a source as if it were all of it, and decodes it again. */
export async function preview(request: PreviewRequest, context: JobContext): Promise<SideCutout> {
  context.progress({ stage: 'previewing' });
  const excerpt = await readSlice(request);
  const frames = excerpt.frames.length;
  const { descriptions } = await encodeExcerpt(excerpt, { ...request.settings, group: frames });
  const reception = receive(descriptions.map(({ bytes }) => readDescription(bytes)));
  return decodeSlice(reception, { cutout: { ...wholeOf(reception.header), reduction: 1 }, start: 0, frames });
}
