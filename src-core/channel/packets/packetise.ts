/** From plain descriptions to packets, and from whatever arrives back to descriptions. */
import { BraidError } from '../../errors.ts';
import { concatenate } from '../../format/bytes.ts';
import { countWhole, type Description, type StoredSegment } from '../../format/description.ts';
import { cutSegment, frameSegment } from '../../format/framing.ts';
import { writeHeader } from '../../format/header.ts';
import { readDescription } from '../../format/read.ts';
import { segmentCount } from '../../format/tiles.ts';
import { PACKET_OVERHEAD, readPacket, writePacket } from './plain-packet.ts';

/** What one packet carries. */
export interface Piece {
  readonly segment: number;
  /** Its place among the packets of its segment, counting from 0. */
  readonly part: number;
  /** The size of the packet, with its own header. */
  readonly bytes: number;
  /** How many bytes of the segment's payload this packet and those before it carry. The last checksum counts as one more. */
  readonly carried: number;
}

export function notWhole({ channel, channels }: { channel: number; channels: number }): BraidError {
  const name = `Description ${channel} of ${channels}`;
  return new BraidError('format', `${name} is already cut short or damaged. Only whole descriptions can be sent.`);
}

/** The number of segments that are partial or lost. */
function lacking({ header, segments }: Description): number {
  return segmentCount(header) - countWhole(segments);
}

/**
 * How a description is cut. Each segment starts a new packet, and has the description's header before it. A segment is
 * of no use without its first packet, so no loss can take the header from one that would decode.
 */
export function piecesOf(description: Description, packetSize: number): Piece[] {
  const { header, headerBytes, segments } = description;
  if (lacking(description) > 0) throw notWhole(header);
  const room = packetSize - PACKET_OVERHEAD;
  return [...segments].flatMap(([segment, stored]) => {
    const length = headerBytes + stored.end - stored.start;
    return Array.from({ length: Math.ceil(length / room) }, (_, part) => {
      const sent = Math.min((part + 1) * room, length);
      const carried = (cutSegment(stored, sent - headerBytes)?.payload.length ?? 0) + Number(sent === length);
      return { segment, part, bytes: sent - part * room + PACKET_OVERHEAD, carried };
    });
  });
}

export function packetise(description: Description, packetSize: number): Uint8Array[] {
  const { header, segments } = description;
  let rest: Uint8Array = new Uint8Array();
  return piecesOf(description, packetSize).map(({ segment, part, bytes }, sequence) => {
    const stored = part === 0 && segments.get(segment);
    if (stored) rest = concatenate([writeHeader(header), frameSegment(header, segment, stored.payload)]);
    const payload = rest.subarray(0, bytes - PACKET_OVERHEAD);
    rest = rest.subarray(payload.length);
    return writePacket({ id: header.id, channel: header.channel, sequence, part, payload });
  });
}

/** A header and one segment, up to the first missing part; nothing if that leaves too little. */
function readRun(parts: ReadonlyMap<number, Uint8Array>): Description | undefined {
  const unbroken: Uint8Array[] = [];
  for (let part; (part = parts.get(unbroken.length));) unbroken.push(part);
  try {
    return readDescription(concatenate(unbroken));
  } catch (error) {
    if (error instanceof BraidError && error.code === 'format') return undefined;
    throw error;
  }
}

/**
 * The descriptions in the packets that arrived, from any channels and in any order. Doubles and damaged packets are
 * ignored. Each segment is kept up to its first gap.
 */
export function reassemble(packets: Iterable<Uint8Array>): Description[] {
  const runs = new Map<string, Map<number, Uint8Array>>();
  for (const bytes of packets) {
    const packet = readPacket(bytes);
    if (!packet) continue;
    const key = `${packet.id} ${packet.channel} ${packet.sequence - packet.part}`;
    runs.set(key, (runs.get(key) ?? new Map<number, Uint8Array>()).set(packet.part, packet.payload));
  }

  const found = new Map<string, Description & { segments: Map<number, StoredSegment> }>();
  for (const run of [...runs.values()].flatMap((parts) => readRun(parts) ?? [])) {
    const key = JSON.stringify(run.header);
    const description = found.get(key) ?? { ...run, segments: new Map() };
    for (const [number, segment] of run.segments) description.segments.set(number, segment);
    found.set(key, description);
  }
  return [...found.values()]
    .sort((a, b) => a.header.channel - b.header.channel)
    .map((description) => {
      const { header, segments } = description;
      const harm = `${lacking(description)} of its ${segmentCount(header)} segments did not come whole`;
      return {
        ...description,
        segments: new Map([...segments].sort(([a], [b]) => a - b)),
        warnings:
          lacking(description) > 0
            ? [`Description ${header.channel} of ${header.channels} lost packets: ${harm}.`]
            : [],
      };
    });
}
