/** How many packets a block has on each of its channels, and how wide they are. */
import { BraidError } from '../../errors.ts';
import { protectedOverhead } from '../packets/protected-packet.ts';
import { COLUMN_BYTES, MOST_PACKETS } from '../protection/levels.ts';

export interface Grid {
  /** For each of the block's channels. */
  readonly counts: readonly number[];
  /** On all of them together. */
  readonly packets: number;
  readonly columns: number;
}

/** Unequal budgets are filled better by shorter packets. So many lengths are tried for each. */
const LENGTHS_TRIED = 8;
/** A link has costs for each packet that no budget shows, so more of them must gain this much. In bytes for each. */
const PACKET_TOLL = 28;

export function columnsIn(packetSize: number, group: number, packets: number): number {
  return Math.floor((packetSize - protectedOverhead(group, packets)) / COLUMN_BYTES);
}

/**
 * What is left of a channel's bytes for its packets, if each gets so many more. Shortened packets may be up to a
 * quarter more.
 */
export function lessWrapping(bytes: number, packetSize: number, wrapping: number): number {
  return Math.floor(bytes) - wrapping * Math.ceil((1.25 * bytes) / (packetSize + wrapping) + 1);
}

export function tooManyPackets(bytes: number): BraidError {
  const remedy = `That takes packets of at least ${Math.ceil((1.01 * bytes) / MOST_PACKETS)} bytes, or fewer bytes.`;
  return new BraidError(
    'limit',
    `An image or a group of frames can be protected in at most ${MOST_PACKETS} packets. ${remedy}`,
    'link',
  );
}

/** The packets, all of one length and at least one on each channel, that make the most of these bytes. */
export function gridFor(budgets: readonly number[], packetSize: number, group: number): Grid {
  const longest = Math.min(packetSize, ...budgets);
  const lengths = budgets.flatMap((bytes) =>
    Array.from({ length: LENGTHS_TRIED }, (_, more) => Math.floor(bytes / (Math.ceil(bytes / longest) + more))),
  );
  const grids = [longest, ...lengths].filter(Boolean).map((length): Grid => {
    const counts = budgets.map((bytes) => Math.floor(bytes / length));
    const packets = counts.reduce((sum, count) => sum + count);
    return { counts, packets, columns: columnsIn(length, group, packets) };
  });
  const valueOf = ({ packets, columns }: Grid): number => packets * (COLUMN_BYTES * columns - PACKET_TOLL);
  const allowed = grids.filter(({ packets }) => packets <= MOST_PACKETS);
  if (allowed.length === 0) throw tooManyPackets(budgets.reduce((sum, bytes) => sum + bytes));
  return allowed.reduce((best, grid) => (valueOf(grid) > valueOf(best) ? grid : best));
}
