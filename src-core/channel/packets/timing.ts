import type { Header } from '../../format/description.ts';

/** When a frame is due, in seconds. An image counts as one frame that lasts a second. */
export function timeOf({ playback }: Pick<Header, 'playback'>, frame: number): number {
  return playback ? (frame * playback.frameRate[1]) / playback.frameRate[0] : frame;
}

/** How long a transmission takes, in seconds. */
export function durationOf(header: Pick<Header, 'playback' | 'frames'>): number {
  return timeOf(header, header.frames);
}

/** One packet's turn on a channel. */
export interface Slot {
  /** In seconds from the start. */
  readonly from: number;
  readonly to: number;
  readonly bytes: number;
}

/** Gives a lane's packets their turns. A group of frames is sent, evenly, in the time that it plays. */
export function inTurn<Item extends { readonly group: number; readonly bytes: number }>(
  header: Pick<Header, 'playback' | 'frames' | 'group'>,
  items: readonly Item[],
): (Item & Slot)[] {
  const groups: Item[][] = [];
  for (const item of items) (groups[item.group] ??= []).push(item);
  return groups.flatMap((members, group) => {
    const first = group * header.group;
    const frames = Math.min(header.group, header.frames - first);
    const at = (index: number): number => timeOf(header, first + (frames * index) / members.length);
    return members.map((item, index) => ({ ...item, from: at(index), to: at(index + 1) }));
  });
}

/** The moment at which each packet of each channel meets its fate. */
export function timesOf(lanes: readonly (readonly Slot[])[]): number[][] {
  return lanes.map((lane) => lane.map(({ from, to }) => (from + to) / 2));
}
