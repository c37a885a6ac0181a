import type { Subset } from '../../signal/subsets.ts';
import type { LossModel } from './model.ts';

export const erasure: LossModel = {
  title: 'Erasure',
  summary: 'Each description arrives whole or not at all.',
  lose({ loss, times, random }) {
    const lost = random() < loss;
    return times.map(() => lost);
  },
};

/** The chance that exactly this subset arrives, given each channel's loss rate. 0 stands for nothing. */
export function chanceOf(subset: Subset, rates: readonly number[]): number {
  return rates.reduce((chance, loss, j) => chance * ((subset >> j) & 1 ? 1 - loss : loss), 1);
}
