import type { CodecDictionaryName } from '../dictionaries/names.ts';
import type { Geometry } from '../signal/geometry.ts';
import type { Playback } from '../signal/picture.ts';

/** The format that the encoder writes. The decoder reads every one up to it. */
export const FORMAT_VERSION = 2;

/** Stored as indices, so new entries go at the end. */
export const METHOD_NAMES = ['l1', 'joint'] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

/** What a description says about itself. All but `channel` and `dictionary` is the same across an encode. */
export interface Header extends Geometry {
  /** Of the format. */
  readonly version: number;
  /** Tells the descriptions of one encode from those of another. */
  readonly id: number;
  /** Counting from 1. */
  readonly channel: number;
  readonly channels: number;
  readonly method: MethodName;
  readonly dictionary: CodecDictionaryName;
  readonly levels: number;
  /** Each channel's side bound in dB, from which every subset's fusion weights (ρ) follow. */
  readonly sideBounds: readonly number[];
  /** The bound, in dB, for all channels together. There is none under a budget. */
  readonly centralBound?: number;
  /** Whether it was encoded to a budget. `sideBounds` then only set the weights, and promise nothing. */
  readonly budgeted: boolean;
  /** Frames in a group; the last group may have fewer. */
  readonly group: number;
  /** The side of a tile, in pixels. */
  readonly tileSize: number;
  /** Clips only. */
  readonly playback?: Playback;
}

/** One tile of one group of frames, as much of it as passed its checksums. */
export interface StoredSegment {
  /** Where it begins and ends in the file, in bytes. */
  readonly start: number;
  readonly end: number;
  /** The usable beginning of its payload. */
  readonly payload: Uint8Array;
  /** The length of the whole payload. */
  readonly length: number;
}

/** A `.braid` file, parsed. */
export interface Description {
  readonly header: Header;
  /** The header's length in the file, in bytes. */
  readonly headerBytes: number;
  /** By number, group after group and tile after tile. A segment that is wholly lost has no entry. */
  readonly segments: ReadonlyMap<number, StoredSegment>;
  /** What was found cut or damaged, in plain words. */
  readonly warnings: readonly string[];
}

/** Whether a segment is there, and all of its payload is usable. */
export function isWhole(segment: Pick<StoredSegment, 'payload' | 'length'> | undefined): boolean {
  return segment !== undefined && segment.payload.length === segment.length;
}

export function countWhole(segments: Description['segments']): number {
  return [...segments.values()].filter(isWhole).length;
}
