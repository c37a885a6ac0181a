/** The packet list of Wireshark or tshark, as text or CSV, with a channel for each RTP stream. */
import { byStream, readingOf, type Reading } from '../reading.ts';
import { streamOf } from '../sequence.ts';

export function readPacketList(lines: readonly string[]): Reading | undefined {
  const streams = byStream(
    lines.flatMap((text, index) => {
      const [, source, number] = /\bSSRC=(0x[\da-f]+)\W+Seq=(\d+)/i.exec(text) ?? [];
      return source ? [[source, { line: index + 1, number: Number(number), lost: false }] as const] : [];
    }),
  );
  if (streams.size === 0) return undefined;
  return readingOf([...streams.values()].map(streamOf), 'the RTP sequence numbers', [...streams.keys()]);
}
