/** The header of a `.braid` file. docs/format.md specifies it. */
import { canShift, CODEC_FAMILIES, DICTIONARY_FAMILIES } from '../dictionaries/names.ts';
import { BraidError } from '../errors.ts';
import { checkSize, LIMITS } from '../limits.ts';
import { sampleCount, type Playback } from '../signal/picture.ts';
import { ByteReader, ByteWriter, checksum } from './bytes.ts';
import { FORMAT_VERSION, METHOD_NAMES, type Header } from './description.ts';
import { largestTile, TILE_UNIT } from './tiles.ts';

export const MAGIC: readonly number[] = [0x42, 0x52, 0x44];

/** From version 2 on, the byte after the version says what kind of file it is. */
export const FILE_KINDS = { plain: 0, protected: 1 } as const;

/** Stored as indices, so new entries go at the end. */
const COLOURS = ['grey', 'rgb', 'ycbcr420'] as const;
const ROTATIONS = [0, 90, 180, 270] as const;
const MATRICES = ['unspecified', 'bt601', 'bt709', 'bt2020'] as const;
const RANGES = ['limited', 'full'] as const;
const SITINGS = ['centre', 'left', 'topLeft'] as const;

/** Bit fields, lowest first, each as its value and its width. */
function pack(...fields: [value: number | boolean, bits: number][]): number {
  return fields.reduceRight((packed, [value, bits]) => (packed << bits) | Number(value), 0);
}

function unpack(packed: number, ...widths: number[]): number[] {
  return widths.map((bits) => {
    const value = packed & ((1 << bits) - 1);
    packed >>= bits;
    return value;
  });
}

export function looksLikeDescription(head: Uint8Array): boolean {
  return MAGIC.every((byte, index) => head[index] === byte);
}

function writePlayback(writer: ByteWriter, playback: Playback): void {
  const { rotation, matrix, range, chromaSiting } = playback;
  const fields = pack(
    [rotation / 90, 2],
    [MATRICES.indexOf(matrix), 3],
    [RANGES.indexOf(range), 1],
    [SITINGS.indexOf(chromaSiting), 2],
  );
  writer.varying(...playback.frameRate, ...playback.pixelAspect).fixed(fields, 1);
}

function readPlayback(reader: ByteReader): Playback {
  const frameRate = [reader.varying(), reader.varying()] as const;
  const pixelAspect = [reader.varying(), reader.varying()] as const;
  const [rotation, matrix, range, siting] = unpack(reader.fixed(1), 2, 3, 1, 2);
  return {
    frameRate,
    pixelAspect,
    rotation: ROTATIONS[rotation],
    matrix: MATRICES[matrix],
    range: RANGES[range],
    chromaSiting: SITINGS[siting],
  };
}

/** Whether every field is one that the header can hold. */
export function isPlayable({ frameRate, pixelAspect, rotation, matrix, range, chromaSiting }: Playback): boolean {
  const terms = [frameRate[0], frameRate[1], pixelAspect[0], pixelAspect[1]];
  return (
    terms.every((term) => Number.isInteger(term) && term > 0 && term < 2 ** 32) &&
    ROTATIONS.includes(rotation) &&
    MATRICES.includes(matrix) &&
    RANGES.includes(range) &&
    SITINGS.includes(chromaSiting)
  );
}

export function writeHeader(header: Header): Uint8Array {
  const { playback, sideBounds, dictionary } = header;
  const symmetric = sideBounds.every((bound) => bound === sideBounds[0]);
  const writer = new ByteWriter();
  for (const byte of [...MAGIC, header.version]) writer.fixed(byte, 1);
  if (header.version > 1) writer.fixed(FILE_KINDS.plain, 1);
  writer.fixed(header.id, 4);
  writer.fixed(pack([header.channel - 1, 3], [header.channels - 1, 3], [symmetric, 1], [header.budgeted, 1]), 1);
  writer.fixed(pack([COLOURS.indexOf(header.colour), 3], [playback !== undefined, 1], [header.levels, 4]), 1);
  writer.fixed(pack([CODEC_FAMILIES.indexOf(dictionary.family), 5], [METHOD_NAMES.indexOf(header.method), 3]), 1);
  writer.fixed(dictionary.shift[0], 1).fixed(dictionary.shift[1], 1);
  writer.varying(header.width, header.height, header.tileSize / TILE_UNIT);
  if (playback) writePlayback(writer.varying(header.frames, header.group), playback);
  for (const bound of symmetric ? [sideBounds[0]] : sideBounds) writer.fixed(Math.round(100 * bound), 2);
  if (!header.budgeted) writer.fixed(Math.round(100 * (header.centralBound ?? 0)), 2);
  return writer.fixed(checksum(writer.bytes()), 4).bytes();
}

