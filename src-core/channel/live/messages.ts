/** The two packets of a live stream that carry no picture. docs/format-packets.md specifies them. */
import { ByteReader, ByteWriter, checksum } from '../../format/bytes.ts';

/** Says that a clip is over. */
export interface End {
  readonly id: number;
  readonly frames: number;
}

/** Running totals of one path, from where the receiver joined. */
export interface PathTotals {
  readonly heard: number;
  /** Runs of lost packets. */
  readonly bursts: number;
  /** Lost packets that the parity made up for. */
  readonly repaired: number;
}

/** From a receiver to the sender: the totals of each channel, to the end of a group. */
export interface Report {
  readonly id: number;
  readonly group: number;
  readonly paths: readonly PathTotals[];
}

/** First bytes. Those of packets with pictures begin with 1 or 2. */
const KINDS = { end: 0x30, report: 0x31 };
const LONGEST = 160;

function write(kind: number, id: number, values: readonly number[]): Uint8Array {
  const writer = new ByteWriter()
    .fixed(kind, 1)
    .fixed(id, 4)
    .varying(values.length, ...values);
  return writer.fixed(checksum(writer.bytes()), 4).bytes();
}

function read(kind: number, bytes: Uint8Array): { id: number; values: number[] } | undefined {
  const reader = new ByteReader(bytes);
  if (reader.fixed(1) !== kind || bytes.length > LONGEST) return undefined;
  const id = reader.fixed(4);
  const values = Array.from({ length: Math.min(reader.varying(), LONGEST) }, () => reader.varying());
  const expected = checksum(bytes.subarray(0, reader.position));
  return reader.fixed(4) === expected && reader.position === bytes.length && values.length > 0
    ? { id, values }
    : undefined;
}

export const writeEnd = ({ id, frames }: End): Uint8Array => write(KINDS.end, id, [frames]);

export function readEnd(bytes: Uint8Array): End | undefined {
  const message = read(KINDS.end, bytes);
  return message && { id: message.id, frames: message.values[0] };
}

export function writeReport({ id, group, paths }: Report): Uint8Array {
  return write(KINDS.report, id, [group, ...paths.flatMap(({ heard, bursts, repaired }) => [heard, bursts, repaired])]);
}

export function readReport(bytes: Uint8Array): Report | undefined {
  const message = read(KINDS.report, bytes);
  if (!message) return undefined;
  const [group, ...values] = message.values;
  const paths = Array.from({ length: Math.floor(values.length / 3) }, (_, path) => {
    const [heard, bursts, repaired] = values.slice(3 * path);
    return { heard, bursts, repaired };
  });
  return { id: message.id, group, paths };
}
