import type { ProtectedFile } from '../packets/protected-file.ts';
import type { ProtectedPacket } from '../packets/protected-packet.ts';
import { blocksOf, openBlock } from '../packets/repair.ts';

/** What came of one stream, as a file for each channel. A channel whose header never came whole has none. */
export function filesOfPackets(packets: readonly ProtectedPacket[]): ProtectedFile[] {
  const blocks = blocksOf(packets).sort((a, b) => a[0].group - b[0].group);
  // The last block that opens knows most of how long the stream was.
  const lastOf = (channel: number | undefined): ReturnType<typeof openBlock> => {
    for (const block of [...blocks].reverse()) {
      const opened =
        channel === undefined || block[0].acrossPaths || block[0].channel === channel ? openBlock(block) : undefined;
      if (opened) return opened;
    }
    return undefined;
  };
  const last = lastOf(undefined);
  return (last?.counts ?? []).flatMap((_, j) => {
    const own = blocks
      .flat()
      .filter(({ channel }) => channel === j + 1)
      .sort((a, b) => a.group - b.group || a.index - b.index);
    const header = own.length > 0 ? lastOf(j + 1)?.header : undefined;
    if (!last || !header) return [];
    const { id, channel, acrossPaths } = own[0];
    const facts = {
      header: { ...header, frames: last.header.frames },
      channels: last.channels,
      count: last.sent[j] + last.counts[j],
    };
    return [{ id, channel, acrossPaths, ...facts, designedFor: { loss: 0, down: 0 }, packets: own }];
  });
}
