import { binomial } from './counts.ts';
import type { LossModel } from './model.ts';

export const erasure: LossModel = {
  title: 'Whole descriptions',
  summary: 'Each description arrives whole or not at all.',
  lose({ loss, times, random }) {
    const lost = random() < loss;
    return times.map(() => lost);
  },
  arrivals: ({ loss, packets }) => binomial(1, loss).map(([count, chance]) => [count * packets, chance]),
  silence: (loss) => loss,
};
