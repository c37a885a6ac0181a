/** Which packet goes on which channel, and when, and what the receiver makes of those that come. */
import type { Description } from '../../format/description.ts';
import type { Slot } from '../packets/timing.ts';

/**
 * A `stranded` packet was delivered, but the decoder cannot use it: it came after a gap in its segment, or with too few
 * others of its block. A `repaired` one was lost, and the parity made up for all that its block lost.
 */
export type Fate = 'used' | 'lost' | 'stranded' | 'repaired';

/** For each channel, whether each of its packets is lost. */
export type Losses = readonly (readonly boolean[])[];

export interface Timetable {
  /** What arrives when nothing is lost. */
  readonly descriptions: readonly Description[];
  /** For each channel of the encode; empty where it carries nothing. */
  readonly lanes: readonly (readonly (Slot & { readonly group: number })[])[];
  /** In seconds. */
  readonly duration: number;
  /** The packets of each lane. */
  packets(): Uint8Array[][];
  /** How many bytes of each description's payload the receiver has, for segment after segment. */
  arrivals(lost: Losses): Uint32Array;
  fates(lost: Losses): Fate[][];
}

export function wireBytesOf({ lanes }: Timetable): number {
  return lanes.flat().reduce((sum, { bytes }) => sum + bytes, 0);
}
