import type { LossModel } from './model.ts';

export const erasure: LossModel = {
  title: 'Erasure',
  summary: 'Each description arrives whole or not at all.',
  lose({ loss, times, random }) {
    const lost = random() < loss;
    return times.map(() => lost);
  },
};
