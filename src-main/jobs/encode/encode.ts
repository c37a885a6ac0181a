import { join } from 'node:path';
import {
  channelCountOf,
  needsLength,
  needsProtection,
  parseEncodeOptions,
  type EncodeSettings,
} from '../../../src-core/channel/design/settings.ts';
import { methodOf } from '../../../src-core/codec/settings.ts';
import { encodePicture } from '../../../src-core/library/encode.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { descriptionName } from '../../media/read/descriptions.ts';
import { firstFrame, openSource } from '../../media/read/open.ts';
import { checkOutputs, writeFiles } from '../../media/write/output.ts';
import type { JobContext } from '../runtime/job.ts';
import { traceOf } from '../source/trace.ts';
import { encodeClipTo, type Destination, type Written } from './clip.ts';
import type { EncodeRequest, EncodeResult } from './request.ts';

function encodeImageTo(
  { paths, force }: Destination,
  picture: Picture,
  settings: EncodeSettings,
  context: JobContext,
): Written {
  const encoding = encodePicture(picture, settings, (update) => context.progress(update));
  writeFiles(
    encoding.descriptions.map(({ bytes }, j) => ({ path: paths[j], data: bytes })),
    force,
  );
  return { ...encoding, group: 1 };
}

/** Encodes an image or a clip, and writes a description for each channel: all of them, or none. */
export async function encode(request: EncodeRequest, context: JobContext): Promise<EncodeResult> {
  const warned = new Set<string>();
  // A clip may be read twice.
  function warn(message: string): void {
    if (!warned.has(message)) context.warn(message);
    warned.add(message);
  }
  const channels = channelCountOf(request.settings);
  const trace = traceOf(request, channels, warn);
  const link = trace ? { model: 'trace', ...request.settings.link, trace: trace.records } : request.settings.link;
  const settings = parseEncodeOptions({ ...request.settings, link });
  if (settings.psnr && link && !needsProtection(settings)) {
    warn(
      'Descriptions that arrive whole or not at all need no parity, so none is added. For packet loss, choose the packet model.',
    );
  }
  context.progress({ stage: 'reading' });
  const source = await openSource(request.input, { ...request, singlePass: !needsLength(settings) }, warn);
  const { width, height, colour, playback, name } = source.info;
  const paths = Array.from({ length: channels }, (_, j) =>
    join(request.directory, descriptionName(request.name ?? name, j + 1, channels)),
  );
  checkOutputs(paths, request.force);

  const destination = { paths, force: request.force ?? false };
  const { descriptions, group, ...quality } = playback
    ? await encodeClipTo(destination, source, { width, height, colour, playback }, settings, context)
    : encodeImageTo(destination, await firstFrame(source), settings, context);
  return {
    descriptions: descriptions.map((description, j) => ({
      file: paths[j],
      ...description,
      bytes: description.bytes.length,
    })),
    ...quality,
    ...(trace && { trace: trace.summary }),
    method: methodOf(settings),
    budgeted: settings.budget !== undefined,
    group,
    source: source.info,
  };
}
