/** PBM, PGM and PPM, plain and binary, up to 16 bits. */
import { BraidError } from '../../../src-core/errors.ts';
import { checkSize } from '../../../src-core/limits.ts';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';
import type { StoredImage } from '../levels.ts';

export interface PnmHeader {
  readonly label: 'PBM' | 'PGM' | 'PPM';
  readonly shape: Shape;
  /** Whether the samples are written in decimal. */
  readonly plain: boolean;
  /** The value of white; for PBM, of black. */
  readonly maximum: number;
  /** Where the samples begin. */
  readonly offset: number;
}

const [LINE_FEED, RETURN, HASH, ZERO] = [10, 13, 35, 48];

function fault(message: string): BraidError {
  return new BraidError('input', message);
}

function isSpace(byte: number): boolean {
  return byte === 32 || (byte >= 9 && byte <= 13);
}

/** Reads decimal numbers among white space and comments. */
class Scanner {
  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  /** Stops on the comment's line break. */
  skipComment(): void {
    const { bytes } = this;
    if (bytes[this.at] !== HASH) return;
    while (this.at < bytes.length && bytes[this.at] !== LINE_FEED && bytes[this.at] !== RETURN) this.at++;
  }

  next(what: string, mostDigits = Infinity): number {
    const { bytes } = this;
    for (this.skipComment(); isSpace(bytes[this.at]); this.skipComment()) this.at++;
    const first = this.at;
    let value = 0;
    for (; this.at - first < mostDigits && bytes[this.at] >= ZERO && bytes[this.at] <= ZERO + 9; this.at++) {
      value = 10 * value + bytes[this.at] - ZERO;
    }
    if (this.at > first) return value;
    throw fault(
      first >= bytes.length ? `The file is cut short: ${what} is missing.` : `Expected ${what} at byte ${first}.`,
    );
  }
}

/** The fewest bytes that can hold the samples. */
function leastBytes({ label, shape, plain, maximum }: PnmHeader): number {
  if (label === 'PBM') return (plain ? shape.width : Math.ceil(shape.width / 8)) * shape.height;
  return plain ? 2 * sampleCount(shape) - 1 : sampleCount(shape) * (maximum > 255 ? 2 : 1);
}

/** Reads the header from a file's first bytes, and checks that a file of `size` bytes can hold what it claims. */
export function parsePnmHeader(bytes: Uint8Array, size = bytes.length): PnmHeader {
  const type = bytes[1] - ZERO;
  if (bytes[0] !== 0x50 || !(type >= 1 && type <= 6)) throw fault('This is not a PBM, PGM or PPM file.');
  const label = (['PBM', 'PGM', 'PPM'] as const)[(type - 1) % 3];
  const scanner = new Scanner(bytes, 2);
  const [width, height] = [scanner.next('the width'), scanner.next('the height')];
  checkSize(width, height);
  const maximum = label === 'PBM' ? 1 : scanner.next('the maximum value');
  if (maximum < 1 || maximum > 65535) throw fault(`The maximum value must be from 1 to 65535, not ${maximum}.`);

  scanner.skipComment();
  const shape = { width, height, colour: label === 'PPM' ? 'rgb' : 'grey' } as const;
  const header = { label, shape, plain: type <= 3, maximum, offset: scanner.at + 1 };
  const spare = size - header.offset - leastBytes(header);
  if (spare < 0) throw fault(`The file is cut short: it is too small for ${width}×${height} pixels.`);
  if (!isSpace(bytes[scanner.at])) throw fault(`Expected a line break at byte ${scanner.at}.`);
  // One byte should end the header, but Windows programs write two. The file's length tells which it was.
  const endsInTwo = spare > 0 && bytes[scanner.at] === RETURN && bytes[header.offset] === LINE_FEED;
  return endsInTwo ? { ...header, offset: header.offset + 1 } : header;
}

/** A function that gives the stored value of each sample, when called for them in order. */
function sampleReader(bytes: Uint8Array, { label, shape, plain, maximum, offset }: PnmHeader): (i: number) => number {
  if (plain) {
    const scanner = new Scanner(bytes, offset);
    return () => scanner.next('a sample', label === 'PBM' ? 1 : Infinity);
  }
  if (label === 'PBM') {
    const rowBytes = Math.ceil(shape.width / 8);
    return (i) => {
      const x = i % shape.width;
      return (bytes[offset + ((i - x) / shape.width) * rowBytes + (x >> 3)] >> (7 - (x & 7))) & 1;
    };
  }
  return maximum > 255 ? (i) => (bytes[offset + 2 * i] << 8) | bytes[offset + 2 * i + 1] : (i) => bytes[offset + i];
}

/** The samples of a binary 8-bit file are a view of `bytes`. */
export function decodePnm(bytes: Uint8Array): Picture {
  const header = parsePnmHeader(bytes);
  const { label, shape, plain, maximum, offset } = header;
  const count = sampleCount(shape);
  if (!plain && maximum === 255)
    return { ...shape, samples: new Uint8Array(bytes.buffer, bytes.byteOffset + offset, count) };

  const levels = Uint8Array.from({ length: maximum + 1 }, (_, value) => Math.round((255 * value) / maximum));
  if (label === 'PBM') levels.reverse();
  const stored = sampleReader(bytes, header);
  const samples = new Uint8Array(count);
  for (let i = 0; i < count; i++) {
    const value = stored(i);
    if (value > maximum) throw fault(`A sample of ${value} is above the file's maximum value, ${maximum}.`);
    samples[i] = levels[value];
  }
  return { ...shape, samples };
}

/** The samples of a file of more than 8 bits, as they are stored. */
export function decodeDeepPnm(bytes: Uint8Array): StoredImage {
  const header = parsePnmHeader(bytes);
  const stored = sampleReader(bytes, header);
  const samples = new Uint16Array(sampleCount(header.shape)).map((_, i) => stored(i));
  return { ...header.shape, samples, bands: header.label === 'PPM' ? 3 : 1 };
}

/** The parts of a binary PGM or PPM file. */
export function encodePnm({ width, height, colour, samples }: Picture): Uint8Array[] {
  return [Buffer.from(`${colour === 'rgb' ? 'P6' : 'P5'}\n${width} ${height}\n255\n`), samples];
}
