/** The steering of one budget: that of all channels together, or of one. */
import type { Rate } from '../method.ts';
import type { Effort } from './effort.ts';

/** Quantiser steps. At the finest the output is exact, and more bytes would buy nothing. */
const [FIRST_STEP, FINEST_STEP] = [30, 1 / 4];
/** Counted in sweeps past the planned last one. */
const OVERTIME = {
  /** From here on, smaller moves ride out the noise in the size. */
  gentle: 4,
  /** Past this, each size that is over moves the aim lower. */
  lowerAim: 12,
};
const AIM_GROWTH = 1.3;
/** The size goes about as the square root of the scale. These are logarithms of the scale for one of the size. */
const [FULL_GAIN, GAIN, GENTLE_GAIN] = [2, 1.4, 0.9];
const LARGEST_MOVE = 3;
/** How much the latest segment counts in what is expected of the second sweep, and the most that is: a logarithm. */
const [LEARNING_RATE, MOST_SETTLING] = [0.5, 0.3];

const clamp = (value: number, limit: number): number => Math.min(Math.max(value, -limit), limit);

export class Account {
  /** Of its channels' multipliers. */
  scale: number;
  private readonly finest: number;
  private bytesPerBit = 1 / 8;
  /** How far under the budget to aim, as a logarithm. */
  private aim: number;
  /** How the bits change from the first sweep to the second at one scale, as a logarithm. */
  private settling = 0;
  private first: { bits: number; scale: number } | undefined;

  constructor(
    readonly bytes: number,
    /** What its channels take when they are empty. */
    readonly overhead: number,
    /** Their entries of A, before scaling. */
    private readonly diagonal: readonly number[],
    private readonly effort: Effort,
  ) {
    this.aim = effort.budgetLanding / 2;
    this.finest = 1 / FINEST_STEP ** 2 / Math.min(...diagonal);
    this.scale = this.scaleAt(FIRST_STEP);
  }

  /** Starts from what the segment before ended with or, without one, at this step. */
  startNear(before: Rate | undefined, step = FIRST_STEP): void {
    const scale = before ? before.scale * (this.bytes / before.bytes) ** FULL_GAIN : this.scaleAt(step);
    this.scale = Math.min(this.finest, scale);
    if (before) [this.bytesPerBit, this.settling] = [before.bytesPerBit, before.settling];
  }

  /** Whether so many estimated bits might be coded within this share under the budget. */
  mayLand(bits: number, landing: number): boolean {
    const share = (this.overhead + this.bytesPerBit * bits) / this.bytes;
    return share < 1 + landing / 4 && (share > 1 - 1.25 * landing || this.scale === this.finest);
  }

  /** What it leaves unused that would have bought anything. */
  waste(size: number): number {
    return this.scale === this.finest ? 0 : this.bytes - size;
  }

  get rate(): Rate {
    const { scale, bytes, bytesPerBit, settling } = this;
    return { scale, bytes, bytesPerBit, settling };
  }

  /** Takes in a sweep's estimate of the `bits`, and the coded `size` where that was measured. */
  observe(sweep: number, bits: number, size: number | undefined): void {
    // A byte more on both sides keeps the ratio finite for an empty stream.
    if (size !== undefined) this.bytesPerBit = (size - this.overhead + 1) / (bits + 8);
    if (sweep === 0) this.first = { bits, scale: this.scale };
    if (sweep !== 1 || !this.first) return;
    const settling = Math.log((bits + 8) / (this.first.bits + 8)) - Math.log(this.scale / this.first.scale) / FULL_GAIN;
    this.settling += LEARNING_RATE * (clamp(settling, MOST_SETTLING) - this.settling);
  }

  steer(sweep: number, bits: number, size: number | undefined, overtime: number): void {
    if (size !== undefined && size > this.bytes && overtime > OVERTIME.lowerAim) this.aim *= AIM_GROWTH;
    const aim = this.aim + (sweep === 0 ? this.settling : 0);
    const excess = Math.log((this.bytesPerBit * (bits + 8)) / (this.bytes - this.overhead)) + aim;
    const isBold = this.effort.startsCoupled && sweep < 2;
    const gain = isBold ? FULL_GAIN : overtime < OVERTIME.gentle ? GAIN : GENTLE_GAIN;
    this.scale = Math.min(this.finest, this.scale * Math.exp(-clamp(gain * excess, LARGEST_MOVE)));
  }

  private scaleAt(step: number): number {
    return 1 / (step ** 2 * Math.max(...this.diagonal));
  }
}
