/**
 * Rate control: the joint method under a budget. The expected error is Σ P(ℓ)‖eₗ‖², so the multipliers are the
 * chances times one scale, which is steered until the coded size fits.
 */
import { sumOfOuters } from '../../../solvers/matrix.ts';
import type { Quantised, Rate, Segment } from '../method.ts';
import { effortOf } from './effort.ts';
import { Sweeper } from './sweeper.ts';

/** Rare losses ask for a stronger coupling than this, but it then harms the sides without helping the centre. */
const MOST_COUPLING = 0.9;
/** The share of the planned sweeps over which the coupling rises. */
const RAMP = 0.9;
/** The real size is first measured this many sweeps before the planned end, to correct the estimate of the bits. */
const FIRST_MEASUREMENT = 3;
/** Quantiser steps. At the finest the output is exact, and more bytes would buy nothing. */
const [FIRST_STEP, FINEST_STEP] = [30, 1 / 4];

/** Counted in sweeps past the planned last one. */
const OVERTIME = {
  /** From here on, every sweep is coded, whatever the estimate says. */
  trust: 3,
  /** From here on, smaller moves ride out the noise in the size. */
  gentle: 4,
  /** The landing widens by its own size in this many sweeps. */
  widening: 8,
  /** Past this, each size that is over moves the aim lower. */
  lowerAim: 12,
  /** Past this, any size that fits will do. */
  anyFit: 40,
  /** The aim has by then fallen so far that only the coarsest step can be in the way. */
  cap: 100,
};
const AIM_GROWTH = 1.3;
/** The size goes about as the square root of the scale. These are logarithms of the scale for one of the size. */
const [GAIN, GENTLE_GAIN] = [1.4, 0.9];
const LARGEST_MOVE = 3;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value);

/** The steering of one budget: that of all channels together, or of one. */
class Account {
  /** Of its channels' multipliers. */
  scale: number;
  private readonly finest: number;
  private bytesPerBit = 1 / 8;
  /** How far under the budget to aim, as a logarithm. */
  private aim: number;

  constructor(
    readonly bytes: number,
    /** What its channels take when they are empty. */
    readonly overhead: number,
    /** Their entries of A, before scaling. */
    private readonly diagonal: readonly number[],
    private readonly landing: number,
  ) {
    this.aim = landing / 2;
    this.finest = 1 / FINEST_STEP ** 2 / Math.min(...diagonal);
    this.scale = 1 / (FIRST_STEP ** 2 * Math.max(...diagonal));
  }

  /** Starts from what the segment before ended with or, without one, at this step. */
  startNear(before: Rate | undefined, step: number): void {
    const scale = before
      ? before.scale * (this.bytes / before.bytes) ** GAIN
      : 1 / (step ** 2 * Math.max(...this.diagonal));
    this.scale = Math.min(this.finest, scale);
    this.bytesPerBit = before?.bytesPerBit ?? this.bytesPerBit;
  }

  /** Whether so many estimated bits could be coded within the landing, with as much again for the estimate's error. */
  mayLand(bits: number): boolean {
    const share = (this.overhead + this.bytesPerBit * bits) / this.bytes;
    return share < 1 + this.landing && (share > 1 - 2 * this.landing || this.scale === this.finest);
  }

  /** What it leaves unused that would have bought anything. */
  waste(size: number): number {
    return this.scale === this.finest ? 0 : this.bytes - size;
  }

  rateAt(bits: number, size: number): Rate {
    // A byte more on both sides keeps the ratio finite for an empty stream.
    return { scale: this.scale, bytes: this.bytes, bytesPerBit: (size - this.overhead + 1) / (bits + 8) };
  }

  /** `bits` is the sweep's estimate, and `size` the coded size where that was measured. */
  steer(bits: number, size: number | undefined, overtime: number): void {
    if (size !== undefined) this.bytesPerBit = this.rateAt(bits, size).bytesPerBit;
    if (size !== undefined && size > this.bytes && overtime > OVERTIME.lowerAim) this.aim *= AIM_GROWTH;
    const excess = Math.log((this.bytesPerBit * (bits + 8)) / (this.bytes - this.overhead)) + this.aim;
    const move = excess * (overtime < OVERTIME.gentle ? GAIN : GENTLE_GAIN);
    this.scale = Math.min(this.finest, this.scale * Math.exp(-Math.min(Math.max(move, -LARGEST_MOVE), LARGEST_MOVE)));
  }
}

/** Descriptions within one budget for all, or one for each; or empty ones when no others were found to fit. */
export function withinBudget(segment: Segment, chances: readonly number[], budgets: readonly number[]): Quantised[] {
  const [sweeper, effort] = [new Sweeper(segment), effortOf(segment)];
  const isShared = budgets.length === 1;
  const byAccount = (values: readonly number[]): readonly number[] => (isShared ? [sum(values)] : values);
  const full = sumOfOuters(chances, segment.fusion);
  const diagonal = full.map((row, j) => row[j]);
  const accounts = byAccount(segment.sizes(sweeper.descriptions)).map(
    (overhead, index) =>
      new Account(budgets[index], overhead, isShared ? diagonal : [diagonal[index]], effort.budgetLanding),
  );
  if (accounts.some(({ overhead, bytes }) => overhead >= bytes)) return sweeper.descriptions;

  const pairs = full.flatMap((row, i) => row.slice(0, i).map((entry, j) => entry / Math.sqrt(row[i] * full[j][j])));
  const finalStrength = Math.min(1, Math.min(MOST_COUPLING, 1 - effort.response.leastOwnShare) / Math.max(0, ...pairs));
  const sweeps = full.length === 1 ? effort.budgetSweepsAlone : effort.budgetSweeps;
  const { warm } = segment;
  if (effort.startsCoupled)
    accounts.forEach((account, index) => account.startNear(warm.rates?.[index], segment.step ?? FIRST_STEP));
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
    // Once the estimate has been corrected, coding can wait until it promises an end.
    const isHopeful =
      !effort.startsCoupled ||
      !warm.rates ||
      overtime >= OVERTIME.trust ||
      accounts.every((account, index) => account.mayLand(bits[index]));
    const isMeasured =
      (overtime >= 0 && isHopeful) || sweep === Math.max(sweeps - FIRST_MEASUREMENT, warm.rates ? -1 : 0);
    const sizes = isMeasured ? byAccount(segment.sizes(sweeper.descriptions)) : [];
    if (overtime >= 0 && isMeasured && accounts.every(({ bytes }, index) => sizes[index] <= bytes)) {
      const waste = sum(accounts.map((account, index) => account.waste(sizes[index])));
      const allowed = sum(budgets) * effort.budgetLanding * Math.max(1, overtime / OVERTIME.widening);
      if (waste <= allowed || overtime > OVERTIME.anyFit) {
        if (effort.startsCoupled)
          warm.rates = accounts.map((account, index) => account.rateAt(bits[index], sizes[index]));
        return sweeper.descriptions;
      }
    }
    segment.report(Math.min(sweep / sweeps, 1));
    accounts.forEach((account, index) => account.steer(bits[index], sizes.at(index), overtime));
  }
  return sweeper.empty();
}
