import { countsOf, NEGLIGIBLE } from './counts.ts';
import type { LossModel, ModelParameters } from './model.ts';

interface Chain {
  /** The loss rate in each state. */
  readonly good: number;
  readonly bad: number;
  /** The share of packets that meet the bad state, and the chance at each packet of entering it and of leaving it. */
  readonly shareBad: number;
  readonly enter: number;
  readonly leave: number;
}

/** The overall rate comes first: where the other settings cannot give it, they yield. */
function chainOf(loss: number, { burstLength, goodLoss, badLoss }: ModelParameters): Chain {
  const good = Math.min(goodLoss, loss);
  const bad = Math.max(badLoss, loss);
  const shareBad = bad > good ? (loss - good) / (bad - good) : 0;
  const leave = Math.min(1 / burstLength, (1 - shareBad) / shareBad);
  return { good, bad, shareBad, leave, enter: shareBad < 1 ? (leave * shareBad) / (1 - shareBad) : 1 };
}

/** The Gilbert–Elliott chain: a good and a bad state, each with a loss rate of its own. */
export const burst: LossModel = {
  title: 'Bursts',
  summary: 'Each channel has good and bad spells, so losses come in runs (Gilbert–Elliott).',
  lose({ loss, times, random }, parameters) {
    const { good, bad, shareBad, enter, leave } = chainOf(loss, parameters);
    let isBad = random() < shareBad;
    return times.map(() => {
      const lost = random() < (isBad ? bad : good);
      isBad = random() < (isBad ? 1 - leave : enter);
      return lost;
    });
  },
  arrivals({ loss, packets }, parameters) {
    const { good, bad, shareBad, enter, leave } = chainOf(loss, parameters);
    // The chance of each state, by the number lost so far. Only those from `fewest` to `most` are worth following.
    const [inGood, inBad] = [new Float64Array(packets + 2), new Float64Array(packets + 2)];
    [inGood[1], inBad[1]] = [1 - shareBad, shareBad];
    const isNegligible = (at: number): boolean => inGood[at] + inBad[at] < NEGLIGIBLE / packets;
    for (let sent = 0, fewest = 1, most = 1; sent < packets; sent++) {
      for (let at = ++most; at >= fewest; at--) {
        const wasGood = (1 - good) * inGood[at] + good * inGood[at - 1];
        const wasBad = (1 - bad) * inBad[at] + bad * inBad[at - 1];
        inGood[at] = (1 - enter) * wasGood + leave * wasBad;
        inBad[at] = enter * wasGood + (1 - leave) * wasBad;
      }
      for (; isNegligible(fewest); fewest++) inGood[fewest] = inBad[fewest] = 0;
      for (; isNegligible(most); most--) inGood[most] = inBad[most] = 0;
    }
    return countsOf(inGood.map((chance, at) => chance + inBad[at]).reverse());
  },
};
