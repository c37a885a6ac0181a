/** The tags of TIFF and BigTIFF that sharp does not report, and without which it misreads some files. */
import { unreadable } from '../file-errors.ts';

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  orientation: 274,
  bands: 277,
  stripBytes: 279,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  subDirectories: 330,
  extraSamples: 338,
  sampleFormat: 339,
  profile: 34675,
  noData: 42113,
  dngVersion: 50706,
} as const;
type Tag = keyof typeof TAGS;

/** Bytes in a value of each type that holds whole numbers or text. */
const TYPE_BYTES: Readonly<Record<number, number>> = { 1: 1, 2: 1, 3: 2, 4: 4, 7: 1, 13: 4, 16: 8, 18: 8 };
const [UNSIGNED, SIGNED, FLOATING] = [1, 2, 3];
const [OLD_JPEG, SENSOR_DATA] = [6, [32803, 34892]];
const MOST_READ = 64;

/** An image file directory. Reading beyond the file throws a `RangeError`. */
class Directory {
  private readonly view: DataView;
  private readonly little: boolean;
  /** Bytes in an offset. */
  private readonly wide: number;
  private readonly entries = new Map<number, number>();
  readonly next: number;

  /** Without `at`, the file's first. */
  constructor(bytes: Buffer, at?: number) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.little = bytes[0] === 0x49;
    this.wide = this.number(2, 2) === 43 ? 8 : 4;
    const countBytes = this.wide === 8 ? 8 : 2;
    let entry = at ?? this.number(this.wide, this.wide);
    const count = this.number(entry, countBytes);
    entry += countBytes;
    for (let i = 0; i < count; i++, entry += 4 + 2 * this.wide) this.entries.set(this.number(entry, 2), entry);
    this.next = entry + this.wide <= bytes.length ? this.number(entry, this.wide) : 0;
  }

  values(tag: Tag): number[] {
    return this.places(tag).map(([at, size]) => this.number(at, size));
  }

  value(tag: Tag, otherwise = 1): number {
    return this.values(tag).at(0) ?? otherwise;
  }

  change(tag: Tag, to: (value: number) => number): void {
    for (const [at, size] of this.places(tag)) {
      const value = to(this.number(at, size));
      if (size === 2) this.view.setUint16(at, value, this.little);
      else if (size === 4) this.view.setUint32(at, value, this.little);
      else if (size === 8) this.view.setBigUint64(at, BigInt(value), this.little);
    }
  }

  private places(tag: Tag): [at: number, size: number][] {
    const entry = this.entries.get(TAGS[tag]);
    const size = entry && TYPE_BYTES[this.number(entry + 2, 2)];
    if (!entry || !size) return [];
    const [count, field] = [this.number(entry + 4, this.wide), entry + 4 + this.wide];
    const start = count * size > this.wide ? this.number(field, this.wide) : field;
    return Array.from({ length: Math.min(count, MOST_READ) }, (_, i) => [start + i * size, size]);
  }

  private number(at: number, size: number): number {
    const { view, little } = this;
    if (size === 8) return Number(view.getBigUint64(at, little));
    return size === 4 ? view.getUint32(at, little) : size === 2 ? view.getUint16(at, little) : view.getUint8(at);
  }
}

/** The sample types that sharp would spoil or refuse. It is given them as unsigned whole numbers. */
export type Disguise = 'int16' | 'float16' | 'float64' | 'float64BigEndian';

export interface TiffLayout {
  /** The first page that is no thumbnail. */
  readonly page: number;
  /** The bands beyond the colours, as whether each is alpha. */
  readonly extras: readonly boolean[];
  readonly isGrey: boolean;
  readonly whiteIsZero: boolean;
  /** The value that GDAL writes where it has no data. */
  readonly noData?: number;
  readonly disguise?: Disguise;
}

export function cameraRaw(path: string): Error {
  return unreadable(path, 'it is camera raw. Develop it first, and export it as TIFF, PNG or JPEG');
}

