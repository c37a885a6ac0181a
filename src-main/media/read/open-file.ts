/** Picks the reader for one file. sharp and FFmpeg are loaded only for a file that needs them. */
import { basename } from 'node:path';
import { BraidError } from '../../../src-core/errors.ts';
import { looksLikeDescription } from '../../../src-core/format/header.ts';
import { detect } from '../formats/detect.ts';
import { extensionOf } from '../extensions.ts';
import { naming, unreadable } from '../file-errors.ts';
import { inspectInput, type InputFile } from '../input.ts';
import { isColourless, toGrey } from '../pixels.ts';
import type { Reader } from '../readers.ts';
import { openWithSharp } from '../formats/sharp-image.ts';
import type { SourceOptions, Warn } from '../source.ts';
import { openPnm, openRaw, openY4m } from '../formats/uncompressed.ts';
import { parseY4mHeader } from '../formats/y4m.ts';

/** Raw samples can pass for text, or begin like a PNM file, by chance. Any other signature is believed. */
function mayBeRaw({ path, head }: InputFile): boolean {
  const signature = detect(head);
  if (signature.reader === 'pnm') return extensionOf(path) === 'yuv';
  return signature.reader === 'text' || (signature.reader === 'ffmpeg' && !signature.demuxer);
}

function sizeInName(path: string, warn: Warn): [number, number] {
  const match = /(\d+)[x×](\d+)/.exec(basename(path));
  if (!match) throw unreadable(path, 'raw video does not record its width and height, so they must be given', 'size');
  warn(`Going by its name, ${path} is taken for 8-bit 4:2:0 at ${match[1]}×${match[2]}.`);
  return [Number(match[1]), Number(match[2])];
}

async function openByContent(file: InputFile, warn: Warn): Promise<Reader> {
  const { path, head } = file;
  const throughFfmpeg = async (demuxer?: string): Promise<Reader> =>
    (await import('../ffmpeg/read.ts')).openWithFfmpeg(path, demuxer, warn);
  if (looksLikeDescription(head))
    throw unreadable(path, 'it is a description, not an image or a clip. Decode it first');
  const signature = detect(head);
  switch (signature.reader) {
    case 'pnm':
      return openPnm(file);
    case 'y4m': {
      const header = naming(path, () => parseY4mHeader(head));
      return header.direct ? openY4m(file, header, warn) : throughFfmpeg('yuv4mpegpipe');
    }
    case 'sharp': {
      const image = await openWithSharp(path, signature.label, warn);
      if (image.pages === 1) return image;
      if (signature.demuxer) return throughFfmpeg(signature.demuxer);
      warn(`${path} holds ${image.pages} pages or frames. Only the first is used.`);
      return image;
    }
    case 'ffmpeg':
      return throughFfmpeg(signature.demuxer);
    case 'text':
      throw unreadable(path, 'it is text, not an image or a clip');
  }
}

export async function openFile(path: string, { size }: Pick<SourceOptions, 'size'>, warn: Warn): Promise<Reader> {
  const file = inspectInput(path);
  if ((size || extensionOf(path) === 'yuv') && mayBeRaw(file)) return openRaw(file, size ?? sizeInName(path, warn));
  if (size) throw new BraidError('settings', `A size is for raw video, and ${path} records its own.`, 'size');

  const reader = await openByContent(file, warn);
  if (reader.kind === 'clip' || !reader.indexed || reader.shape.colour === 'grey') return reader;
  const colours = await reader.read();
  const picture = isColourless(colours) ? toGrey(colours) : colours;
  return { ...reader, shape: { ...reader.shape, colour: picture.colour }, read: async () => picture };
}
