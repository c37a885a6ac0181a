/** A budget in any unit, as bytes. */
import { BraidError } from '../../errors.ts';
import type { Playback, Shape } from '../../signal/picture.ts';
import { timeOf } from '../packets/timing.ts';
import { BUDGET_UNITS, type BudgetUnit, type EncodeSettings } from './settings.ts';

/** An image or a clip, as far as it is known before its frames are. */
export interface Subject extends Shape {
  readonly playback?: Playback;
  /** Its length, where that is known. */
  readonly frames?: number;
}

const UNIT_NAMES: Record<BudgetUnit, string> = { bpp: 'bpp', bytes: 'bytes', bitrate: 'bit/s' };

function roundUp(value: number, digits: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((unit * Math.ceil(value / unit)).toPrecision(digits));
}

/** The most that the head of a payload without motion takes, while its stream is short. */
export const PLAIN_HEAD = 24;

export class Budget {
  readonly unit: BudgetUnit;
  /** One total, or one for each channel. */
  readonly amounts: readonly number[];

  constructor(
    settings: NonNullable<EncodeSettings['budget']>,
    private readonly subject: Subject,
  ) {
    this.unit = BUDGET_UNITS.find((unit) => settings[unit] !== undefined) ?? 'bpp';
    this.amounts = [settings[this.unit] ?? 0].flat();
    if (this.unit === 'bitrate' && !subject.playback) {
      throw new BraidError('settings', 'An image has no bit rate. Give a target size, or bits per pixel.', 'budget');
    }
    if (this.unit === 'bytes' && subject.frames === undefined) {
      const remedy = "Give the frames as an array, or their number as the format's `frames`, or else give a bit rate.";
      throw new BraidError('settings', `A target size needs the length of the clip. ${remedy}`, 'budget');
    }
  }

  /** For each of `amounts`, the bytes that the first so many frames may take. */
  bytesFor(frames: number): number[] {
    return this.amounts.map((amount) => Math.floor(this.toBytes(amount, frames)));
  }

  /**
   * The same, less what is held back for a last group of a single frame, which needs `least` bytes of each amount for its
   * headers as any other does.
   */
  allowance(frames: number, group: number, least: number): number[] {
    const [bytes, forOne] = [this.bytesFor(frames), this.bytesFor(1)];
    return this.mayGoOn(frames, group) ? bytes.map((own, i) => own - Math.max(least - forOne[i], 0)) : bytes;
  }

  /** Whether more may come after so many frames, in groups of this length. */
  mayGoOn(frames: number, group: number): boolean {
    return frames % group === 0 && frames !== this.subject.frames;
  }

  /** The refusal of a budget that has less than these bytes, for each of `amounts`, for so many frames. */
  tooSmall(least: readonly number[], frames: number): BraidError {
    const needed = least.map((bytes) => roundUp(bytes / this.toBytes(1, frames), 2));
    const amount = `${needed.join(', ')} ${UNIT_NAMES[this.unit]}`;
    return new BraidError(
      'unreachable',
      `The budget cannot be met: the smallest descriptions take about ${amount}.`,
      'budget',
    );
  }

  private toBytes(amount: number, frames: number): number {
    const { width, height, frames: length = frames } = this.subject;
    if (this.unit === 'bytes') return (amount * frames) / length;
    return (amount * (this.unit === 'bpp' ? width * height * frames : timeOf(this.subject, frames))) / 8;
  }
}
