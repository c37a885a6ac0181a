import { existsSync, statSync } from 'node:fs';
import { parse } from 'node:path';
import { BraidError } from '../../../src-core/errors.ts';
import { checkSize } from '../../../src-core/limits.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { reframed } from '../../../src-core/signal/reframe.ts';
import { inputName, naming, STANDARD_STREAM, unreadable } from '../file-errors.ts';
import { filesInFolder, filesLike, isPattern, type NumberedFiles } from '../numbering.ts';
import { checkRangeApplies, readLevelled } from './deep.ts';
import { openFile, openStream } from './open-file.ts';
import { toGrey } from '../pixels.ts';
import type { ClipReader, ImageReader, Reader } from '../readers.ts';
import { resample } from '../resample.ts';
import { openSequence } from './sequence.ts';
import type { Source, SourceOptions, Warn } from '../source.ts';

function onceEach(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) warn(message.replace(/^- /, 'Standard input '));
    said.add(message);
  };
}

/** A file that exists is never taken for a pattern. */
function sequenceAt(path: string, { sequence }: SourceOptions): NumberedFiles | undefined {
  if (path === STANDARD_STREAM) return undefined;
  if (!existsSync(path)) return isPattern(path) ? filesLike(path) : undefined;
  if (statSync(path).isDirectory()) return filesInFolder(path);
  return sequence ? filesLike(path) : undefined;
}

function imageSource(path: string, name: string, image: ImageReader, { gray, start }: SourceOptions): Source {
  if (start)
    throw new BraidError('settings', `${inputName(path)} is a single image, so it has no frame ${start}.`, 'start');
  const colour = gray ? 'grey' : image.shape.colour;
  return {
    info: { ...image.shape, colour, name, format: image.label, frames: 1, estimated: false },
    expectedFrames: 1,
    async *frames() {
      const picture = await image.read();
      yield gray ? toGrey(picture) : picture;
    },
  };
}

function clipSource(path: string, name: string, clip: ClipReader, options: SourceOptions): Source {
  const { gray, start = 0, frames: wanted = Infinity, frameRate = clip.shape.playback.frameRate } = options;
  const { shape, frames, estimated } = clip;
  const isStream = frames === Infinity;
  const pastTheEnd = (): BraidError => {
    const length = isStream ? '' : `: it has ${estimated ? 'about ' : ''}${frames} frames, counted from 0`;
    return new BraidError('settings', `${inputName(path)} has no frame ${start}${length}.`, 'start');
  };
  if (start >= frames && !estimated) throw pastTheEnd();
  const expectedFrames = Math.max(1, Math.min(wanted, frames - start));
  naming(path, () => checkSize(shape.width, shape.height, isStream ? 1 : expectedFrames));

  const colour = gray ? 'grey' : shape.colour;
  const playback = { ...shape.playback, frameRate };
  const info = { ...shape, colour, playback, name, format: clip.label, frames: isStream ? 0 : frames, estimated };
  return {
    info,
    expectedFrames,
    async *frames() {
      let count = 0;
      for await (const frame of clip.read(start)) {
        if (isStream) info.frames = start + count + 1;
        yield gray ? toGrey(frame) : frame;
        if (++count === wanted) return;
      }
      if (count === 0) throw start > 0 ? pastTheEnd() : unreadable(path, 'it holds no frames');
    },
  };
}

async function openLevelled(path: string, options: SourceOptions, warn: Warn): Promise<Reader> {
  const reader = await openFile(path, options, warn);
  checkRangeApplies(path, reader, options.range);
  return reader.kind === 'clip' ? reader : { ...reader, read: () => readLevelled(path, reader, options.range, warn) };
}

function reframedReader(reader: Reader, options: SourceOptions): Reader {
  if (!options.crop && !options.scale) return reader;
  const framing = reframed(reader.shape, reader.kind === 'clip' ? reader.shape.playback.rotation : 0, options);
  const size = { width: framing.width, height: framing.height };
  if (reader.kind === 'image') {
    return { ...reader, shape: { ...reader.shape, ...size }, read: async () => resample(await reader.read(), framing) };
  }
  return {
    ...reader,
    shape: { ...reader.shape, ...size },
    async *read(start) {
      for await (const frame of reader.read(start)) yield resample(frame, framing, reader.shape.playback.chromaSiting);
    },
  };
}

/**
 * Opens an image, a clip or a sequence, whatever its format, and refuses one beyond the limits from its header. `-` is
 * standard input. A caller that opens it once and reads its frames once says `singlePass`, so that uncompressed video
 * is taken as it comes instead of being stored first.
 */
export async function openSource(
  path: string,
  options: SourceOptions & { readonly singlePass?: boolean },
  onWarning: Warn,
): Promise<Source> {
  const warn = onceEach(onWarning);
  const files = sequenceAt(path, options);
  const isPiped = path === STANDARD_STREAM;
  const stream = isPiped && options.singlePass ? openStream(options, warn) : undefined;
  const whole =
    stream ?? (files ? await openSequence(files, options.range, warn) : await openLevelled(path, options, warn));
  const reader = naming(path, () => reframedReader(whole, options));
  const name = files?.name ?? (isPiped ? 'stdin' : parse(path).name);
  return reader.kind === 'image' ? imageSource(path, name, reader, options) : clipSource(path, name, reader, options);
}

export async function firstFrame(source: Source): Promise<Picture> {
  for await (const picture of source.frames()) return picture;
  throw new Error('A source gives a frame or fails.');
}

/** A still image, in grey or RGB. */
export async function readImage(
  path: string,
  { gray, range }: Pick<SourceOptions, 'gray' | 'range'>,
  warn: Warn,
): Promise<Picture> {
  const reader = await openLevelled(path, { range }, warn);
  if (reader.kind === 'clip') throw unreadable(path, 'it is a clip, and an image is needed here');
  const picture = await reader.read();
  return gray ? toGrey(picture) : picture;
}
