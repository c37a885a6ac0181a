/** Truevision TGA. It has no signature, so FFmpeg would need its name; and FFmpeg takes a spare fourth byte for alpha. */
import { checkSize } from '../../../src-core/limits.ts';
import type { Picture, Shape } from '../../../src-core/signal/picture.ts';
import { naming, unreadable } from '../file-errors.ts';
import { readInput, type InputFile } from '../input.ts';
import { flattenRgba, TRANSPARENCY_NOTE } from '../pixels.ts';
import type { ImageReader } from '../readers.ts';
import type { Warn } from '../source.ts';

const HEADER_BYTES = 18;
const [MAPPED, TRUE_COLOUR, GREY] = [1, 2, 3];
const COLOUR_DEPTHS = [15, 16, 24, 32];
/** The most pixels in a run. */
const LONGEST_RUN = 128;

interface Header extends Shape {
  readonly type: number;
  readonly isRunLength: boolean;
  readonly bits: number;
  readonly hasAlpha: boolean;
  readonly fromRight: boolean;
  readonly fromTop: boolean;
  readonly map: { readonly at: number; readonly first: number; readonly length: number; readonly bits: number };
}

/** Nothing unless every field is one that a TGA file can have. */
export function parseTgaHeader(head: Buffer): Header | undefined {
  if (head.length <= HEADER_BYTES) return undefined;
  const [hasMap, type, bits, flags] = [head[1], head[2] & ~8, head[16], head[17]];
  const [width, height] = [head.readUInt16LE(12), head.readUInt16LE(14)];
  const map = {
    at: HEADER_BYTES + head[0],
    first: head.readUInt16LE(3),
    length: hasMap && head.readUInt16LE(5),
    bits: head[7],
  };
  const depths = { [MAPPED]: hasMap ? [8, 16] : [], [TRUE_COLOUR]: COLOUR_DEPTHS, [GREY]: [8, 16] }[type];
  const isValid = depths?.includes(bits) && (hasMap === 0 || (hasMap === 1 && COLOUR_DEPTHS.includes(map.bits)));
  if (!isValid || width * height === 0 || flags >= 64) return undefined;
  const [isRunLength, hasAlpha, fromRight, fromTop] = [head[2] & 8, flags & 15, flags & 16, flags & 32].map(Boolean);
  return {
    width,
    height,
    colour: type === GREY ? 'grey' : 'rgb',
    type,
    isRunLength,
    bits,
    hasAlpha,
    fromRight,
    fromTop,
    map,
  };
}

/** Red, green, blue and alpha, from the lowest byte up. */
function colourAt(bytes: Buffer, at: number, bits: number): number {
  if (bits > 16)
    return bytes[at + 2] | (bytes[at + 1] << 8) | (bytes[at] << 16) | ((bits > 24 ? bytes[at + 3] : 255) << 24);
  const word = bytes.readUInt16LE(at);
  const level = (shift: number): number => Math.round((((word >> shift) & 31) * 255) / 31);
  return level(10) | (level(5) << 8) | (level(0) << 16) | (word >> 15 ? 255 << 24 : 0);
}

function decodeRgba(path: string, bytes: Buffer, header: Header): Uint8Array {
  const { width, height, type, isRunLength, bits, hasAlpha, fromRight, fromTop, map } = header;
  const [step, mapStep] = [Math.ceil(bits / 8), Math.ceil(map.bits / 8)];
  function pixelAt(at: number): number {
    if (at + step > bytes.length) throw unreadable(path, 'this TGA file is cut short');
    if (type === GREY) return (bytes[at] * 0x010101) | ((step > 1 ? bytes[at + 1] : 255) << 24);
    if (type === TRUE_COLOUR) return colourAt(bytes, at, bits);
    const index = bytes.readUIntLE(at, step) - map.first;
    if (index < 0 || index >= map.length) throw unreadable(path, 'this TGA file uses a colour that its palette lacks');
    return colourAt(bytes, map.at + index * mapStep, map.bits);
  }
  const pixels = new Int32Array(width * height);
  for (let [done, at] = [0, map.at + map.length * mapStep]; done < pixels.length;) {
    const packet = isRunLength ? (bytes[at++] ?? 0) : 0;
    const repeats = packet >= LONGEST_RUN;
    for (let left = packet % LONGEST_RUN; left >= 0 && done < pixels.length; left--, done++) {
      const [x, y] = [done % width, Math.floor(done / width)];
      pixels[(fromTop ? y : height - 1 - y) * width + (fromRight ? width - 1 - x : x)] = pixelAt(at);
      if (!repeats || left === 0) at += step;
    }
  }
  // Many programs declare alpha and leave it zero.
  const isOpaque = !hasAlpha || pixels.every((pixel) => pixel >>> 24 === 0);
  return new Uint8Array((isOpaque ? pixels.map((pixel) => pixel | (255 << 24)) : pixels).buffer);
}

export function openTga({ path, size }: InputFile, header: Header, warn: Warn): ImageReader {
  const { width, height, colour, isRunLength, type } = header;
  naming(path, () => checkSize(width, height));
  if (width * height > size * (isRunLength ? LONGEST_RUN : 1)) throw unreadable(path, 'this TGA file is cut short');
  const shape = { width, height, colour };
  const read = async (): Promise<Picture> =>
    flattenRgba(decodeRgba(path, readInput(path), header), shape, () => warn(TRANSPARENCY_NOTE));
  return { kind: 'image', label: 'TGA', shape, indexed: type === MAPPED, read };
}
