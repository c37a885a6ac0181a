import { binomial, mixture, type Counts } from './counts.ts';
import type { LossModel } from './model.ts';

/** Rates of more than this many times the mean are too rare to count. */
const FURTHEST = 30;

/** The chance that the rate reaches this one. */
const beyond = (rate: number, mean: number): number => (mean > 0 ? Math.exp(-rate / mean) : 0);

/** Slices of the rates, narrow beside a binomial's spread, which is least near 0. */
function* slices(packets: number, mean: number): Generator<[Counts, number]> {
  const [top, count] = [Math.min(1, FURTHEST * mean), 400 + Math.ceil(8 * Math.sqrt(packets))];
  const edge = (slice: number): number => top * (slice / count) ** 2;
  for (let slice = 0; slice < count; slice++) {
    const [from, to] = [edge(slice), edge(slice + 1)];
    yield [binomial(packets, (from + to) / 2), beyond(from, mean) - beyond(to, mean)];
  }
  yield [binomial(packets, 1), beyond(top, mean)];
}

export const variable: LossModel = {
  title: 'Unknown rate',
  summary: 'Packets are lost by chance, at a rate that differs from one transmission to the next.',
  lose({ loss, times, random }) {
    const rate = -loss * Math.log(1 - random());
    return times.map(() => random() < rate);
  },
  arrivals: ({ loss, packets }) => (loss > 0 ? mixture(packets, slices(packets, loss)) : binomial(packets, 0)),
  silence: (loss) => beyond(1, loss),
};
