/** The units of a budget. */
import type { BudgetUnit } from '../../src-core/channel/design/settings.ts';
import { durationOf } from '../../src-core/channel/packets/timing.ts';
import type { Extent } from '../frames/frame-source.ts';
import { tidy } from '../text/numbers.ts';

/** Each as the window shows it: how many of the settings' units that is, and the least and most of them. */
export const UNITS: Record<BudgetUnit, { name: string; factor: number; min: number; max: number }> = {
  bytes: { name: 'kB', factor: 1000, min: 0.001, max: 2e6 },
  bitrate: { name: 'kbit/s', factor: 1000, min: 0.001, max: 1e7 },
  bpp: { name: 'bpp', factor: 1, min: 0.0001, max: 64 },
};

export function converted(amount: number, from: BudgetUnit, to: BudgetUnit, extent: Extent): number {
  const bits = { bytes: 8, bitrate: durationOf(extent), bpp: extent.width * extent.height * extent.frames };
  return (amount * bits[from]) / bits[to];
}

/** `48 kB`, or `30 + 10 kB` for an amount on each channel. */
export function amountName(amounts: readonly number[], unit: BudgetUnit): string {
  const { name, factor } = UNITS[unit];
  return `${amounts.map((amount) => tidy(amount / factor, 4)).join(' + ')} ${name}`;
}
