/** A protected packet on the wire: version 2. docs/format-packets.md specifies it. */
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

type Place = Pick<ProtectedPacket, 'group' | 'index' | 'firstLevel'>;

const VERSION = 2;
export const ORIGIN_BYTES = 5;
const CHECK_BYTES = 4;

function writeOrigin({ id, channel, acrossPaths }: Origin): Uint8Array {
  return new ByteWriter()
    .fixed((VERSION << 4) | (Number(acrossPaths) << 3) | (channel - 1), 1)
    .fixed(id, 4)
    .bytes();
}

/** The index has a fixed width, so that further parity fits in packets of the same length. */
function writePlace({ group, index, firstLevel }: Place): Uint8Array {
  return new ByteWriter().varying(group).fixed(index, 2).varying(firstLevel).bytes();
}

/** The bytes of a packet that are not symbols. */
export function protectedOverhead(group: number, firstLevel: number): number {
  return ORIGIN_BYTES + writePlace({ group, index: 0, firstLevel }).length + CHECK_BYTES;
}

export function wireLength({ group, firstLevel, symbols }: ProtectedPacket): number {
  return protectedOverhead(group, firstLevel) + symbols.length;
}

export function writeProtectedPacket(packet: ProtectedPacket): Uint8Array {
  const parts = [writeOrigin(packet), writePlace(packet), packet.symbols];
  const check = parts.reduce((seed, part) => checksum(part, seed), 0);
  return concatenate([...parts, new ByteWriter().fixed(check, CHECK_BYTES).bytes()]);
}

/** The packet whose bytes after its origin these are; nothing if they are damaged. */
export function readAfterOrigin(origin: Origin, bytes: Uint8Array): ProtectedPacket | undefined {
  const reader = new ByteReader(bytes);
  const [group, index, firstLevel] = [reader.varying(), reader.fixed(2), reader.varying()];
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
