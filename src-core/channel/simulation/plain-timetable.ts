import type { Description, Header } from '../../format/description.ts';
import { segmentCount, tileCount } from '../../format/tiles.ts';
import { packetise, piecesOf } from '../packets/packetise.ts';
import { durationOf, inTurn } from '../packets/timing.ts';
import type { Losses, Timetable } from './timetable.ts';

/** Whether a channel, counting from 1, carries this one of the `parts` of a segment of this description. */
export type Routing = (channel: number, header: Header, part: number, parts: number) => boolean;

/** Unprotected descriptions, of which each segment counts up to its first gap. By default each has its own channel. */
export function plainTimetable(
  descriptions: readonly Description[],
  packetSize: number,
  channels: number = descriptions[0].header.channels,
  routing: Routing = (channel, header) => channel === header.channel,
): Timetable {
  const [{ header: first }] = descriptions;
  const pieces = descriptions.map((description) => piecesOf(description, packetSize));
  const lanes = Array.from({ length: channels }, (_, j) =>
    descriptions.flatMap(({ header }, stream) => {
      const parts = new Map(pieces[stream].map(({ segment, part }) => [segment, part + 1]));
      const routed = pieces[stream].flatMap(({ segment, part, bytes }, piece) => {
        const isRouted = routing(j + 1, header, part, parts.get(segment) ?? 1);
        return isRouted ? [{ stream, piece, bytes, group: Math.floor(segment / tileCount(header)) }] : [];
      });
      return inTurn(header, routed);
    }),
  );

  /** For each piece of each description, whether it came, and all before it in its segment. */
  function usable(lost: Losses): Uint8Array[] {
    const came = pieces.map((list) => new Uint8Array(list.length));
    lanes.forEach((lane, j) =>
      lane.forEach(({ stream, piece }, turn) => (came[stream][piece] |= Number(!lost[j][turn]))),
    );
    pieces.forEach((list, stream) =>
      list.forEach(({ part }, piece) => (came[stream][piece] &= part === 0 ? 1 : came[stream][piece - 1])),
    );
    return came;
  }

  return {
    descriptions,
    lanes,
    duration: durationOf(first),
    packets() {
      const packets = descriptions.map((description) => packetise(description, packetSize));
      return lanes.map((lane) => lane.map(({ stream, piece }) => packets[stream][piece]));
    },
    arrivals(lost) {
      const arrivals = new Uint32Array(segmentCount(first) * descriptions.length);
      usable(lost).forEach((came, stream) =>
        pieces[stream].forEach(({ segment, carried }, piece) => {
          if (came[piece]) arrivals[segment * descriptions.length + stream] = carried;
        }),
      );
      return arrivals;
    },
    fates(lost) {
      const came = usable(lost);
      return lanes.map((lane, j) =>
        lane.map(({ stream, piece }, turn) => (lost[j][turn] ? 'lost' : came[stream][piece] ? 'used' : 'stranded')),
      );
    },
  };
}
