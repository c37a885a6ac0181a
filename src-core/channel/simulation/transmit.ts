import { receive, type Reception } from '../../codec/decode/reception.ts';
import { BraidError } from '../../errors.ts';
import type { Header } from '../../format/description.ts';
import { parseWith } from '../../options.ts';
import { drawLosses } from '../models/losses.ts';
import { channelSchema, PACKET_SIZES, type ChannelOptions } from '../models/settings.ts';
import { isProtected, type BraidFile } from '../packets/file.ts';
import { timesOf, type Slot } from '../packets/timing.ts';
import { mergeProtected, receiveFiles, receivePackets } from '../read.ts';
import { plainTimetable } from './plain-timetable.ts';
import { protectedTimetable } from './protected-timetable.ts';
import type { Fate, Timetable } from './timetable.ts';

export type { Fate };

export interface SentPacket extends Slot {
  readonly fate: Fate;
}

export interface Transmission {
  /** In seconds. A clip is sent as it plays; an image takes one second. */
  readonly duration: number;
  /** The packets of each channel of the encode; none where its description was not given. */
  readonly lanes: readonly (readonly SentPacket[])[];
  /** The packets that got through, channel after channel. */
  readonly delivered: readonly Uint8Array[];
}

/** For whole descriptions of one encode. */
export function timetableOf(files: readonly BraidFile[], packetSize?: number): Timetable {
  if (files.some(isProtected)) return protectedTimetable(mergeProtected(files), packetSize);
  return plainTimetable(receiveFiles(files).descriptions, packetSize ?? PACKET_SIZES.usual);
}

/** The library's `transmit`, on parsed files. */
export function transmit(files: readonly BraidFile[], options: ChannelOptions = {}): Transmission {
  const settings = parseWith(channelSchema, options);
  const timetable = timetableOf(files, settings.packetSize);
  const lost = drawLosses(timesOf(timetable.lanes), timetable.duration, settings).next().value;
  const fates = timetable.fates(lost);
  return {
    duration: timetable.duration,
    lanes: timetable.lanes.map((lane, j) =>
      lane.map(({ from, to, bytes }, turn) => ({ from, to, bytes, fate: fates[j][turn] })),
    ),
    delivered: timetable.packets().flatMap((packets, j) => packets.filter((_, turn) => !lost[j][turn])),
  };
}

/** What the receiver has of the files that were sent. It decodes even if that is nothing, to mid-grey. */
export function receptionOf({ delivered }: Transmission, [{ header }]: readonly { header: Header }[]): Reception {
  try {
    return receivePackets(delivered);
  } catch (error) {
    if (!(error instanceof BraidError) || error.code !== 'format') throw error;
    return receive([{ header, headerBytes: 0, segments: new Map(), warnings: [] }]);
  }
}
