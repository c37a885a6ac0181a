import { join } from 'node:path';
import type { Encoding } from '../../../src-core/channel/design/results.ts';
import {
  channelCountOf,
  needsLength,
  needsProtection,
  parseEncodeOptions,
  type EncodeSettings,
} from '../../../src-core/channel/design/settings.ts';
import { readBraidFile } from '../../../src-core/channel/packets/file.ts';
import type { ProgressListener } from '../../../src-core/codec/results.ts';
import { encodeClip, encodePicture } from '../../../src-core/library/encode.ts';
import type { ClipFormat, Picture } from '../../../src-core/signal/picture.ts';
import { descriptionName } from '../../media/read/descriptions.ts';
import { firstFrame, openSource } from '../../media/read/open.ts';
import type { Source } from '../../media/source.ts';
import { checkOutputs, writeFiles } from '../../media/write/output.ts';
import type { JobContext } from '../runtime/job.ts';
import { countFrames } from '../source/length.ts';
import { traceOf } from '../source/trace.ts';
import type { EncodeRequest, EncodeResult } from './request.ts';

/** The encoder knows only how far it is in the group in hand. This reports how far it is in the clip. */
async function encodeFrames(
  source: Source,
  format: ClipFormat,
  settings: EncodeSettings,
  context: JobContext,
): Promise<Encoding> {
  const length = needsLength(settings) ? await countFrames(source) : undefined;
  const expected = length ?? source.expectedFrames;
  let [groupStart, groupEnd, taken] = [0, 0, 0];
  async function* counted(): AsyncGenerator<Picture> {
    for await (const frame of source.frames()) {
      taken++;
      yield frame;
    }
  }
  return encodeClip({ ...format, frames: length }, counted(), settings, (update) => {
    if (taken > groupEnd) [groupStart, groupEnd] = [groupEnd, taken];
    const done = groupStart + update.fraction * (groupEnd - groupStart);
    context.progress({ ...update, fraction: expected < Infinity ? done / Math.max(expected, taken) : undefined });
  });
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

  const report: ProgressListener = (update) => context.progress(update);
  const { descriptions, ...quality } = playback
    ? await encodeFrames(source, { width, height, colour, playback }, settings, context)
    : encodePicture(await firstFrame(source), settings, report);
  writeFiles(
    descriptions.map(({ bytes }, j) => ({ path: paths[j], data: bytes })),
    request.force,
  );
  const { method, budgeted, group } = readBraidFile(descriptions[0].bytes).header;
  return {
    descriptions: descriptions.map((description, j) => ({
      file: paths[j],
      ...description,
      bytes: description.bytes.length,
    })),
    ...quality,
    ...(trace && { trace: trace.summary }),
    method,
    budgeted,
    group,
    source: source.info,
  };
}
