/** From whatever protected packets arrived to the streams that they carry. */
import { BraidError } from '../../errors.ts';
import type { Description, StoredSegment } from '../../format/description.ts';
import { framedLength } from '../../format/framing.ts';
import { groupCount, segmentNumber, tileCount } from '../../format/tiles.ts';
import { LIMITS } from '../../limits.ts';
import { repairBlock, type RepairedBlock } from '../protection/block.ts';
import { readBlockHeader, type BlockHeader } from './block-header.ts';
import { carries } from './protected-file.ts';
import type { ProtectedPacket } from './protected-packet.ts';

/** A stream, as far as it could be repaired. */
export interface RepairedStream extends Description {
  /** Of the encode. The header counts the streams, which across paths are one. */
  readonly channels: number;
}

/** One group of one stream, as far as it could be repaired. */
export interface OpenedBlock extends RepairedStream, BlockHeader {
  readonly isWhole: boolean;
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

/** Nothing, if it makes no sense for these packets. */
function headerOf(block: RepairedBlock, packet: ProtectedPacket): BlockHeader | undefined {
  try {
    const read = readBlockHeader(block.header);
    const { header, counts } = read;
    const isPart = packet.group < groupCount(header) && block.payloads.length === tileCount(header);
    return isPart && counts.length <= LIMITS.channels && carries(packet, counts.length, header) ? read : undefined;
  } catch (error) {
    if (error instanceof BraidError && error.code === 'format') return undefined;
    throw error;
  }
}

/** What one of `blocksOf` gives; nothing if its packets are too few, or hold nonsense. */
export function openBlock(packets: readonly ProtectedPacket[]): OpenedBlock | undefined {
  const block = repairBlock(packets, packets[0].firstLevel);
  const facts = block && headerOf(block, packets[0]);
  if (!block || !facts) return undefined;
  const segments = new Map<number, StoredSegment>();
  block.payloads.forEach((payload, tile) => {
    const number = segmentNumber(facts.header, packets[0].group, tile);
    if (payload.length > 0) segments.set(number, looseSegment(number, payload, block.lengths[tile]));
  });
  const isWhole = block.payloads.every(({ length }, tile) => length === block.lengths[tile]);
  return { ...facts, channels: facts.counts.length, headerBytes: 0, segments, warnings: [], isWhole };
}

/**
 * The streams of which any block could be repaired, each segment as far as its block's packets reach. They are as long
 * as any block says, and at least so many `frames`.
 */
export function repairStreams(packets: Iterable<ProtectedPacket>, frames = 0): RepairedStream[] {
  const blocks = blocksOf(packets).flatMap((rows) => openBlock(rows) ?? []);
  const longest = blocks.reduce((most, { header }) => Math.max(most, header.frames), frames);
  const streams = new Map<string, RepairedStream & { segments: Map<number, StoredSegment> }>();
  for (const { header: own, channels, segments } of blocks) {
    const header = own.playback ? { ...own, frames: longest } : own;
    const key = JSON.stringify([header, channels]);
    const stream = streams.get(key) ?? { header, channels, headerBytes: 0, segments: new Map(), warnings: [] };
    streams.set(key, stream);
    for (const [number, segment] of segments) stream.segments.set(number, segment);
  }
  return [...streams.values()];
}