function readFields(reader: ByteReader, version: number): Header {
  const id = reader.fixed(4);
  const [channel, channels, symmetric, budgeted] = unpack(reader.fixed(1), 3, 3, 1, 1);
  const [colour, isClip, levels] = unpack(reader.fixed(1), 3, 1, 4);
  const [family, method] = unpack(reader.fixed(1), 5, 3);
  const shift = [reader.fixed(1), reader.fixed(1)] as const;
  const size = { width: reader.varying(), height: reader.varying(), tileSize: reader.varying() * TILE_UNIT };
  const timing = isClip
    ? { frames: reader.varying(), group: reader.varying(), playback: readPlayback(reader) }
    : { frames: 1, group: 1 };
  const stored = Array.from({ length: symmetric ? 1 : channels + 1 }, () => reader.fixed(2) / 100);
  return {
    version,
    id,
    channel: channel + 1,
    channels: channels + 1,
    method: METHOD_NAMES[method],
    budgeted: budgeted === 1,
    colour: COLOURS[colour],
    dictionary: { family: (version > 1 ? CODEC_FAMILIES : DICTIONARY_FAMILIES)[family], shift },
    levels,
    sideBounds: Array.from({ length: channels + 1 }, (_, j) => stored[j] ?? stored[0]),
    ...(budgeted ? {} : { centralBound: reader.fixed(2) / 100 }),
    ...size,
    ...timing,
  };
}

function checkFields(header: Header): void {
  const { dictionary, playback } = header;
  if (!header.colour || !header.method || !dictionary.family) {
    throw new BraidError('version', 'This description uses a colour layout, method or dictionary from a newer Braid.');
  }
  checkSize(header.width, header.height, header.frames);
  const frames = Math.min(header.group, header.frames);
  const checks: [string, boolean][] = [
    ['channel', header.channel <= header.channels],
    ['number of levels', header.levels >= 1 && header.levels <= LIMITS.levels],
    ['grid shift', canShift(dictionary.family) || Math.max(...dictionary.shift) === 0],
    ['side bound', header.sideBounds.every((bound) => bound <= LIMITS.psnr)],
    ['playback setting', !playback || isPlayable(playback)],
    ['group', header.group >= 1 && header.group <= LIMITS.group && frames * sampleCount(header) <= LIMITS.groupSamples],
    ['tile size', header.tileSize > 0 && frames * sampleCount(largestTile(header)) <= LIMITS.segmentSamples],
  ];
  const [fault] = checks.find(([, passed]) => !passed) ?? [];
  if (fault) throw new BraidError('format', `The description's header has an impossible ${fault}.`);
}

export function readHeader(bytes: Uint8Array): { header: Header; headerBytes: number } {
  if (bytes.length === 0) throw new BraidError('format', 'The file is empty.');
  if (!looksLikeDescription(bytes)) throw new BraidError('format', 'This is not a Braid description.');
  const reader = new ByteReader(bytes, MAGIC.length);
  const version = reader.fixed(1);
  if (version > FORMAT_VERSION) {
    const known = `this Braid reads up to version ${FORMAT_VERSION}`;
    throw new BraidError(
      'version',
      `The description has format version ${version}, and ${known}. It needs a newer Braid.`,
    );
  }
  const kind = version > 1 ? reader.fixed(1) : FILE_KINDS.plain;
  if (kind !== FILE_KINDS.plain) {
    throw new BraidError('version', `This is a Braid file of kind ${kind}. It is damaged, or it needs a newer Braid.`);
  }
  const header = readFields(reader, version);
  const expected = checksum(bytes.subarray(0, reader.position));
  const stored = reader.fixed(4);
  if (reader.overrun) throw new BraidError('format', 'The description is cut short within its header.');
  if (stored !== expected || version === 0) throw new BraidError('format', "The description's header is damaged.");
  checkFields(header);
  return { header, headerBytes: reader.position };
}
