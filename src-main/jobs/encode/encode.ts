import { join } from 'node:path';
import { encodeClip, encodePicture } from '../../../src-core/codec/encode/source.ts';
import type { Encoding, ProgressListener } from '../../../src-core/codec/results.ts';
import { channelCountOf, parseEncodeOptions } from '../../../src-core/codec/settings.ts';
import { readHeader } from '../../../src-core/format/header.ts';
import type { ClipFormat, Picture } from '../../../src-core/signal/picture.ts';
import { descriptionName } from '../../media/read/descriptions.ts';
import { firstFrame, openSource } from '../../media/read/open.ts';
import { checkOutputs, writeFiles } from '../../media/write/output.ts';
import type { Source } from '../../media/source.ts';
import type { EncodeRequest, EncodeResult } from './request.ts';
import type { JobContext } from '../runtime/job.ts';

/** The encoder knows only how far it is in the group in hand. This reports how far it is in the clip. */
function encodeFrames(
  source: Source,
  format: ClipFormat,
  request: EncodeRequest,
  report: ProgressListener,
): Promise<Encoding> {
  let [groupStart, groupEnd, taken] = [0, 0, 0];
  async function* counted(): AsyncGenerator<Picture> {
    for await (const frame of source.frames()) {
      taken++;
      yield frame;
    }
  }
  return encodeClip(format, counted(), request.settings, (update) => {
    if (taken > groupEnd) [groupStart, groupEnd] = [groupEnd, taken];
    const done = groupStart + update.fraction * (groupEnd - groupStart);
    report({ ...update, fraction: done / Math.max(source.expectedFrames, taken) });
  });
}

/** Encodes an image or a clip, and writes a description for each channel: all of them, or none. */
export async function encode(request: EncodeRequest, context: JobContext): Promise<EncodeResult> {
  const settings = parseEncodeOptions(request.settings);
  context.progress({ stage: 'reading' });
  const source = await openSource(request.input, request, (message) => context.warn(message));
  const { width, height, colour, playback, name } = source.info;
  const channels = channelCountOf(settings);
  const paths = Array.from({ length: channels }, (_, j) =>
    join(request.directory, descriptionName(request.name ?? name, j + 1, channels)),
  );
  checkOutputs(paths, request.force);

  const report: ProgressListener = (update) => context.progress(update);
  const { descriptions, ...quality } = playback
    ? await encodeFrames(source, { width, height, colour, playback }, request, report)
    : encodePicture(await firstFrame(source), settings, report);
  writeFiles(
    descriptions.map(({ bytes }, j) => ({ path: paths[j], data: bytes })),
    request.force,
  );
  const { method, group } = readHeader(descriptions[0].bytes).header;
  return {
    descriptions: descriptions.map((description, j) => ({
      file: paths[j],
      ...description,
      bytes: description.bytes.length,
    })),
    ...quality,
    method,
    group,
    source: source.info,
  };
}
