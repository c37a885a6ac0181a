/** Readers of PNM images and Y4M clips, which Braid reads by itself. */
import type { Picture } from '../../../src-core/signal/picture.ts';
import { naming, unreadable } from '../file-errors.ts';
import { readInput, withReader, type InputFile, type ReadAt } from '../input.ts';
import { SIXTEEN_BITS } from '../levels.ts';
import { conversionNote, type ClipReader, type ImageReader } from '../readers.ts';
import type { Warn } from '../source.ts';
import { frameBytesOf, isFinerThanCoded, pixelFormatInWords, toCodedFrame, type PixelFormat } from './pixel-format.ts';
import { decodeDeepPnm, decodePnm, parsePnmHeader } from './pnm.ts';
import { FRAME_MARKER, LONGEST_HEADER, parseFrameHeader, type Y4mHeader } from './y4m.ts';

export function openPnm({ path, head, size }: InputFile): ImageReader {
  const { label, shape, maximum } = naming(path, () => parsePnmHeader(head, size));
  const reading =
    <Result>(decode: (bytes: Uint8Array) => Result) =>
    async (): Promise<Result> => {
      const bytes = readInput(path);
      return naming(path, () => decode(bytes));
    };
  const deep = { scale: maximum === SIXTEEN_BITS[1] ? 'sixteenBits' : 'stated', read: reading(decodeDeepPnm) } as const;
  return { kind: 'image', label, shape, read: reading(decodePnm), deep: maximum > 255 ? deep : undefined };
}

export function openY4m(file: InputFile, { format, length }: Y4mHeader, stored: PixelFormat, warn: Warn): ClipReader {
  const { path } = file;
  const frameBytes = frameBytesOf(format, stored);
  // Exact unless the file is cut or its frames carry parameters.
  const frames = (file.size - length) / (FRAME_MARKER.length + frameBytes);
  if (frames < 1) throw unreadable(path, 'it is cut short before the end of its first frame');
  if (isFinerThanCoded(stored)) warn(conversionNote(path, pixelFormatInWords(stored)));

  async function* framesFrom(start: number, readAt: ReadAt): AsyncGenerator<Picture> {
    for (let frame = 0, at = length; ; frame++, at += frameBytes) {
      const next = await readAt(at, LONGEST_HEADER);
      if (next.length === 0) return;
      const header = parseFrameHeader(next);
      at += header?.length ?? FRAME_MARKER.length;
      // Of a frame that is passed over, the last byte shows that it is whole.
      const wanted = frame < start ? 1 : frameBytes;
      const bytes = await readAt(at + frameBytes - wanted, wanted);
      if (bytes.length < wanted) return warn(`${path} is cut short in frame ${frame}, which is left out.`);
      if (!header) throw unreadable(path, `it is damaged where frame ${frame} should begin`);
      if (frame < start) continue;
      if (header.interlaced) warn(`${path} has interlaced frames among its others. They are coded as they are stored.`);
      yield naming(path, () => toCodedFrame(bytes, format, stored));
    }
  }
  return {
    kind: 'clip',
    label: 'Y4M',
    shape: format,
    frames: Math.floor(frames),
    estimated: !Number.isInteger(frames),
    read: (start) => withReader(file, (readAt) => framesFrom(start, readAt)),
  };
}
