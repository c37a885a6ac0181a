/** Raw video, which has no header: the options and the file's name say what it is. */
import { basename } from 'node:path';
import { BraidError } from '../../../src-core/errors.ts';
import { checkSize } from '../../../src-core/limits.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { naming, unreadable } from '../file-errors.ts';
import { withReader, type InputFile } from '../input.ts';
import { formatRate } from '../ratio.ts';
import { conversionNote, DEFAULT_PLAYBACK, type ClipReader } from '../readers.ts';
import type { SourceOptions, Warn } from '../source.ts';
import {
  codedShape,
  frameBytesOf,
  isFinerThanCoded,
  parsePixelFormat,
  pixelFormatInWords,
  toCodedFrame,
} from './pixel-format.ts';
import type { PixelFormat } from './pixel-format.ts';
import { hintsIn, type NameHints } from './raw-name.ts';

const USUAL: PixelFormat = { sampling: '420', depth: 8, packing: 'planar' };
const COMMON_FORMATS = ['yuv420p', 'yuv422p', 'yuv444p', 'gray'];

/** Words of 10 to 14 bits, read as bytes, show as noise in every other byte and small values between. */
function holdsWords(head: Buffer): boolean {
  const [lows, highs] = [0, 1].map((place) => head.filter((_, index) => index % 2 === place));
  const isNoise = new Set(lows).size > 16 && lows.filter((byte) => byte >= 128).length > lows.length / 8;
  return isNoise && highs.every((byte) => byte < 64);
}

/** Whether the first samples are all darker than video's black, as those of a lesser depth would be. */
function seemsShallower(head: Buffer, { depth, bigEndian }: PixelFormat): boolean {
  const highs = head.filter((_, index) => index % 2 === (bigEndian ? 0 : 1));
  return depth > 12 && highs.some(Boolean) && highs.every((byte) => byte < 2 ** (depth - 12));
}

function formatOf(
  { path, head }: InputFile,
  given: string | undefined,
  { layout = USUAL, depth }: NameHints,
): PixelFormat {
  if (given !== undefined) {
    const format = parsePixelFormat(given);
    if (format) return format;
    const choices =
      'yuv420p, yuv422p, yuv444p or gray, with a depth as in yuv420p10le; or nv12, nv21, p010le, yuyv422 or uyvy422';
    throw new BraidError(
      'settings',
      `"${given}" is not a pixel format that Braid reads. Choose ${choices}.`,
      'pixelFormat',
    );
  }
  if (layout.depth > 8) return layout;
  if (depth !== undefined && depth > 8) return { ...layout, depth };
  if (!holdsWords(head)) return layout;
  throw unreadable(
    path,
    'its samples seem to have more than 8 bits. Give its pixel format, such as yuv420p10le',
    'pixelFormat',
  );
}

function misfit(
  { path, size: bytes }: InputFile,
  size: { width: number; height: number },
  format: PixelFormat,
): BraidError {
  const fitting = COMMON_FORMATS.filter((name) => bytes % frameBytesOf(size, parsePixelFormat(name) ?? USUAL) === 0);
  const frames = `${size.width}×${size.height} frames in ${pixelFormatInWords(format)}`;
  const advice = `Check the size${fitting.length > 0 ? `, or the pixel format: ${fitting.join(' or ')} would fit` : ''}`;
  return unreadable(path, `its ${bytes} bytes are not a whole number of ${frames}. ${advice}`, 'size');
}

export function openRaw(file: InputFile, options: SourceOptions, warn: Warn): ClipReader {
  const { path } = file;
  const hints = hintsIn(basename(path));
  const [width, height] = options.size ?? hints.size ?? [];
  if (width === undefined || height === undefined) {
    throw unreadable(path, 'raw video does not record its width and height, so they must be given', 'size');
  }
  naming(path, () => checkSize(width, height));
  const format = formatOf(file, options.pixelFormat, hints);
  const shape = codedShape({ width, height }, format);
  const frameBytes = frameBytesOf(shape, format);
  const isStream = file.size === Infinity;
  if (!isStream && file.size % frameBytes !== 0) throw misfit(file, shape, format);

  const namedRate = options.frameRate ? undefined : hints.frameRate;
  if (!options.size || namedRate || (!options.pixelFormat && (hints.layout || hints.depth))) {
    const rate = namedRate ? `, ${formatRate(namedRate)} frames a second` : '';
    warn(`Going by its name, ${path} is taken for ${pixelFormatInWords(format)} at ${width}×${height}${rate}.`);
  }
  if (seemsShallower(file.head, format))
    warn(`${path} seems to use fewer than ${format.depth} bits, and will be dark.`);
  if (isFinerThanCoded(format)) warn(conversionNote(path, pixelFormatInWords(format)));

  const read = (start: number): AsyncIterable<Picture> =>
    withReader(file, async function* (readAt) {
      for (let frame = start; frame * frameBytes < file.size; frame++) {
        const bytes = await readAt(frame * frameBytes, frameBytes);
        if (bytes.length < frameBytes) {
          if (!isStream) throw unreadable(path, 'it grew shorter while it was being read');
          if (bytes.length > 0) warn(`${path} is cut short in frame ${frame}, which is left out.`);
          return;
        }
        yield naming(path, () => toCodedFrame(bytes, shape, format));
      }
    });
  const playback = {
    ...DEFAULT_PLAYBACK,
    frameRate: hints.frameRate ?? DEFAULT_PLAYBACK.frameRate,
    matrix: hints.matrix ?? DEFAULT_PLAYBACK.matrix,
    ...((format.fullRange || shape.colour === 'grey') && { range: 'full' as const }),
    ...(format.sampling === '422' && { chromaSiting: 'left' as const }),
  };
  return {
    kind: 'clip',
    label: 'raw YUV',
    shape: { ...shape, playback },
    frames: file.size / frameBytes,
    estimated: isStream,
    read,
  };
}
