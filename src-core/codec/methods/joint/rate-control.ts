/**
 * Rate control: the joint method under a budget. The expected error is Σ P(ℓ)‖eₗ‖², so the multipliers are the
 * chances times one scale, which is steered until the coded size fits.
 */
import { sumOfOuters } from '../../../solvers/matrix.ts';
import type { Quantised, Segment } from '../method.ts';
import { Account } from './account.ts';
import { effortOf } from './effort.ts';
import { Sweeper } from './sweeper.ts';

/** Rare losses ask for a stronger coupling than this, but it then harms the sides without helping the centre. */
const MOST_COUPLING = 0.9;
/** The share of the planned sweeps over which the coupling rises. */
const RAMP = 0.9;
/** The real size is first measured this many sweeps before the planned end, to correct the estimate of the bits. */
const FIRST_MEASUREMENT = 3;

/** Counted in sweeps past the planned last one. */
const OVERTIME = {
  /** From here on, every sweep is coded, whatever the estimate says. */
  trust: 3,
  /** Past this, any size that fits will do. */
  anyFit: 40,
  /** The aim has by then fallen so far that only the coarsest step can be in the way. */
  cap: 100,
};

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value);

/** Descriptions within one budget for all, or one for each; or empty ones when no others were found to fit. */
export function withinBudget(segment: Segment, chances: readonly number[], budgets: readonly number[]): Quantised[] {
  const [sweeper, effort] = [new Sweeper(segment), effortOf(segment)];
  const isShared = budgets.length === 1;
  const byAccount = (values: readonly number[]): readonly number[] => (isShared ? [sum(values)] : values);
  const full = sumOfOuters(chances, segment.fusion);
  const diagonal = full.map((row, j) => row[j]);
  const accounts = byAccount(segment.sizes(sweeper.descriptions)).map(
    (overhead, index) => new Account(budgets[index], overhead, isShared ? diagonal : [diagonal[index]], effort),
  );
  if (accounts.some(({ overhead, bytes }) => overhead >= bytes)) return sweeper.descriptions;

  const pairs = full.flatMap((row, i) => row.slice(0, i).map((entry, j) => entry / Math.sqrt(row[i] * full[j][j])));
  const finalStrength = Math.min(1, Math.min(MOST_COUPLING, 1 - effort.response.leastOwnShare) / Math.max(0, ...pairs));
  const sweeps = full.length === 1 ? effort.budgetSweepsAlone : effort.budgetSweeps;
  const { warm } = segment;
  if (effort.startsCoupled) accounts.forEach((account, index) => account.startNear(warm.rates?.[index], segment.step));
  for (let sweep = 0; sweep < sweeps + OVERTIME.cap; sweep++) {
    const ahead = effort.startsCoupled ? 0 : Math.max(0, 1 - sweep / (RAMP * sweeps));
    const strength = finalStrength * (1 - ahead ** 2);
    // Scaling a channel's row changes the price of its bits, and not what it aims at.
    const coupling = full.map((row, i) =>
      row.map((entry, j) => accounts[isShared ? 0 : i].scale * entry * (i === j ? 1 : strength)),
    );
    sweeper.sweep(coupling, sweep / sweeps);
    const overtime = sweep + 1 - sweeps;
    const bits = byAccount(sweeper.bits);
    const landing = effort.budgetLanding * Math.max(1, overtime / effort.budgetWidening);
    // Where the segment before has corrected the estimate, coding waits until that promises an end.
    const isDue = warm.rates
      ? overtime >= OVERTIME.trust || (overtime >= 0 && accounts.every((own, at) => own.mayLand(bits[at], landing)))
      : overtime >= 0 || sweep === Math.max(sweeps - FIRST_MEASUREMENT, 0);
    const sizes = isDue ? byAccount(segment.sizes(sweeper.descriptions)) : [];
    accounts.forEach((account, index) => account.observe(sweep, bits[index], sizes.at(index)));
    if (overtime >= 0 && isDue && accounts.every(({ bytes }, index) => sizes[index] <= bytes)) {
      const waste = sum(accounts.map((account, index) => account.waste(sizes[index])));
      if (waste <= landing * sum(budgets) || overtime > OVERTIME.anyFit) {
        if (effort.startsCoupled) warm.rates = accounts.map(({ rate }) => rate);
        return sweeper.descriptions;
      }
    }
    segment.report(Math.min(sweep / sweeps, 1));
    accounts.forEach((account, index) => account.steer(sweep, bits[index], sizes.at(index), overtime));
  }
  return sweeper.empty();
}
