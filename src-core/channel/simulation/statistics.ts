import { psnrOf } from '../../signal/psnr.ts';

const PERCENTS = [0, 1, 5, 25, 50, 75, 95, 100];
const BIN_WIDTHS = [0.1, 0.2, 0.5, 1, 2, 5];
const MOST_BINS = 40;

/** The trials whose PSNR, in dB, is at least `from` and less than `to`. Both are infinite for exact pictures. */
export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly trials: number;
}

/** The quality that the receiver saw, over all trials. */
export interface QualityStatistics {
  /** The mean over the trials, in 8-bit units. Where nothing arrives, the picture is a flat 128. */
  readonly meanSquaredError: number;
  /** The standard error of that mean: how far it is likely to be from the true expectation. */
  readonly standardError: number;
  /** In dB: the PSNR of the mean squared error. Rare, bad trials weigh heavily in it. */
  readonly psnr: number;
  /** The PSNR, in dB, at or below which this percentage of the trials fell; 0 is the worst trial and 100 the best. */
  readonly percentiles: readonly { readonly percent: number; readonly psnr: number }[];
  readonly histogram: readonly Bin[];
}

export function meanOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Bins of a round width, with no gaps between them. */
function histogramOf(ascending: Float64Array): Bin[] {
  const finite = ascending.filter(Number.isFinite);
  const bins: Bin[] = [];
  if (finite.length > 0) {
    const [least, most] = [finite[0], finite[finite.length - 1]];
    const width = BIN_WIDTHS.find((candidate) => most - least < candidate * MOST_BINS) ?? 10;
    const first = Math.floor(least / width);
    const counts = new Array<number>(Math.floor(most / width) - first + 1).fill(0);
    for (const psnr of finite) counts[Math.floor(psnr / width) - first]++;
    const edge = (index: number): number => Number(((first + index) * width).toFixed(1));
    bins.push(...counts.map((trials, index) => ({ from: edge(index), to: edge(index + 1), trials })));
  }
  const exact = ascending.length - finite.length;
  return exact > 0 ? [...bins, { from: Infinity, to: Infinity, trials: exact }] : bins;
}

/** Sums up the trials, given each one's mean squared error. */
export function summarise(errors: Float64Array): QualityStatistics {
  const mean = meanOf(errors);
  const variance = meanOf(errors.map((error) => (error - mean) ** 2));
  const ascending = errors.map(psnrOf).sort();
  return {
    meanSquaredError: mean,
    standardError: Math.sqrt(variance / Math.max(errors.length - 1, 1)),
    psnr: psnrOf(mean),
    percentiles: PERCENTS.map((percent) => ({
      percent,
      psnr: ascending[Math.max(Math.ceil((percent * errors.length) / 100) - 1, 0)],
    })),
    histogram: histogramOf(ascending),
  };
}
