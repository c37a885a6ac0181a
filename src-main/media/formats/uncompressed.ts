/** Readers of the files that Braid reads by itself: PNM images, and Y4M and raw clips. */
import { open } from 'node:fs/promises';
import { checkSize } from '../../../src-core/limits.ts';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';
import { fileError, naming, unreadable } from '../file-errors.ts';
import { readInput, type InputFile } from '../input.ts';
import { decodePnm, parsePnmHeader } from './pnm.ts';
import { DEFAULT_PLAYBACK, type ClipReader, type ImageReader } from '../readers.ts';
import type { Warn } from '../source.ts';
import { locationOf } from '../standard-streams.ts';
import { FRAME_MARKER, frameHeaderLength, LONGEST_HEADER, type Y4mHeader } from './y4m.ts';

export function openPnm({ path, head, size }: InputFile): ImageReader {
  const { label, shape } = naming(path, () => parsePnmHeader(head, size));
  const read = async (): Promise<Picture> => {
    const bytes = readInput(path);
    return naming(path, () => decodePnm(bytes));
  };
  return { kind: 'image', label, shape, read };
}

/** Gives the bytes at a position in a file: fewer than asked for at its end. */
type ReadAt = (position: number, length: number) => Promise<Buffer>;

/** Reads a frame from each position that `positions` finds. */
async function* framesAt(
  path: string,
  { width, height, colour }: Shape,
  positions: (readAt: ReadAt) => AsyncIterable<number>,
): AsyncGenerator<Picture> {
  const length = sampleCount({ width, height, colour });
  let file;
  try {
    const handle = (file = await open(locationOf(path)));
    const readAt: ReadAt = async (position, count) => {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafeSlow(count), 0, count, position);
      return buffer.subarray(0, bytesRead);
    };
    for await (const position of positions(readAt)) {
      const bytes = await readAt(position, length);
      if (bytes.length < length) throw unreadable(path, 'it grew shorter while it was being read');
      yield { width, height, colour, samples: new Uint8Array(bytes.buffer) };
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  } finally {
    await file?.close();
  }
}

export function openY4m({ path, size }: InputFile, { format, length }: Y4mHeader, warn: Warn): ClipReader {
  const frameBytes = sampleCount(format);
  // Exact unless the file is cut or its frames carry parameters.
  const frames = (size - length) / (FRAME_MARKER.length + frameBytes);
  if (frames < 1) throw unreadable(path, 'it is cut short before the end of its first frame');

  async function* positions(start: number, readAt: ReadAt): AsyncGenerator<number> {
    for (let frame = 0, at = length; at < size; frame++, at += frameBytes) {
      const marker = frameHeaderLength(await readAt(at, LONGEST_HEADER));
      if (at + (marker ?? FRAME_MARKER.length) + frameBytes > size) {
        return warn(`${path} is cut short in frame ${frame}, which is left out.`);
      }
      if (!marker) throw unreadable(path, `it is damaged where frame ${frame} should begin`);
      at += marker;
      if (frame >= start) yield at;
    }
  }
  return {
    kind: 'clip',
    label: 'Y4M',
    shape: format,
    frames: Math.floor(frames),
    estimated: !Number.isInteger(frames),
    read: (start) => framesAt(path, format, (readAt) => positions(start, readAt)),
  };
}

export function openRaw({ path, size }: InputFile, [width, height]: readonly [number, number]): ClipReader {
  naming(path, () => checkSize(width, height));
  const shape = { width, height, colour: 'ycbcr420', playback: DEFAULT_PLAYBACK } as const;
  const frameBytes = sampleCount(shape);
  if (size % frameBytes !== 0) {
    const reason = `its ${size} bytes are not a whole number of ${width}×${height} frames in 8-bit 4:2:0. Check the size`;
    throw unreadable(path, reason, 'size');
  }
  async function* positions(start: number): AsyncGenerator<number> {
    for (let at = start * frameBytes; at < size; at += frameBytes) yield at;
  }
  const read = (start: number): AsyncIterable<Picture> => framesAt(path, shape, () => positions(start));
  return { kind: 'clip', label: 'raw YUV', shape, frames: size / frameBytes, estimated: false, read };
}
