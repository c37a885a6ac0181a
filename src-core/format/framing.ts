/** A segment in the file: a head by which it can be found, then its payload in blocks that each end in a checksum. */
import { ByteReader, ByteWriter, checksum, concatenate } from './bytes.ts';
import { isWhole, type Header, type StoredSegment } from './description.ts';

const HEAD_CHECK_BYTES = 2;
const BLOCK_CHECK_BYTES = 4;

/** The early bytes of an embedded stream matter most, so the first blocks are short. */
function blockLength(index: number): number {
  return 256 << Math.min(index, 4);
}

function blockLengths(payload: number): number[] {
  const lengths: number[] = [];
  for (let left = payload; left > 0; left -= lengths[lengths.length - 1]) {
    lengths.push(Math.min(left, blockLength(lengths.length)));
  }
  return lengths;
}

/** Whether a checksum covers its first block. It does not where the file ends within that. */
export function isStartChecked(segment: Pick<StoredSegment, 'payload' | 'length'>): boolean {
  return isWhole(segment) || segment.payload.length > blockLength(0);
}

/** Ties a segment's checksums to its encode and channel. */
function seedOf({ id, channel }: Pick<Header, 'id' | 'channel'>): number {
  return id ^ channel;
}

function headLength(number: number, payload: number): number {
  return new ByteWriter().varying(number, payload).bytes().length + HEAD_CHECK_BYTES;
}

/** The bytes that a payload of this length takes in the file. */
export function framedLength(number: number, payload: number): number {
  return headLength(number, payload) + payload + BLOCK_CHECK_BYTES * blockLengths(payload).length;
}

export function frameSegment(header: Header, number: number, payload: Uint8Array): Uint8Array {
  const head = new ByteWriter().varying(number, payload.length);
  let check = checksum(head.bytes(), seedOf(header));
  const parts = [head.fixed(check, HEAD_CHECK_BYTES).bytes()];
  const reader = new ByteReader(payload);
  for (const length of blockLengths(payload.length)) {
    const block = reader.take(length);
    check = checksum(block, check);
    parts.push(block, new ByteWriter().fixed(check, BLOCK_CHECK_BYTES).bytes());
  }
  return concatenate(parts);
}

export interface FoundSegment {
  readonly number: number;
  readonly segment: StoredSegment;
  readonly state: 'whole' | 'cut' | 'damaged';
  /** Where the last checksum that passed ends. */
  readonly verified: number;
}

/**
 * The segment that starts here, if one of the numbers from `first` to below `count` does. Where the file just ends,
 * the bytes after the last checksum are kept: a cut does not spoil what comes before it.
 */
export function findSegment(
  file: Uint8Array,
  start: number,
  header: Header,
  first: number,
  count: number,
): FoundSegment | undefined {
  const reader = new ByteReader(file, start);
  const [number, length] = [reader.varying(), reader.varying()];
  if (number < first || number >= count || length === 0 || length >= 2 ** 28) return undefined;
  let check = checksum(file.subarray(start, reader.position), seedOf(header));
  if (reader.fixed(HEAD_CHECK_BYTES) !== check % 256 ** HEAD_CHECK_BYTES || reader.overrun) return undefined;

  const blocks: Uint8Array[] = [];
  let state: FoundSegment['state'] = 'whole';
  let verified = start;
  for (let left = length; left > 0 && state === 'whole'; left -= blockLength(blocks.length - 1)) {
    const block = reader.take(Math.min(left, blockLength(blocks.length)));
    check = checksum(block, check);
    const stored = reader.fixed(BLOCK_CHECK_BYTES);
    if (reader.overrun) state = 'cut';
    else if (stored !== check) state = 'damaged';
    else verified = reader.position;
    if (state !== 'damaged') blocks.push(block);
  }
  const segment = { start, end: start + framedLength(number, length), payload: concatenate(blocks), length };
  return { number, segment, state, verified };
}

/** What is usable of a segment when only its first `arrived` bytes in the file came. */
export function cutSegment(segment: StoredSegment, arrived: number): StoredSegment | undefined {
  const lengths = blockLengths(segment.length);
  let left = arrived - (segment.end - segment.start - segment.length - BLOCK_CHECK_BYTES * lengths.length);
  let usable = 0;
  for (const length of lengths) {
    usable += Math.max(0, Math.min(left, length));
    left -= length + BLOCK_CHECK_BYTES;
  }
  return usable > 0 ? { ...segment, payload: segment.payload.subarray(0, usable) } : undefined;
}
