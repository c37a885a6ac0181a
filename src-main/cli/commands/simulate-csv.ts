import Papa from 'papaparse';
import { SCHEME_NAMES, type Scheme } from '../../../src-core/channel/simulation/results.ts';
import type { SimulateResult } from '../../jobs/simulate/request.ts';
import { EXACT_PSNR, printable } from '../print.ts';

const FIGURES = [
  'loss',
  'psnr',
  'psnr_to',
  'mean_squared_error',
  'share',
  'chance',
  'count',
  'bytes',
  'mean_burst',
] as const;

type Line = [record: string, name: string, figures: Partial<Record<(typeof FIGURES)[number], number>>];

/** Every name has a word in it, so that no spreadsheet takes it for a number, a date or a formula. */
function* linesOf(result: SimulateResult): Generator<Line> {
  const { source, trials, psnr, meanSquaredError, expected, sweep } = result;
  yield ['source', `${source.format} ${printable(source.name)}`, { count: source.frames }];
  yield ['mean', 'simulated', { psnr, mean_squared_error: meanSquaredError, count: trials }];
  if (expected) yield ['mean', 'exact', { psnr: expected.psnr, mean_squared_error: expected.meanSquaredError }];
  for (const { percent, psnr } of result.percentiles) {
    yield ['percentile', `percentile ${percent}`, { psnr, share: percent / 100 }];
  }
  for (const [index, { from, to, trials: count }] of result.histogram.entries()) {
    yield ['histogram', `bin ${index + 1}`, { psnr: from, psnr_to: to, share: count / trials, count }];
  }
  for (const { channel, loss, measuredLoss, packets, bytes, meanBurst } of result.channels) {
    yield [
      'channel',
      `channel ${channel}`,
      { loss, share: measuredLoss, count: packets, bytes, mean_burst: meanBurst },
    ];
  }
  for (const { received, ...figures } of result.subsets) {
    yield ['subset', `received ${received.join('+') || 'none'}`, figures];
  }
  for (const scheme of Object.keys(SCHEME_NAMES) as Scheme[]) {
    for (const point of sweep?.points ?? []) {
      yield ['sweep', SCHEME_NAMES[scheme], { loss: point.loss, psnr: point[scheme], bytes: sweep?.bytes[scheme] }];
    }
  }
}

/** The whole result as one table, whose first column says what kind of record a row is. */
export function csvOf(result: SimulateResult): string {
  const data = [...linesOf(result)].map(([record, name, figures]) => [
    record,
    name,
    ...FIGURES.map((column) => (figures[column] === Infinity ? EXACT_PSNR : figures[column])),
  ]);
  return `${Papa.unparse({ fields: ['record', 'name', ...FIGURES], data }, { escapeFormulae: true })}\r\n`;
}
