import { powerOfTen } from './exact-power.ts';

/** A non-empty set of channels (ℓ in the paper): bit j is set when channel j + 1 is in it. */
export type Subset = number;

/** The subset's channels, counting from 1. */
export function channelsOf(subset: Subset): number[] {
  const channels: number[] = [];
  for (let bit = 0; subset >> bit; bit++) if ((subset >> bit) & 1) channels.push(bit + 1);
  return channels;
}

export function subsetOf(channels: readonly number[]): Subset {
  return channels.reduce((subset, channel) => subset | (1 << (channel - 1)), 0);
}

/** As the command line writes it: `1+3`. */
export function subsetName(subset: Subset): string {
  return channelsOf(subset).join('+');
}

/**
 * All 2ᴶ − 1 subsets, by size and then by name, so the first J are the single channels. Per-subset lists use this
 * order.
 */
export function allSubsets(channels: number): Subset[] {
  const keyed = Array.from({ length: (1 << channels) - 1 }, (_, index) => ({
    subset: index + 1,
    key: Number(channelsOf(index + 1).join('')),
  }));
  return keyed.sort((a, b) => a.key - b.key).map(({ subset }) => subset);
}

/**
 * How much each channel counts in a subset's reconstruction (ρ of Definition III.3), given each channel's side bound
 * in dB. Zero outside the subset; sums to 1.
 */
export function fusionWeights(subset: Subset, sideBounds: readonly number[]): number[] {
  const members = channelsOf(subset).length;
  const errors = sideBounds.map((psnr, j) => ((subset >> j) & 1 ? powerOfTen(-psnr / 10) : 0));
  const total = errors.reduce((sum, error) => sum + error);
  return errors.map((error) => (error === 0 ? 0 : members === 1 ? 1 : (total - error) / ((members - 1) * total)));
}

/** The chance that exactly this subset arrives, given each channel's loss rate. 0 stands for nothing. */
export function chanceOf(subset: Subset, rates: readonly number[]): number {
  return rates.reduce((chance, loss, j) => chance * ((subset >> j) & 1 ? 1 - loss : loss), 1);
}
