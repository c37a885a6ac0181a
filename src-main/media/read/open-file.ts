/** Picks the reader for one file. sharp and FFmpeg are loaded only for a file that needs them. */
import { BraidError } from '../../../src-core/errors.ts';
import { looksLikeDescription } from '../../../src-core/format/header.ts';
import { detect } from '../formats/detect.ts';
import { extensionOf } from '../extensions.ts';
import { inputName, naming, unreadable } from '../file-errors.ts';
import { inspectInput, inspectStream, readStart, type InputFile } from '../input.ts';
import { isColourless, toGrey } from '../pixels.ts';
import type { Reader } from '../readers.ts';
import { openWithSharp } from '../formats/sharp-image.ts';
import type { SourceOptions, Warn } from '../source.ts';
import { openPnm, openY4m } from '../formats/uncompressed.ts';
import { isMotionJpeg } from '../formats/motion-jpeg.ts';
import { openTga, parseTgaHeader } from '../formats/tga.ts';
import { cameraRaw } from '../formats/tiff.ts';
import { openRaw } from '../formats/raw.ts';
import { RAW_EXTENSIONS } from '../formats/raw-name.ts';
import { parseY4mHeader } from '../formats/y4m.ts';

/** Enough for the first frame of any Motion JPEG, and the head of its second. */
const TWO_FRAMES_BYTES = 1 << 25;

/** Raw samples can pass for text, or begin like a PNM file, by chance. Any other signature is believed. */
function mayBeRaw({ path, head }: InputFile): boolean {
  const signature = detect(head);
  if (signature.reader === 'pnm') return RAW_EXTENSIONS.includes(extensionOf(path));
  return signature.reader === 'text' || (signature.reader === 'ffmpeg' && !signature.demuxer);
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
      return header.stored ? openY4m(file, header, header.stored, warn) : throughFfmpeg('yuv4mpegpipe');
    }
    case 'heic':
      return (await import('../formats/heic.ts')).openHeic(path, warn);
    case 'cameraRaw':
      throw cameraRaw(path);
    case 'sharp': {
      if (signature.label === 'JPEG' && isMotionJpeg(readStart(file, TWO_FRAMES_BYTES))) return throughFfmpeg('mjpeg');
      const image = await openWithSharp(path, signature.label, warn);
      if (image.pages === 1) return image;
      if (signature.demuxer) return throughFfmpeg(signature.demuxer);
      warn(`${path} holds ${image.pages} pages or frames. Only the first is used.`);
      return image;
    }
    case 'ffmpeg': {
      const tga = signature.demuxer ? undefined : parseTgaHeader(head);
      return tga ? openTga(file, tga, warn) : throughFfmpeg(signature.demuxer);
    }
    case 'text':
      throw unreadable(path, 'it is text, not an image or a clip');
  }
}

function isRaw(file: InputFile, { size, pixelFormat }: SourceOptions): boolean {
  const field = size ? 'size' : pixelFormat && 'pixelFormat';
  if (mayBeRaw(file)) return field !== undefined || RAW_EXTENSIONS.includes(extensionOf(file.path));
  if (!field) return false;
  const message = `A ${size ? 'size' : 'pixel format'} is for raw video, and ${inputName(file.path)} records its own.`;
  throw new BraidError('settings', message, field);
}

/** Standard input as a clip that is read as it comes, if it is uncompressed video. Nothing else can do without seeking. */
export function openStream(options: SourceOptions, warn: Warn): Reader | undefined {
  const file = inspectStream();
  if (isRaw(file, options)) return openRaw(file, options, warn);
  const header = detect(file.head).reader === 'y4m' ? naming(file.path, () => parseY4mHeader(file.head)) : undefined;
  return header?.stored && openY4m(file, header, header.stored, warn);
}

/** An image is to be read with `readLevelled`. */
export async function openFile(path: string, options: SourceOptions, warn: Warn): Promise<Reader> {
  const file = inspectInput(path);
  if (isRaw(file, options)) return openRaw(file, options, warn);

  const reader = await openByContent(file, warn);
  if (reader.kind === 'clip' || !reader.indexed || reader.shape.colour === 'grey') return reader;
  const colours = await reader.read();
  const picture = isColourless(colours) ? toGrey(colours) : colours;
  return { ...reader, shape: { ...reader.shape, colour: picture.colour }, read: async () => picture };
}
