/** Which packet goes on which channel, and when. A group of frames is sent, evenly, in the time that it plays. */
import type { Description, Header } from '../../format/description.ts';
import { segmentCount, tileCount } from '../../format/tiles.ts';
import { piecesOf, type Piece } from '../packets/packetise.ts';
import { durationOf, timeOf } from '../packets/timing.ts';

/** One packet's turn on a channel. */
export interface Slot {
  /** Indices into the timetable's `descriptions`, and into that description's `pieces`. */
  readonly stream: number;
  readonly piece: number;
  /** In seconds. */
  readonly from: number;
  readonly to: number;
}

export interface Timetable {
  readonly descriptions: readonly Description[];
  readonly pieces: readonly (readonly Piece[])[];
  /** For each channel of the encode; empty where it carries nothing. */
  readonly lanes: readonly (readonly Slot[])[];
  /** In seconds. */
  readonly duration: number;
}

/** Whether a channel, counting from 1, carries this one of the `parts` of a segment of this description. */
export type Routing = (channel: number, header: Header, part: number, parts: number) => boolean;

function laneOf(channel: number, header: Header, pieces: readonly Piece[], stream: number, routing: Routing): Slot[] {
  const parts = new Map(pieces.map(({ segment, part }) => [segment, part + 1]));
  const groups: number[][] = [];
  pieces.forEach(({ segment, part }, piece) => {
    if (!routing(channel, header, part, parts.get(segment) ?? 1)) return;
    (groups[Math.floor(segment / tileCount(header))] ??= []).push(piece);
  });
  return groups.flatMap((members, group) => {
    const first = group * header.group;
    const frames = Math.min(header.group, header.frames - first);
    const at = (index: number): number => timeOf(header, first + (frames * index) / members.length);
    return members.map((piece, index) => ({ stream, piece, from: at(index), to: at(index + 1) }));
  });
}

/** By default each description goes on its own channel. */
export function timetableOf(
  descriptions: readonly Description[],
  packetSize: number,
  channels: number = descriptions[0].header.channels,
  routing: Routing = (channel, header) => channel === header.channel,
): Timetable {
  const pieces = descriptions.map((description) => piecesOf(description, packetSize));
  const lanes = Array.from({ length: channels }, (_, j) =>
    descriptions.flatMap(({ header }, stream) => laneOf(j + 1, header, pieces[stream], stream, routing)),
  );
  return { descriptions, pieces, lanes, duration: durationOf(descriptions[0].header) };
}

/** The moment at which each packet of each channel meets its fate. */
export function timesOf({ lanes }: Timetable): number[][] {
  return lanes.map((lane) => lane.map(({ from, to }) => (from + to) / 2));
}

/** How many bytes of each description came before the first gap, for segment after segment. */
export function arrivalsOf(
  { descriptions, pieces, lanes }: Timetable,
  lost: readonly (readonly boolean[])[],
): Uint32Array {
  const delivered = pieces.map((list) => new Uint8Array(list.length));
  lanes.forEach((lane, j) =>
    lane.forEach(({ stream, piece }, index) => (delivered[stream][piece] |= Number(!lost[j][index]))),
  );

  const arrivals = new Uint32Array(segmentCount(descriptions[0].header) * descriptions.length);
  pieces.forEach((list, stream) => {
    let unbroken = true;
    list.forEach(({ segment, part, carried }, piece) => {
      unbroken = (part === 0 || unbroken) && delivered[stream][piece] === 1;
      if (unbroken) arrivals[segment * descriptions.length + stream] = carried;
    });
  });
  return arrivals;
}
