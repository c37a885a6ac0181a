/** A protected description as a `.braid` file: one channel's packets. docs/format-packets.md specifies it. */
import { BraidError } from '../../errors.ts';
import { ByteReader, ByteWriter, checksum, concatenate } from '../../format/bytes.ts';
import type { Header } from '../../format/description.ts';
import { FILE_KINDS, looksLikeDescription, MAGIC, readHeader, writeHeader } from '../../format/header.ts';
import { groupCount } from '../../format/tiles.ts';
import { LOSS_MODEL_NAMES, type LossModelName } from '../models/table.ts';
import {
  ORIGIN_BYTES,
  readAfterOrigin,
  wireLength,
  writeProtectedPacket,
  type Origin,
  type ProtectedPacket,
} from './protected-packet.ts';

/** What a channel was taken to be like. It has no part in decoding. */
export interface DesignedFor {
  /** Absent if it is one from a newer Braid. */
  readonly model?: LossModelName;
  readonly loss: number;
  readonly down: number;
}

export interface ProtectedFile extends Origin {
  /** Of the stream in its blocks. Across paths that is one stream for all channels, and so says "1 of 1". */
  readonly header: Header;
  readonly channels: number;
  readonly designedFor: DesignedFor;
  /** How many packets the encoder made for this channel. */
  readonly count: number;
  /** Those that are here and sound, in the order of sending. */
  readonly packets: readonly ProtectedPacket[];
}

const VERSION = 2;
const RATE_UNIT = 10_000;
/** A search through damage may check this many times the file's length, so that no file takes long to read. */
const SEARCH_EFFORT = 256;

export function isProtectedFile(bytes: Uint8Array): boolean {
  const [version, kind] = bytes.subarray(MAGIC.length);
  return looksLikeDescription(bytes) && version === VERSION && kind === FILE_KINDS.protected;
}

/** Whether a stream with this header can be what a channel of so many carries. */
export function carries({ id, channel, acrossPaths }: Origin, channels: number, header: Header): boolean {
  const fits = acrossPaths ? header.channels === 1 : header.channel === channel && header.channels === channels;
  return fits && header.id === id && channel <= channels;
}

/** All that comes before the packets, of which the `longest` has so many bytes on the wire. */
export function writeProtectedHead(file: Omit<ProtectedFile, 'packets'>, longest: number): Uint8Array {
  const { channel, channels, acrossPaths, designedFor } = file;
  const header = writeHeader(file.header);
  const writer = new ByteWriter();
  for (const byte of [...MAGIC, VERSION, FILE_KINDS.protected]) writer.fixed(byte, 1);
  writer.fixed((channel - 1) | ((channels - 1) << 3) | (Number(acrossPaths) << 6), 1);
  writer.fixed(designedFor.model ? LOSS_MODEL_NAMES.indexOf(designedFor.model) : 255, 1);
  for (const rate of [designedFor.loss, designedFor.down]) writer.fixed(Math.round(RATE_UNIT * rate), 2);
  writer.varying(file.count, longest, header.length);
  return concatenate([writer.fixed(checksum(writer.bytes()), 4).bytes(), header]);
}

export function writeRecords(packets: readonly ProtectedPacket[]): Uint8Array {
  const records = packets.flatMap((packet) => {
    const record = writeProtectedPacket(packet).subarray(ORIGIN_BYTES);
    return [new ByteWriter().fixed(record.length, 2).bytes(), record];
  });
  return concatenate(records);
}

export function writeProtectedFile(file: ProtectedFile): Uint8Array {
  const longest = file.packets.reduce((most, packet) => Math.max(most, wireLength(packet)), 0);
  return concatenate([writeProtectedHead(file, longest), writeRecords(file.packets)]);
}

function readRecords(bytes: Uint8Array, origin: Origin, groups: number, longest: number): ProtectedPacket[] {
  const packets: ProtectedPacket[] = [];
  for (let at = 0, effort = SEARCH_EFFORT * bytes.length; at < bytes.length && effort > 0;) {
    const reader = new ByteReader(bytes, at);
    const length = reader.fixed(2);
    const record = reader.take(length);
    const isLikely = ORIGIN_BYTES + length <= longest && !reader.overrun && new ByteReader(record).varying() < groups;
    const packet = isLikely ? readAfterOrigin(origin, record) : undefined;
    if (packet) packets.push(packet);
    else if (isLikely) effort -= length;
    at = packet ? reader.position : at + 1;
  }
  return packets;
}

/** Keeps every packet that is sound. It throws only when what comes before the packets is unusable. */
export function readProtectedFile(bytes: Uint8Array): ProtectedFile {
  const reader = new ByteReader(bytes, MAGIC.length + 2);
  const place = reader.fixed(1);
  const model = LOSS_MODEL_NAMES.at(reader.fixed(1));
  const [loss, down] = [reader.fixed(2), reader.fixed(2)].map((rate) => Math.min(rate / RATE_UNIT, 1));
  const [count, longest, headerBytes] = [reader.varying(), reader.varying(), reader.varying()];
  const expected = checksum(bytes.subarray(0, reader.position));
  const stored = reader.fixed(4);
  if (reader.overrun) throw new BraidError('format', 'The description is cut short within its header.');
  const damaged = new BraidError('format', "The description's header is damaged.");
  if (stored !== expected) throw damaged;
  if (place >> 7) throw new BraidError('version', 'This description is protected in a way that needs a newer Braid.');
  if (reader.position + headerBytes > bytes.length) {
    throw new BraidError('format', 'The description is cut short within its header.');
  }
  const storedHeader = reader.take(headerBytes);
  if (!looksLikeDescription(storedHeader)) throw damaged;
  const { header } = readHeader(storedHeader);
  const origin = { id: header.id, channel: (place & 7) + 1, acrossPaths: (place & 64) !== 0 };
  const channels = ((place >> 3) & 7) + 1;
  if (!carries(origin, channels, header)) throw damaged;
  const packets = readRecords(bytes.subarray(reader.position), origin, groupCount(header), longest);
  return { ...origin, header, channels, designedFor: { model, loss, down }, count, packets };
}

/** What it lacks, in plain words. */
export function damageTo({ channel, channels, count, packets }: ProtectedFile): string[] {
  if (packets.length >= count) return [];
  return [
    `Description ${channel} of ${channels} is cut short or damaged: it has ${packets.length} of its ${count} packets.`,
  ];
}
