/**
 * Unequal erasure protection of a block of packets (Mohr, Riskin and Ladner 2000). The packets lie side by side, and a
 * column of level k holds k symbols of the stream and parity for them, so any n packets give every level up to n.
 */
import { ByteReader, ByteWriter, concatenate } from '../../format/bytes.ts';
import { COLUMN_BYTES, directoryOf, MOST_LEVELS, type BlockContent, type FilledLevel } from './levels.ts';
import { interpolate, type Row } from './reed-solomon.ts';

/** What some of a block's packets give. */
export interface RepairedBlock extends BlockContent {
  /** The payloads' whole lengths; `payloads` has their beginnings. */
  readonly lengths: readonly number[];
  readonly levels: readonly FilledLevel[];
}

function bytesOfLevel({ header, payloads }: BlockContent, levels: readonly FilledLevel[], index: number): Uint8Array {
  const { columns, lengths } = levels[index];
  const pieces = payloads.map((payload, i) => payload.subarray(levels[index - 1]?.lengths[i] ?? 0, lengths[i]));
  const head = new ByteWriter().fixed(columns, 2).fixed(levels[index + 1]?.packets ?? 0, 2);
  const table = pieces.reduce((writer, { length }) => writer.fixed(length, 4), new ByteWriter());
  const wholeLengths = payloads.map(({ length }) => length);
  const directory = index === 0 ? [directoryOf(header, wholeLengths)] : [];
  return concatenate([head.bytes(), ...directory, table.bytes(), ...pieces]);
}

/** Each packet's symbols. The levels rise, and each has room for its bytes. */
export function protectBlock(content: BlockContent, levels: readonly FilledLevel[], packets: number): Uint8Array[] {
  const width = COLUMN_BYTES * levels.reduce((sum, { columns }) => sum + columns, 0);
  const rows = Array.from({ length: packets }, () => new Uint8Array(width));
  let left = 0;
  levels.forEach(({ packets: sources, columns }, index) => {
    const stream = new Uint8Array(COLUMN_BYTES * columns * sources);
    stream.set(bytesOfLevel(content, levels, index));
    const right = left + COLUMN_BYTES * columns;
    const known = rows.slice(0, sources).map((row, place) => {
      for (let at = left, from = COLUMN_BYTES * place; at < right; at += COLUMN_BYTES, from += COLUMN_BYTES * sources) {
        row[at] = stream[from];
        row[at + 1] = stream[from + 1];
      }
      return { index: place, symbols: row.subarray(left, right) };
    });
    const wanted = Array.from({ length: packets - sources }, (_, place) => sources + place);
    interpolate(known, wanted).forEach((parity, place) => rows[sources + place].set(parity, left));
    left = right;
  });
  return rows;
}

/** The first n packets, from any n. */
function firstRows(rows: readonly Row[]): Uint8Array[] {
  const first = new Array<Uint8Array | undefined>(rows.length).fill(undefined);
  for (const { index, symbols } of rows) if (index < rows.length) first[index] = symbols;
  const missing = first.flatMap((symbols, index) => (symbols ? [] : [index]));
  interpolate(rows, missing).forEach((symbols, place) => (first[missing[place]] = symbols));
  return first as Uint8Array[];
}

function readColumns(rows: readonly Uint8Array[], left: number, right: number): Uint8Array {
  const stream = new Uint8Array(rows.length * (right - left));
  const step = COLUMN_BYTES * rows.length;
  rows.forEach((row, place) => {
    for (let at = left, to = COLUMN_BYTES * place; at < right; at += COLUMN_BYTES, to += step) {
      stream[to] = row[at];
      stream[to + 1] = row[at + 1];
    }
  });
  return stream;
}

function readDirectory(reader: ByteReader): { header: Uint8Array; lengths: number[] } {
  const lengths: number[] = [];
  for (let count = reader.varying(); lengths.length < count && !reader.overrun;) lengths.push(reader.varying());
  return { lengths, header: reader.take(reader.varying()) };
}

/**
 * Repairs a block from distinct packets of one even length, of which its first level needs `firstLevel`. It gives
 * nothing from fewer, and stops before a level that makes no sense.
 */
export function repairBlock(rows: readonly Row[], firstLevel: number): RepairedBlock | undefined {
  if (firstLevel < 1 || rows.length < firstLevel) return undefined;
  const first = firstRows(rows);
  const width = first[0].length;
  const levels: FilledLevel[] = [];
  const pieces: Uint8Array[][] = [];
  let directory: ReturnType<typeof readDirectory> | undefined;
  for (let left = 0, packets = firstLevel; left < width && packets <= rows.length && levels.length < MOST_LEVELS;) {
    const columns = new ByteReader(first[0], left).fixed(2);
    const right = left + COLUMN_BYTES * columns;
    if (columns === 0 || right > width) break;
    const stream = readColumns(first.slice(0, packets), left, right);
    const reader = new ByteReader(stream, 2);
    const next = reader.fixed(2);
    directory ??= readDirectory(reader);
    const before = directory.lengths.map((_, i) => levels.at(-1)?.lengths[i] ?? 0);
    const own = before.map(() => reader.fixed(4)).map((length) => reader.take(length));
    const lengths = own.map(({ length }, i) => before[i] + length);
    if (reader.overrun || directory.lengths.some((whole, i) => lengths[i] > whole)) break;
    pieces.push(own);
    levels.push({ packets, columns, lengths });
    if (next <= packets) break;
    [left, packets] = [right, next];
  }
  if (!directory || levels.length === 0) return undefined;
  const payloads = directory.lengths.map((_, i) => concatenate(pieces.map((own) => own[i])));
  return { ...directory, payloads, levels };
}
