/** What every block says about its stream, and about the packets of its group. docs/format-packets.md specifies it. */
import { ByteReader, ByteWriter, concatenate } from '../../format/bytes.ts';
import type { Header } from '../../format/description.ts';
import { readHeader, writeHeader } from '../../format/header.ts';

/** For each channel of the encode: the packets that it has for a group, and those that it sent before. */
export interface Dispatch {
  readonly counts: readonly number[];
  readonly sent: readonly number[];
}

export interface BlockHeader extends Dispatch {
  /** A live stream's `frames` are those up to the end of this group. */
  readonly header: Header;
}

export function writeBlockHeader({ header, counts, sent }: BlockHeader): Uint8Array {
  const dispatch = new ByteWriter().fixed(counts.length, 1).varying(...counts, ...sent);
  return concatenate([dispatch.bytes(), writeHeader(header)]);
}

export function readBlockHeader(bytes: Uint8Array): BlockHeader {
  const reader = new ByteReader(bytes);
  const length = reader.fixed(1);
  const [counts, sent] = [0, 1].map(() => Array.from({ length }, () => reader.varying()));
  return { counts, sent, header: readHeader(bytes.subarray(reader.position)).header };
}
