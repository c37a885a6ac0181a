import { channelsOf, type Subset } from '../../signal/subsets.ts';
import type { ChannelStatistics } from './results.ts';
import type { Timetable } from './timetable.ts';

/** Counts what the channels did, trial by trial. */
export class Tally {
  private trials = 0;
  private segments = 0;
  private readonly subsets = new Map<Subset, number>();
  /** For each channel: lost packets, and runs of them. */
  private readonly losses: { packets: number; runs: number }[];
  /** The arrivals of a trial without loss. */
  private readonly whole: number[];

  constructor(private readonly timetable: Timetable) {
    const { descriptions, lanes } = timetable;
    this.losses = lanes.map(() => ({ packets: 0, runs: 0 }));
    this.whole = [];
    descriptions.forEach(({ segments }, stream) =>
      segments.forEach(({ start, end }, segment) => (this.whole[segment * descriptions.length + stream] = end - start)),
    );
  }

  add(lost: readonly (readonly boolean[])[], arrivals: Uint32Array): void {
    this.trials++;
    lost.forEach((fates, j) =>
      fates.forEach((isLost, index) => {
        this.losses[j].packets += Number(isLost);
        this.losses[j].runs += Number(isLost && !fates[index - 1]);
      }),
    );
    const { descriptions } = this.timetable;
    for (let at = 0; at < arrivals.length; at += descriptions.length, this.segments++) {
      const subset = descriptions.reduce(
        (bits, { header }, stream) =>
          bits | (Number(arrivals[at + stream] === this.whole[at + stream]) << (header.channel - 1)),
        0,
      );
      this.subsets.set(subset, (this.subsets.get(subset) ?? 0) + 1);
    }
  }

  /** How often just this subset came whole. */
  frequency(subset: Subset): { received: number[]; share: number } {
    return { received: channelsOf(subset), share: (this.subsets.get(subset) ?? 0) / this.segments };
  }

  /** `rates` holds the loss rate that each channel was to have. */
  channels(rates: readonly number[]): ChannelStatistics[] {
    const { descriptions, pieces } = this.timetable;
    return descriptions.map(({ header: { channel } }, stream) => {
      const { packets, runs } = this.losses[channel - 1];
      return {
        channel,
        packets: pieces[stream].length,
        bytes: pieces[stream].reduce((sum, { bytes }) => sum + bytes, 0),
        loss: rates[channel - 1],
        measuredLoss: packets / pieces[stream].length / this.trials,
        meanBurst: runs > 0 ? packets / runs : 0,
      };
    });
  }
}
