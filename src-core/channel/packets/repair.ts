/** From whatever protected packets arrived to the streams that they carry. */
import { BraidError } from '../../errors.ts';
import { concatenate } from '../../format/bytes.ts';
import type { Description, Header, StoredSegment } from '../../format/description.ts';
import { framedLength } from '../../format/framing.ts';
import { readHeader, writeHeader } from '../../format/header.ts';
import { groupCount, segmentNumber, tileCount } from '../../format/tiles.ts';
import { LIMITS } from '../../limits.ts';
import { repairBlock, type RepairedBlock } from '../protection/block.ts';
import { carries } from './protected-file.ts';
import type { ProtectedPacket } from './protected-packet.ts';

/** A stream, as far as it could be repaired. */
export interface RepairedStream extends Description {
  /** Of the encode. The header counts the streams, which across paths are one. */
  readonly channels: number;
}

/** What every block says about its stream. */
export function blockHeaderOf(header: Header, channels: number): Uint8Array {
  return concatenate([Uint8Array.of(channels), writeHeader(header)]);
}

/** The distinct packets of each block, in the order that they came. */
export function blocksOf(packets: Iterable<ProtectedPacket>): ProtectedPacket[][] {
  const blocks = new Map<string, Map<number, ProtectedPacket>>();
  for (const packet of packets) {
    const { id, acrossPaths, channel, group, firstLevel, symbols } = packet;
    const key = [id, acrossPaths ? 0 : channel, group, firstLevel, symbols.length].join();
    blocks.set(key, (blocks.get(key) ?? new Map<number, ProtectedPacket>()).set(packet.index, packet));
  }
  return [...blocks.values()].map((block) => [...block.values()]);
}

/** A segment with the place that it would have in a file of its own. */
export function looseSegment(number: number, payload: Uint8Array, length = payload.length): StoredSegment {
  return { start: 0, end: framedLength(number, length), payload, length };
}

/** Nothing, if the block's header makes no sense for these packets. */
function headerOf(
  block: RepairedBlock,
  packet: ProtectedPacket,
): Omit<RepairedStream, 'segments' | 'warnings'> | undefined {
  try {
    const [channels, read] = [block.header[0], readHeader(block.header.subarray(1))];
    const isPart = packet.group < groupCount(read.header) && block.payloads.length === tileCount(read.header);
    return isPart && channels <= LIMITS.channels && carries(packet, channels, read.header)
      ? { ...read, channels }
      : undefined;
  } catch (error) {
    if (error instanceof BraidError && error.code === 'format') return undefined;
    throw error;
  }
}

/** The streams of which any block could be repaired, each segment as far as its block's packets reach. */
export function repairStreams(packets: Iterable<ProtectedPacket>): RepairedStream[] {
  const streams = new Map<string, RepairedStream & { segments: Map<number, StoredSegment> }>();
  for (const rows of blocksOf(packets)) {
    const block = repairBlock(rows, rows[0].firstLevel);
    const facts = block && headerOf(block, rows[0]);
    if (!block || !facts) continue;
    const key = JSON.stringify(facts);
    const stream = streams.get(key) ?? { ...facts, segments: new Map(), warnings: [] };
    streams.set(key, stream);
    block.payloads.forEach((payload, tile) => {
      const number = segmentNumber(facts.header, rows[0].group, tile);
      if (payload.length > 0) stream.segments.set(number, looseSegment(number, payload, block.lengths[tile]));
    });
  }
  return [...streams.values()];
}
