/** What became of each path's packets, from the places of those that came and from what blocks say was sent. */
import type { Dispatch } from '../packets/block-header.ts';
import type { ProtectedPacket } from '../packets/protected-packet.ts';
import type { PathTotals } from './messages.ts';

/** So many packets in a row that all came, or were all lost. */
export type Run = readonly [isLost: boolean, packets: number];

export interface PathFigures extends PathTotals {
  readonly lost: number;
}

export type Arrival = Pick<ProtectedPacket, 'channel' | 'index' | 'acrossPaths'>;

export const NO_FIGURES: PathFigures = { heard: 0, lost: 0, bursts: 0, repaired: 0 };

export function addFigures(a: PathFigures, b: PathFigures): PathFigures {
  return {
    heard: a.heard + b.heard,
    lost: a.lost + b.lost,
    bursts: a.bursts + b.bursts,
    repaired: a.repaired + b.repaired,
  };
}

/**
 * One channel's packets of a group, counting from 0, as runs. Rounds of a still follow each other. They are counted
 * from the start of the first round heard on any channel, or from the first packet for one who `joined` there, to the
 * end of the last round, or to the last packet if that `goesOn`.
 */
export function runsOf(
  arrivals: readonly Arrival[],
  { counts }: Dispatch,
  path: number,
  { joined = false, goesOn = false },
): Run[] {
  const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
  /** In rounds: how far through its channel's sending each packet is. */
  const placed = arrivals.flatMap(({ channel, index, acrossPaths }) => {
    const count = counts[channel - 1];
    const [start, length] = acrossPaths ? [sum(counts.slice(0, channel - 1)), sum(counts)] : [0, count];
    const place = (index % length) - start;
    return place >= 0 && place < count ? [{ channel, turn: Math.floor(index / length) * count + place, count }] : [];
  });
  const moments = placed.map(({ turn, count }) => (turn + 0.5) / count).sort((a, b) => a - b);
  const [earliest, latest] = [moments[0] ?? 0, moments.at(-1) ?? 1];
  const from = joined && earliest >= 0.5 ? Math.floor(counts[path] * earliest) : counts[path] * Math.floor(earliest);
  const to = goesOn ? Math.floor(counts[path] * latest) : counts[path] * Math.ceil(latest);

  const runs: [boolean, number][] = [];
  let next = from;
  function extend(isLost: boolean, packets: number): void {
    if (packets <= 0) return;
    if (runs.at(-1)?.[0] === isLost) runs[runs.length - 1][1] += packets;
    else runs.push([isLost, packets]);
    next += packets;
  }
  for (const { turn } of placed.filter(({ channel }) => channel === path + 1).sort((a, b) => a.turn - b.turn)) {
    extend(true, turn - next);
    extend(false, 1);
  }
  extend(true, to - next);
  return runs;
}

/** `wasLost` says whether the packet before the first was. */
export function figuresOf(runs: readonly Run[], isRepaired: boolean, wasLost = false): PathFigures {
  const total = (wanted: boolean): number =>
    runs.reduce((sum, [isLost, packets]) => sum + (isLost === wanted ? packets : 0), 0);
  const bursts = runs.filter(([isLost], index) => isLost && !(runs[index - 1]?.[0] ?? wasLost)).length;
  return { heard: total(false), lost: total(true), bursts, repaired: isRepaired ? total(true) : 0 };
}

/** The groups of one stream, in order. */
export class PathLog {
  /** For each channel. */
  readonly figures: PathFigures[] = [];
  /** The packets that each channel had sent by the end of the last group that said so. */
  private sent: readonly number[] | undefined;
  /** Since then: the packets that came, in groups too thin to say. */
  private readonly unplaced: number[] = [];
  private readonly wasLost: boolean[] = [];

  constructor(private readonly onRuns: (path: number, runs: readonly Run[]) => void) {}

  /** A group that says nothing of what was sent. Its losses are counted when a later one does. */
  addThin(arrivals: readonly Arrival[]): void {
    for (const { channel } of arrivals) {
      this.unplaced[channel - 1] = (this.unplaced[channel - 1] ?? 0) + 1;
      this.figures[channel - 1] = addFigures(this.figures[channel - 1] ?? NO_FIGURES, { ...NO_FIGURES, heard: 1 });
    }
  }

  add(arrivals: readonly Arrival[], dispatch: Dispatch, isRepaired: (path: number) => boolean): void {
    dispatch.counts.forEach((_, path) => {
      const unplaced = this.unplaced[path] ?? 0;
      const missing = this.sent ? dispatch.sent[path] - (this.sent[path] ?? 0) - unplaced : 0;
      if (unplaced > 0) this.onRuns(path, [[false, unplaced]]);
      if (missing > 0) this.record(path, [[true, missing]], false);
      this.record(path, runsOf(arrivals, dispatch, path, { joined: !this.sent }), isRepaired(path));
    });
    this.sent = dispatch.counts.map((count, path) => dispatch.sent[path] + count);
    this.unplaced.length = 0;
  }

  private record(path: number, runs: readonly Run[], isRepaired: boolean): void {
    this.figures[path] = addFigures(this.figures[path] ?? NO_FIGURES, figuresOf(runs, isRepaired, this.wasLost[path]));
    this.wasLost[path] = runs.at(-1)?.[0] ?? this.wasLost[path];
    this.onRuns(path, runs);
  }
}