/** Relabels the samples in the file's own bytes. A 64-bit one passes as two of 32, in an image twice as wide. */
function disguise(path: string, bytes: Buffer, page: Directory): Disguise | undefined {
  const [bits, format, bands] = [page.value('bits'), page.value('sampleFormat'), page.value('bands')];
  if (bits === 16 && format !== UNSIGNED) {
    page.change('sampleFormat', () => UNSIGNED);
    return format === SIGNED ? 'int16' : 'float16';
  }
  if (bits !== 64) return undefined;
  const isInOrder = bands === 1 || (page.value('photometric') === 2 && page.value('planarConfiguration') === 1);
  if (format !== FLOATING || !isInOrder || page.value('predictor') > 1 || page.value('orientation') > 1) {
    throw unreadable(
      path,
      'its 64-bit samples are stored in a way that Braid does not read. Save it with 32 bits first',
    );
  }
  page.change('sampleFormat', () => UNSIGNED);
  page.change('bits', () => 32);
  for (const tag of ['width', 'tileWidth'] as const) page.change(tag, (pixels) => 2 * pixels);
  return bytes[0] === 0x49 ? 'float64' : 'float64BigEndian';
}

function layoutOf(path: string, bytes: Buffer): TiffLayout {
  const pages = [new Directory(bytes)];
  const isThumbnail = (directory: Directory): boolean => directory.value('subfileType', 0) % 2 === 1;
  for (let last = pages[0]; isThumbnail(last) && last.next > 0 && pages.length < MOST_READ; pages.push(last)) {
    last = new Directory(bytes, last.next);
  }
  const [first, page] = [pages[0], pages[pages.length - 1]];
  const below = first.values('subDirectories').map((at) => new Directory(bytes, at));
  const holdsSensorData = [...pages, ...below].some((each) => SENSOR_DATA.includes(each.value('photometric')));
  if (holdsSensorData || first.values('dngVersion').length > 0 || (isThumbnail(page) && below.length > 0))
    throw cameraRaw(path);
  if (page.value('compression') === OLD_JPEG) {
    throw unreadable(
      path,
      'it is a TIFF with old-style JPEG compression, which Braid does not read. Save it again first',
    );
  }

  const photometric = page.value('photometric');
  const colours = { 0: 1, 1: 1, 3: 1, 5: 4 }[photometric] ?? 3;
  const kinds = page.values('extraSamples');
  const noData = String.fromCharCode(...page.values('noData'));
  return {
    page: isThumbnail(page) ? 0 : pages.length - 1,
    extras: Array.from(
      { length: Math.min(page.value('bands') - colours, MOST_READ) },
      (_, i) => kinds[i] === 1 || kinds[i] === 2,
    ),
    isGrey: photometric <= 1,
    whiteIsZero: photometric === 0,
    noData: noData ? parseFloat(noData) : undefined,
    disguise: disguise(path, bytes, page),
  };
}

/** Refuses camera raw, which looks like a TIFF of its thumbnail. It may change `bytes`: see `Disguise`. */
export function prepareTiff(path: string, bytes: Buffer): TiffLayout {
  try {
    return layoutOf(path, bytes);
  } catch (error) {
    throw error instanceof RangeError ? unreadable(path, 'this TIFF file is damaged or cut short') : error;
  }
}

/** The plainest TIFF of 8-bit RGB with a colour profile, which is how sharp can be given both. */
export function tiffWithProfile(width: number, height: number, rgb: Uint8Array, profile: Uint8Array): Buffer {
  const [LONG, BYTES, start] = [4, 7, 128];
  const entries: [Tag, type: number, count: number, value: number][] = [
    ['width', LONG, 1, width],
    ['height', LONG, 1, height],
    ['bits', LONG, 1, 8],
    ['photometric', LONG, 1, 2],
    ['stripOffsets', LONG, 1, start],
    ['bands', LONG, 1, 3],
    ['stripBytes', LONG, 1, rgb.length],
    ['profile', BYTES, profile.length, start + rgb.length],
  ];
  const head = Buffer.alloc(start);
  head.write('II*\0\x08\0\0\0', 'latin1');
  let at = head.writeUInt16LE(entries.length, 8);
  for (const [tag, type, count, value] of entries) {
    at = head.writeUInt32LE(
      value,
      head.writeUInt32LE(count, head.writeUInt16LE(type, head.writeUInt16LE(TAGS[tag], at))),
    );
  }
  return Buffer.concat([head, rgb, profile]);
}
