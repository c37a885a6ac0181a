/** A protected packet on the wire: version 2. docs/protection.md specifies it. */
import { ByteReader, ByteWriter, checksum, concatenate } from '../../format/bytes.ts';
import { COLUMN_BYTES, MOST_PACKETS } from '../protection/levels.ts';

/** What all the packets of one description have in common. */
export interface Origin {
  /** The encode that it belongs to. */
  readonly id: number;
  /** Counting from 1. */
  readonly channel: number;
  /** Whether a block is spread over all the channels, or lies within this one. */
  readonly acrossPaths: boolean;
}

export interface ProtectedPacket extends Origin {
  /** The group of frames, counting from 0. */
  readonly group: number;
  /** Its place in its block, counting from 0. */
  readonly index: number;
  /** How many of the block's packets its first level needs. */
  readonly firstLevel: number;
  readonly symbols: Uint8Array;
}

const VERSION = 2;
export const ORIGIN_BYTES = 5;
const CHECK_BYTES = 4;

function writeOrigin({ id, channel, acrossPaths }: Origin): Uint8Array {
  return new ByteWriter()
    .fixed((VERSION << 4) | (Number(acrossPaths) << 3) | (channel - 1), 1)
    .fixed(id, 4)
    .bytes();
}

/** The most bytes that are not symbols, in any packet of a block of this many. */
export function protectedOverhead(group: number, packets: number): number {
  return ORIGIN_BYTES + new ByteWriter().varying(group, packets - 1, packets).bytes().length + CHECK_BYTES;
}

export function wireLength({
  group,
  index,
  firstLevel,
  symbols,
}: Pick<ProtectedPacket, 'group' | 'index' | 'firstLevel'> & { symbols: { length: number } }): number {
  return (
    ORIGIN_BYTES + new ByteWriter().varying(group, index, firstLevel).bytes().length + symbols.length + CHECK_BYTES
  );
}

export function writeProtectedPacket(packet: ProtectedPacket): Uint8Array {
  const place = new ByteWriter().varying(packet.group, packet.index, packet.firstLevel).bytes();
  const parts = [writeOrigin(packet), place, packet.symbols];
  const check = parts.reduce((seed, part) => checksum(part, seed), 0);
  return concatenate([...parts, new ByteWriter().fixed(check, CHECK_BYTES).bytes()]);
}

/** The packet whose bytes after its origin these are; nothing if they are damaged. */
export function readAfterOrigin(origin: Origin, bytes: Uint8Array): ProtectedPacket | undefined {
  const reader = new ByteReader(bytes);
  const [group, index, firstLevel] = [reader.varying(), reader.varying(), reader.varying()];
  const width = bytes.length - reader.position - CHECK_BYTES;
  const isPlaced = index < MOST_PACKETS && firstLevel >= 1 && firstLevel <= MOST_PACKETS;
  if (!isPlaced || width <= 0 || width % COLUMN_BYTES !== 0) return undefined;
  const symbols = reader.take(width);
  const expected = checksum(bytes.subarray(0, reader.position), checksum(writeOrigin(origin)));
  const { id, channel, acrossPaths } = origin;
  return reader.fixed(CHECK_BYTES) === expected
    ? { id, channel, acrossPaths, group, index, firstLevel, symbols }
    : undefined;
}

/** The packet in these bytes; nothing if they are damaged, or something else. */
export function readProtectedPacket(bytes: Uint8Array): ProtectedPacket | undefined {
  const reader = new ByteReader(bytes);
  const [kind, id] = [reader.fixed(1), reader.fixed(4)];
  if (kind >> 4 !== VERSION) return undefined;
  return readAfterOrigin({ id, channel: (kind & 7) + 1, acrossPaths: (kind & 8) !== 0 }, bytes.subarray(ORIGIN_BYTES));
}
