import { segmentCount, tileCount } from '../../format/tiles.ts';
import { channelsOf, subsetOf, type Subset } from '../../signal/subsets.ts';
import type { ChannelStatistics } from './results.ts';
import type { Losses, Timetable } from './timetable.ts';

/** Counts what the channels did, trial by trial. */
export class Tally {
  private trials = 0;
  /** Of all trials: how many there were, and how many came whole in every description. */
  private readonly segments = { all: 0, whole: 0 };
  private readonly subsets = new Map<Subset, number>();
  /** For each channel: lost packets, and runs of them. */
  private readonly losses: { packets: number; runs: number }[];

  /** The arrivals of a trial without loss. */
  private readonly lossless: Uint32Array;

  /** Across paths no channel has a description to bring whole, so a subset is then of those that brought anything. */
  constructor(
    private readonly timetable: Timetable,
    private readonly acrossPaths: boolean,
  ) {
    this.losses = timetable.lanes.map(() => ({ packets: 0, runs: 0 }));
    this.lossless = timetable.arrivals(timetable.lanes.map((lane) => lane.map(() => false)));
  }

  add(lost: Losses, arrivals: Uint32Array): void {
    this.trials++;
    const { descriptions, lanes } = this.timetable;
    const [{ header }] = descriptions;
    const heard: Subset[] = [];
    lost.forEach((fates, j) =>
      fates.forEach((isLost, turn) => {
        this.losses[j].packets += Number(isLost);
        this.losses[j].runs += Number(isLost && !fates[turn - 1]);
        if (!isLost) heard[lanes[j][turn].group] |= 1 << j;
      }),
    );
    for (let segment = 0; segment < segmentCount(header); segment++) {
      const first = segment * descriptions.length;
      const whole = descriptions.filter((_, stream) => arrivals[first + stream] === this.lossless[first + stream]);
      const subset = this.acrossPaths
        ? (heard[Math.floor(segment / tileCount(header))] ?? 0)
        : subsetOf(whole.map((description) => description.header.channel));
      this.subsets.set(subset, (this.subsets.get(subset) ?? 0) + 1);
      this.segments.all++;
      this.segments.whole += Number(whole.length === descriptions.length);
    }
  }

  /** The share of all segments of which the receiver had all that was sent. */
  wholeShare(): number {
    return this.segments.whole / this.segments.all;
  }

  /** How often just this subset came whole. */
  frequency(subset: Subset): { received: number[]; share: number } {
    return { received: channelsOf(subset), share: (this.subsets.get(subset) ?? 0) / this.segments.all };
  }

  /** Of the channels that carry anything. `rates` holds the loss rate that each was to have. */
  channels(rates: readonly number[]): ChannelStatistics[] {
    return this.timetable.lanes.flatMap((lane, j) => {
      const { packets, runs } = this.losses[j];
      const statistics = {
        channel: j + 1,
        packets: lane.length,
        bytes: lane.reduce((sum, { bytes }) => sum + bytes, 0),
        loss: rates[j],
        measuredLoss: packets / lane.length / this.trials,
        meanBurst: runs > 0 ? packets / runs : 0,
      };
      return lane.length > 0 ? [statistics] : [];
    });
  }
}
