/**
 * Stored descriptions as groups of packets to send: protected if they were not, and with fresh parity in each round.
 */
import { checksum } from '../../format/bytes.ts';
import type { Description, Header } from '../../format/description.ts';
import { groupCount, segmentCount, segmentNumber, tilesOf } from '../../format/tiles.ts';
import { packetsForConfidence } from '../design/bounds-designer.ts';
import { shareOfTime } from '../design/designer.ts';
import { columnsIn, tooManyPackets } from '../design/grid.ts';
import { Link } from '../design/link.ts';
import { headOf, totalOf } from '../design/meter.ts';
import type { LinkSettings } from '../models/settings.ts';
import { writeBlockHeader } from '../packets/block-header.ts';
import { factsOf, isProtected, type BraidFile } from '../packets/file.ts';
import { notWhole } from '../packets/packetise.ts';
import type { ProtectedPacket } from '../packets/protected-packet.ts';
import { blocksOf, openBlock } from '../packets/repair.ts';
import { checkSendable } from '../packets/send.ts';
import { protectBlock } from '../protection/block.ts';
import { COLUMN_BYTES, directoryOf, levelOverhead, MOST_PACKETS, type FilledLevel } from '../protection/levels.ts';
import { interpolate } from '../protection/reed-solomon.ts';
import { mergeProtected, receiveFiles } from '../read.ts';

/** A plain description gets a first level with this share of each stream, which this share of its packets repairs. */
const BASE = { stream: 0.04, packets: 0.4 };

export interface Stored {
  /** With the id that the packets have. */
  readonly header: Header;
  /** The channels that were given, counting from 1, and how many the encode has. */
  readonly received: readonly number[];
  readonly channels: number;
  /** Group by group, the packets of each channel that was given. */
  readonly groups: readonly (readonly ProtectedPacket[][])[];
}

/** Two levels for these payloads, in as few packets as hold them. */
function levelsFor(payloads: readonly Uint8Array[], directory: number, columns: number): FilledLevel[] {
  const whole = payloads.map(({ length }) => length);
  const base = payloads.map(
    (payload) => headOf(payload) + Math.floor(BASE.stream * (payload.length - headOf(payload))),
  );
  const overhead = levelOverhead(payloads.length);
  const columnsFor = (bytes: number, packets: number): number =>
    Math.ceil((bytes + overhead) / (COLUMN_BYTES * packets));
  for (let packets = Math.ceil(totalOf(whole) / (COLUMN_BYTES * columns)); packets <= MOST_PACKETS; packets++) {
    const first = Math.ceil(BASE.packets * packets);
    const levels =
      first < packets
        ? [
            { packets: first, columns: columnsFor(directory + totalOf(base), first), lengths: base },
            { packets, columns: columnsFor(totalOf(whole) - totalOf(base), packets), lengths: whole },
          ]
        : [{ packets, columns: columnsFor(directory + totalOf(whole), packets), lengths: whole }];
    if (totalOf(levels.map((level) => level.columns)) <= columns) return levels;
  }
  throw tooManyPackets(2 * totalOf(whole));
}

/** Within the paths, with the parity for each description to come whole with this confidence. */
function protect(descriptions: readonly Description[], settings: LinkSettings, confidence: number): Stored {
  const [{ header: first }] = descriptions;
  const { channels } = first;
  const link = new Link(settings, channels).whileUp();
  const received = descriptions.map(({ header }) => header.channel);
  // Packets under another protection must not mix with these.
  const id = checksum(new TextEncoder().encode(JSON.stringify([settings, confidence, received])), first.id);
  let sent = link.loss.map(() => 0);
  const groups = Array.from({ length: groupCount(first) }, (_, group) => {
    const blocks = descriptions.map(({ header, segments }) => {
      const payloads = tilesOf(header).flatMap(
        (_, tile) => segments.get(segmentNumber(header, group, tile))?.payload ?? [],
      );
      const longest = writeBlockHeader({ header, counts: sent.map(() => MOST_PACKETS), sent });
      const directory = directoryOf(
        longest,
        payloads.map(({ length }) => length),
      ).length;
      return {
        header: { ...header, id },
        payloads,
        levels: levelsFor(payloads, directory, columnsIn(link.packetSize, group, MOST_PACKETS)),
      };
    });
    const sources = sent.map(
      (_, j) => blocks.find(({ header }) => header.channel === j + 1)?.levels.at(-1)?.packets ?? 0,
    );
    const dispatch = {
      sent,
      counts: packetsForConfidence(link, sources, confidence, shareOfTime(first.group, first.group, first.frames)),
    };
    sent = sent.map((count, j) => count + dispatch.counts[j]);
    return blocks.map(({ header, payloads, levels }) => {
      const common = { id, channel: header.channel, acrossPaths: false, group, firstLevel: levels[0].packets };
      const content = { header: writeBlockHeader({ ...dispatch, header }), payloads };
      return protectBlock(content, levels, dispatch.counts[header.channel - 1]).map((symbols, index) => ({
        ...common,
        index,
        symbols,
      }));
    });
  });
  return { header: { ...first, id }, received, channels, groups };
}

/**
 * Whole descriptions of one encode. Protected ones keep their packets, which must fit in the link's if that is stated.
 */
export function storedPackets(files: readonly BraidFile[], link: LinkSettings, confidence: number): Stored {
  if (!files.some(isProtected)) {
    const { descriptions } = receiveFiles(files);
    for (const description of descriptions)
      if (factsOf(description).segments.whole < segmentCount(description.header)) throw notWhole(description.header);
    return protect(descriptions, link, confidence);
  }
  const merged = mergeProtected(files);
  const [{ header, channels }] = merged;
  const groups = Array.from({ length: groupCount(header) }, () => merged.map((): ProtectedPacket[] => []));
  merged.forEach((file, lane) => {
    checkSendable(file, link.packetSize);
    for (const packet of file.packets) groups[packet.group]?.[lane].push(packet);
  });
  return { header, received: merged.map(({ channel }) => channel), channels, groups };
}

/**
 * Round after round of one group. A block of N packets goes on with the indices N, N + 1 and so on, which are all new
 * parity, until the code has no more. One that its packets do not repair in full is repeated as it is.
 */
export function* roundsOf(lanes: readonly (readonly ProtectedPacket[])[]): Generator<ProtectedPacket[][], never> {
  const blocks = blocksOf(lanes.flat()).map((packets) => {
    const opened = openBlock(packets);
    const [{ acrossPaths, channel }] = packets;
    const length = opened && (acrossPaths ? totalOf(opened.counts) : opened.counts[channel - 1]);
    const isFirstRound = length !== undefined && packets.every(({ index }) => index < length);
    return { packets, length: opened?.isWhole && isFirstRound ? length : MOST_PACKETS };
  });
  for (let round = 0; ; round++) {
    const fresh = blocks.flatMap(({ packets, length }) => {
      const offset = length * (round % Math.floor(MOST_PACKETS / length));
      if (offset === 0) return packets;
      const rows = interpolate(
        packets,
        packets.map(({ index }) => offset + index),
      );
      return packets.map((packet, place) => ({ ...packet, index: offset + packet.index, symbols: rows[place] }));
    });
    yield lanes.map((lane) => fresh.filter(({ channel }) => channel === lane[0]?.channel));
  }
}
