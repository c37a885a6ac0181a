/** The shape of unequal erasure protection. docs/format-packets.md specifies it. No kernel loads. */
import { ByteWriter, concatenate } from '../../format/bytes.ts';

/** A column is one symbol of the code wide. */
export const COLUMN_BYTES = 2;
/** In one block: the code has no more points. */
export const MOST_PACKETS = 0xffff;
export const MOST_LEVELS = 64;

/** A run of columns that any `packets` of a block's packets give back. */
export interface Level {
  readonly packets: number;
  readonly columns: number;
}

/** A level, and how many bytes of each payload it and the levels before it hold. */
export interface FilledLevel extends Level {
  readonly lengths: readonly number[];
}

/** What a block carries: a header, which is all in the first level, and an embedded payload for each tile. */
export interface BlockContent {
  readonly header: Uint8Array;
  readonly payloads: readonly Uint8Array[];
}

/** The bytes at the start of every level: its width, the next level's packets, and its share of each payload. */
export function levelOverhead(payloads: number): number {
  return 4 + 4 * payloads;
}

/** What the first level holds besides: the header and the payloads' whole lengths. */
export function directoryOf(header: Uint8Array, lengths: readonly number[]): Uint8Array {
  const before = new ByteWriter().varying(lengths.length, ...lengths, header.length);
  return concatenate([before.bytes(), header]);
}

/** How many of the levels this many packets give. */
export function levelsReached(levels: readonly Level[], packets: number): number {
  return levels.filter((level) => level.packets <= packets).length;
}
