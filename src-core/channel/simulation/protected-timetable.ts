import { segmentCount, segmentNumber } from '../../format/tiles.ts';
import { checkSendable } from '../packets/send.ts';
import type { ProtectedFile } from '../packets/protected-file.ts';
import { wireLength, writeProtectedPacket, type ProtectedPacket } from '../packets/protected-packet.ts';
import { blocksOf } from '../packets/repair.ts';
import { durationOf, inTurn } from '../packets/timing.ts';
import { repairBlock } from '../protection/block.ts';
import { levelsReached } from '../protection/levels.ts';
import { receiveFiles } from '../read.ts';
import type { Losses, Timetable } from './timetable.ts';

/** One block, and what the receiver makes of any part of it. */
class Block {
  private readonly levels;
  private readonly wholeLengths;
  /** By the number of levels reached. Only that number matters, so each is repaired once, from the first trial's packets. */
  private readonly repaired = new Map<number, readonly number[]>();

  constructor(readonly packets: readonly ProtectedPacket[]) {
    const block = repairBlock(packets, packets[0].firstLevel);
    this.levels = block?.levels ?? [];
    this.wholeLengths = block?.lengths ?? [];
  }

  /** The bytes of each payload that these packets give; an empty list if they are too few. */
  lengthsFrom(arrived: readonly ProtectedPacket[]): readonly number[] {
    const reached = levelsReached(this.levels, arrived.length);
    const known = this.repaired.get(reached);
    const lengths = known ?? repairBlock(arrived, this.packets[0].firstLevel)?.levels.at(-1)?.lengths ?? [];
    this.repaired.set(reached, lengths);
    return lengths;
  }

  isWhole(lengths: readonly number[]): boolean {
    return lengths.length > 0 && lengths.every((length, tile) => length === this.wholeLengths[tile]);
  }
}

/** Protected descriptions: one file for each channel that is given, as `mergeProtected` leaves them. */
export function protectedTimetable(files: readonly ProtectedFile[], packetSize?: number): Timetable {
  for (const file of files) checkSendable(file, packetSize);
  const { header, descriptions, channels } = receiveFiles(files);
  const blocks = blocksOf(files.flatMap((file) => file.packets)).map((packets) => new Block(packets));
  const places = new Map(blocks.flatMap(({ packets }, block) => packets.map((packet) => [packet, block])));
  const lanes = Array.from({ length: channels }, (_, j) => {
    const packets = files.find(({ channel }) => channel === j + 1)?.packets ?? [];
    const items = packets.map((packet) => ({
      packet,
      group: packet.group,
      bytes: wireLength(packet),
      block: places.get(packet) ?? 0,
    }));
    return inTurn(header, items);
  });

  function lengthsOf(lost: Losses): (readonly number[])[] {
    const arrived = blocks.map((): ProtectedPacket[] => []);
    lanes.forEach((lane, j) => lane.forEach(({ packet, block }, turn) => lost[j][turn] || arrived[block].push(packet)));
    return blocks.map((block, index) => block.lengthsFrom(arrived[index]));
  }

  return {
    descriptions,
    lanes,
    duration: durationOf(header),
    packets: () => lanes.map((lane) => lane.map(({ packet }) => writeProtectedPacket(packet))),
    arrivals(lost) {
      const arrivals = new Uint32Array(segmentCount(header) * descriptions.length);
      lengthsOf(lost).forEach((lengths, block) => {
        const [{ group, channel, acrossPaths }] = blocks[block].packets;
        const stream = acrossPaths ? 0 : files.findIndex((file) => file.channel === channel);
        lengths.forEach(
          (length, tile) => (arrivals[segmentNumber(header, group, tile) * descriptions.length + stream] = length),
        );
      });
      return arrivals;
    },
    fates(lost) {
      const lengths = lengthsOf(lost);
      return lanes.map((lane, j) =>
        lane.map(({ block }, turn) => {
          if (lost[j][turn]) return blocks[block].isWhole(lengths[block]) ? 'repaired' : 'lost';
          return lengths[block].length > 0 ? 'used' : 'stranded';
        }),
      );
    },
  };
}
