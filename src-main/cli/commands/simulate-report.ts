/** The result of `braid simulate`, for people. */
import { LOSS_MODELS } from '../../../src-core/channel/models/table.ts';
import {
  SCHEME_NAMES,
  type Scheme,
  type Simulation,
  type Sweep,
} from '../../../src-core/channel/simulation/results.ts';
import type { SimulationSettings } from '../../../src-core/channel/models/settings.ts';
import type { SimulateResult } from '../../jobs/simulate/request.ts';
import { describeShape } from '../describe.ts';
import { counted, decibels, grouped, printable, printTable } from '../print.ts';

const BAR_WIDTH = 30;
const MOST_SUBSETS = 16;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function printSection(head: readonly string[], rows: readonly (readonly string[])[]): void {
  console.log();
  printTable(head, rows);
}

function printHistogram({ histogram, trials }: Simulation): void {
  const tallest = Math.max(...histogram.map((bin) => bin.trials));
  const rows = histogram
    .filter((bin) => bin.trials > 0)
    .map(({ from, to, trials: count }) => [
      from === Infinity ? 'exact' : `${from.toFixed(1).padStart(4)} to ${to.toFixed(1).padStart(4)} dB`,
      percent(count / trials),
      '█'.repeat(Math.round((BAR_WIDTH * count) / tallest)) || '▏',
    ]);
  printSection(['PSNR', 'Trials', ''], rows);
}

function printSubsets({ subsets, protection }: Simulation): void {
  const isExact = subsets[0].chance !== undefined;
  const commonest = new Set([...subsets].sort((a, b) => b.share - a.share).slice(0, MOST_SUBSETS));
  const rows = subsets
    .filter((subset) => commonest.has(subset))
    .map(({ received, share, chance = NaN, psnr = NaN }) => [
      received.join('+') || 'none',
      percent(share),
      ...(isExact ? [percent(chance), decibels(psnr)] : []),
    ]);
  printSection(
    [protection?.acrossPaths ? 'Heard from' : 'Came whole', 'Share', ...(isExact ? ['Chance', 'PSNR'] : [])],
    rows,
  );
  if (rows.length < subsets.length)
    console.log(`These are the commonest of ${subsets.length}; --json and --csv give all.`);
}

function printSweep({ points, bytes }: Sweep): void {
  const schemes = Object.keys(SCHEME_NAMES) as Scheme[];
  const rows = points.map((point) => [percent(point.loss), ...schemes.map((scheme) => decibels(point[scheme]))]);
  const sizes = ['Size', ...schemes.map((scheme) => `${grouped(bytes[scheme])} B`)];
  printSection(['Loss', ...Object.values(SCHEME_NAMES)], [...rows, sizes]);
}

export function printReport(result: SimulateResult, { model, seed }: Pick<SimulationSettings, 'model' | 'seed'>): void {
  const { source, trials, psnr, meanSquaredError, standardError, expected, percentiles, channels, sweep } = result;
  console.log(`${printable(source.name)}: ${describeShape(source, source.frames, source.playback)}`);
  console.log(`${counted(trials, 'trial')}, seed ${seed}. ${LOSS_MODELS[model].summary}`);
  console.log(result.trace ? `Trace: ${result.trace}\n` : '');
  const error = `mean squared error ${meanSquaredError.toFixed(2)} ± ${standardError.toFixed(2)}`;
  console.log(`Mean        ${decibels(psnr)}  (${error})`);
  if (expected) console.log(`Exact mean  ${decibels(expected.psnr)}  (${expected.meanSquaredError.toFixed(2)})`);
  if (result.protection) console.log(`Whole       ${percent(result.protection.wholeShare)} of the time, after repair`);

  const names: Record<number, string> = { 0: 'Worst', 50: 'Median', 100: 'Best' };
  printSection(
    percentiles.map((each) => names[each.percent] ?? `${each.percent}%`),
    [percentiles.map((each) => decibels(each.psnr))],
  );
  printHistogram(result);
  printSubsets(result);
  printSection(
    ['Channel', 'Packets', 'Bytes', 'Loss', 'Measured', 'Mean burst'],
    channels.map(({ channel, packets, bytes, loss, measuredLoss, meanBurst }) => [
      ...[channel, packets, bytes].map(grouped),
      ...[loss, measuredLoss].map(percent),
      meanBurst.toFixed(2),
    ]),
  );
  if (sweep) printSweep(sweep);
}
