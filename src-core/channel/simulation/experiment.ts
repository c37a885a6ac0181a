import { BraidError } from '../../errors.ts';
import { chanceOf, type Subset } from '../../signal/subsets.ts';
import { drawLosses } from '../models/losses.ts';
import { timesOf } from '../packets/timing.ts';
import type { Losses, Timetable } from './timetable.ts';
import { scoreArrivals } from '../score/score.ts';
import type { Original } from '../score/source.ts';
import { silenceChances, type ChannelSettings, type SimulationSettings } from '../models/settings.ts';
import { meanOf } from './statistics.ts';

/** Segments of descriptions, over all distinct trials. */
const MOST_ARRIVALS = 30_000_000;

/** A figure that can be read once the experiment has been scored. */
export type Pending<Value> = () => Value;

export type TrialListener = (lost: Losses, arrivals: Uint32Array) => void;

/** Gathers every trial that is wanted of one timetable, so that all are scored together and like ones only once. */
export class Experiment {
  private readonly arrivals: Uint32Array[] = [];
  private readonly places = new Map<string, number>();
  private errors: Float64Array = new Float64Array();
  private readonly times: number[][];

  constructor(readonly timetable: Timetable) {
    this.times = timesOf(timetable.lanes);
  }

  /** Each trial's mean squared error. */
  trials(settings: ChannelSettings, count: number, listener?: TrialListener): Pending<Float64Array> {
    const losses = drawLosses(this.times, this.timetable.duration, settings);
    const places = Float64Array.from({ length: count }, () => {
      const lost = losses.next().value;
      const arrivals = this.timetable.arrivals(lost);
      listener?.(lost, arrivals);
      return this.placeOf(arrivals);
    });
    return () => places.map((place) => this.errors[place]);
  }

  /** The mean squared error when whole channels are erased, and just this subset is not. */
  subset(settings: ChannelSettings, subset: Subset): Pending<number> {
    const loss = this.times.map((_, j) => 1 - ((subset >> j) & 1));
    const errors = this.trials({ ...settings, model: 'erasure', loss, down: undefined }, 1);
    return () => errors()[0];
  }

  /** The expected mean squared error: exactly for the erasure model, and otherwise as the mean over the trials. */
  expectation(settings: SimulationSettings): Pending<number> {
    if (settings.model !== 'erasure') {
      const errors = this.trials(settings, settings.trials);
      return () => meanOf(errors());
    }
    const rates = silenceChances(settings, this.times.length);
    const errors = Array.from({ length: 2 ** rates.length }, (_, subset) => this.subset(settings, subset));
    return () => errors.reduce((sum, error, subset) => sum + chanceOf(subset, rates) * error(), 0);
  }

  async score(original: Original, report: (fraction: number) => void): Promise<void> {
    this.errors = await scoreArrivals(this.timetable.descriptions, original, this.arrivals, report);
  }

  private placeOf(arrivals: Uint32Array): number {
    const key = arrivals.join();
    const place = this.places.get(key) ?? this.arrivals.push(arrivals) - 1;
    this.places.set(key, place);
    if (this.arrivals.length * Math.max(arrivals.length, 50) > MOST_ARRIVALS) {
      throw new BraidError('limit', `More than ${place} different trials of this do not fit in memory.`, 'trials');
    }
    return place;
  }
}
