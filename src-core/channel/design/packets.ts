/** A designed group as packets. */
import type { Header } from '../../format/description.ts';
import { writeBlockHeader } from '../packets/block-header.ts';
import { protectedOverhead, type ProtectedPacket } from '../packets/protected-packet.ts';
import { protectBlock } from '../protection/block.ts';
import { COLUMN_BYTES } from '../protection/levels.ts';
import type { DesignedGroup } from './designed-group.ts';
import { totalOf } from './meter.ts';

/** What the packets say besides what the design does. */
export interface Envelope {
  /** One for each stream. */
  readonly headers: readonly Header[];
  readonly acrossPaths: boolean;
  readonly group: number;
  /** For each channel, the packets of the groups before. */
  readonly sent: readonly number[];
}

/** By channel. A block's packets go to its channels in runs, in order. `payloads` go by tile and then by stream. */
export function packetsOfGroup(
  { blocks, counts }: Pick<DesignedGroup, 'blocks' | 'counts'>,
  payloads: readonly (readonly Uint8Array[])[],
  { headers, acrossPaths, group, sent }: Envelope,
): ProtectedPacket[][] {
  return blocks.flatMap(({ paths, levels }, stream) => {
    const header = headers[stream];
    const content = {
      header: writeBlockHeader({ header, counts, sent }),
      payloads: payloads.map((own) => own[stream]),
    };
    const rows = protectBlock(content, levels, totalOf(paths.map((path) => counts[path])));
    const common = { id: header.id, acrossPaths, group, firstLevel: levels[0].packets };
    let index = 0;
    return paths.map((path) =>
      Array.from({ length: counts[path] }, () => ({ ...common, channel: path + 1, index, symbols: rows[index++] })),
    );
  });
}

/** For each channel. */
export function wireBytesOfGroup({ blocks, counts }: DesignedGroup, group: number): number[] {
  return blocks.flatMap(({ paths, levels }) => {
    const length =
      protectedOverhead(group, levels[0].packets) + COLUMN_BYTES * totalOf(levels.map(({ columns }) => columns));
    return paths.map((path) => counts[path] * length);
  });
}
