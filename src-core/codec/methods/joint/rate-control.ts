/**
 * Rate control: the joint method under a budget. The expected error is Σ P(ℓ)‖eₗ‖², so the multipliers are the
 * chances times one scale, which is steered until the coded size fits.
 */
import { sumOfOuters } from '../../../solvers/matrix.ts';
import type { Quantised, Segment } from '../method.ts';
import { effortOf } from './effort.ts';
import { Sweeper } from './sweeper.ts';

/** Rare losses ask for a stronger coupling than this, but it then harms the sides without helping the centre. */
const MOST_COUPLING = 0.9;
/** The share of the planned sweeps over which the coupling rises. */
const RAMP = 0.9;
const SWEEPS_ALONE = 5;
/** The real size is first measured this many sweeps before the planned end, to correct the estimate of the bits. */
const FIRST_MEASUREMENT = 3;
/** Quantiser steps. At the finest the output is exact, and more bytes would buy nothing. */
const [FIRST_STEP, FINEST_STEP] = [30, 1 / 4];
/** A segment ends within this share under its bytes. */
const LANDING = 0.008;

/** Counted in sweeps past the planned last one. */
const OVERTIME = {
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
  private aim = LANDING / 2;

  constructor(
    readonly bytes: number,
    /** What its channels take when they are empty. */
    readonly overhead: number,
    /** Their entries of A, before scaling. */
    diagonal: readonly number[],
  ) {
    this.finest = 1 / FINEST_STEP ** 2 / Math.min(...diagonal);
    this.scale = 1 / (FIRST_STEP ** 2 * Math.max(...diagonal));
  }

  /** What it leaves unused that would have bought anything. */
  waste(size: number): number {
    return this.scale === this.finest ? 0 : this.bytes - size;
  }

  /** `bits` is the sweep's estimate, and `size` the coded size where that was measured. */
  steer(bits: number, size: number | undefined, overtime: number): void {
    // A byte more on both sides keeps the ratio finite for an empty stream.
    if (size !== undefined) this.bytesPerBit = (size - this.overhead + 1) / (bits + 8);
    if (size !== undefined && size > this.bytes && overtime > OVERTIME.lowerAim) this.aim *= AIM_GROWTH;
    const excess = Math.log((this.bytesPerBit * (bits + 8)) / (this.bytes - this.overhead)) + this.aim;
    const move = excess * (overtime < OVERTIME.gentle ? GAIN : GENTLE_GAIN);
    this.scale = Math.min(this.finest, this.scale * Math.exp(-Math.min(Math.max(move, -LARGEST_MOVE), LARGEST_MOVE)));
  }
}

/** Descriptions within one budget for all, or one for each; or empty ones when no others were found to fit. */
export function withinBudget(segment: Segment, chances: readonly number[], budgets: readonly number[]): Quantised[] {
  const sweeper = new Sweeper(segment);
  const isShared = budgets.length === 1;
  const byAccount = (values: readonly number[]): readonly number[] => (isShared ? [sum(values)] : values);
  const full = sumOfOuters(chances, segment.fusion);
  const diagonal = full.map((row, j) => row[j]);
  const accounts = byAccount(segment.sizes(sweeper.descriptions)).map(
    (overhead, index) => new Account(budgets[index], overhead, isShared ? diagonal : [diagonal[index]]),
  );
  if (accounts.some(({ overhead, bytes }) => overhead >= bytes)) return sweeper.descriptions;

  const pairs = full.flatMap((row, i) => row.slice(0, i).map((entry, j) => entry / Math.sqrt(row[i] * full[j][j])));
  const finalStrength = Math.min(1, MOST_COUPLING / Math.max(0, ...pairs));
  const sweeps = full.length === 1 ? SWEEPS_ALONE : effortOf(segment).budgetSweeps;
  for (let sweep = 0; sweep < sweeps + OVERTIME.cap; sweep++) {
    const strength = finalStrength * (1 - Math.max(0, 1 - sweep / (RAMP * sweeps)) ** 2);
    // Scaling a channel's row changes the price of its bits, and not what it aims at.
    const coupling = full.map((row, i) =>
      row.map((entry, j) => accounts[isShared ? 0 : i].scale * entry * (i === j ? 1 : strength)),
    );
    sweeper.sweep(coupling, sweep / sweeps);
    const overtime = sweep + 1 - sweeps;
    const isMeasured = overtime >= 0 || sweep === sweeps - FIRST_MEASUREMENT;
    const sizes = isMeasured ? byAccount(segment.sizes(sweeper.descriptions)) : [];
    if (overtime >= 0 && accounts.every(({ bytes }, index) => sizes[index] <= bytes)) {
      const waste = sum(accounts.map((account, index) => account.waste(sizes[index])));
      const allowed = sum(budgets) * LANDING * Math.max(1, overtime / OVERTIME.widening);
      if (waste <= allowed || overtime > OVERTIME.anyFit) return sweeper.descriptions;
    }
    segment.report(Math.min(sweep / sweeps, 1));
    byAccount(sweeper.bits).forEach((bits, index) => accounts[index].steer(bits, sizes.at(index), overtime));
  }
  for (const { indices } of sweeper.descriptions) indices.fill(0);
  return sweeper.descriptions;
}
