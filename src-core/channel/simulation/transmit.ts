import { receive, type Reception } from '../../codec/decode/reception.ts';
import { parseWith } from '../../options.ts';
import type { Description } from '../../format/description.ts';
import { drawLosses } from '../models/losses.ts';
import { packetise, reassemble } from '../packets/packetise.ts';
import { timetableOf, timesOf } from './timetable.ts';
import { channelSchema, type ChannelOptions } from '../models/settings.ts';

/** A `stranded` packet was delivered, but after a gap in its segment, so the decoder cannot use it. */
export type Fate = 'used' | 'lost' | 'stranded';

export interface SentPacket {
  /** Its turn on the channel, in seconds from the start. */
  readonly from: number;
  readonly to: number;
  readonly bytes: number;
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

/** The library's `transmit`, on parsed descriptions. */
export function transmit(descriptions: readonly Description[], options: ChannelOptions = {}): Transmission {
  const settings = parseWith(channelSchema, options);
  const timetable = timetableOf(receive(descriptions).descriptions, settings.packetSize);
  const lost = drawLosses(timesOf(timetable), timetable.duration, settings).next().value;

  const lanes = timetable.lanes.map((lane, j) => {
    let unbroken = true;
    return lane.map(({ stream, piece, from, to }, index): SentPacket => {
      const { part, bytes } = timetable.pieces[stream][piece];
      unbroken = (part === 0 || unbroken) && !lost[j][index];
      return { from, to, bytes, fate: lost[j][index] ? 'lost' : unbroken ? 'used' : 'stranded' };
    });
  });
  const delivered = timetable.descriptions.flatMap((description) =>
    packetise(description, settings.packetSize).filter((_, index) => !lost[description.header.channel - 1][index]),
  );
  return { duration: timetable.duration, lanes, delivered };
}

/** What the receiver has of the descriptions that were sent. It decodes even if that is nothing, to mid-grey. */
export function receptionOf({ delivered }: Transmission, sent: readonly Description[]): Reception {
  const received = reassemble(delivered);
  return receive(received.length > 0 ? received : [{ ...sent[0], segments: new Map() }]);
}
