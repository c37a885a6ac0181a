import type { LossModel } from './model.ts';

/** The Gilbert–Elliott chain: a good and a bad state, each with a loss rate of its own. */
export const burst: LossModel = {
  title: 'Bursts',
  summary: 'Each channel has good and bad spells, so losses come in runs (Gilbert–Elliott).',
  lose({ loss, times, random }, { burstLength, goodLoss, badLoss }) {
    // The overall rate comes first: where the other settings cannot give it, they yield.
    const good = Math.min(goodLoss, loss);
    const bad = Math.max(badLoss, loss);
    const shareBad = bad > good ? (loss - good) / (bad - good) : 0;
    const leave = Math.min(1 / burstLength, (1 - shareBad) / shareBad);
    const enter = (leave * shareBad) / (1 - shareBad);

    let isBad = random() < shareBad;
    return times.map(() => {
      const lost = random() < (isBad ? bad : good);
      isBad = random() < (isBad ? 1 - leave : enter);
      return lost;
    });
  },
};
