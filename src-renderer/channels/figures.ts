/** The view's charts and figures, from the jobs' results. */
import { SCHEME_NAMES, type Scheme, type Simulation, type Sweep } from '../../src-core/channel/simulation/results.ts';
import type { Figure, Series } from '../charts/figure.ts';
import { formatDecibels, formatShare, tidy } from '../text/numbers.ts';

const PSNR = { label: 'PSNR', unit: 'dB' };
/** With more channels than this, subsets are too many to show one by one. */
const MOST_LISTED = 4;

export function qualityFigure(framePsnr: readonly number[], intact?: readonly number[]): Figure {
  const line = (label: string, values: readonly number[]): Series => ({
    label,
    points: values.map((y, x) => ({ x, y })),
  });
  const best = intact ? [{ ...line('Without loss', intact), dashed: true, colour: '--text-soft' }] : [];
  return {
    title: 'Quality of each frame',
    x: { label: 'Frame', whole: true },
    y: PSNR,
    series: [line('Received', framePsnr), ...best],
  };
}

export function summaryOf(simulation: Simulation): { term: string; value: string; hint?: string }[] {
  const { psnr, expected, protection, percentiles, channels } = simulation;
  const at = (percent: number): string =>
    formatDecibels(percentiles.find((each) => each.percent === percent)?.psnr ?? NaN);
  const sent = channels.reduce((sum, { packets }) => sum + packets, 0);
  const lost = channels.reduce((sum, { packets, measuredLoss }) => sum + packets * measuredLoss, 0);
  const rows = [
    ['Mean', formatDecibels(psnr), 'The PSNR of the mean squared error, in which rare bad trials weigh heavily.'],
    ...(expected ? [['Exact mean', formatDecibels(expected.psnr), 'What endless trials would give.']] : []),
    ['Best', at(100)],
    ['Median', at(50)],
    ['5th percentile', at(5), 'One trial in twenty was this bad or worse.'],
    ['Worst', at(0)],
    ['Packets lost', formatShare(lost / sent)],
    ...(protection
      ? [['Fully repaired', formatShare(protection.wholeShare), 'How often the parity made up for all that was lost.']]
      : []),
  ];
  return rows.map(([term, value, hint]) => ({ term, value, hint }));
}

export function histogramFigure({ histogram, trials }: Simulation): Figure {
  const bins = histogram.filter(({ from }) => Number.isFinite(from));
  const points = bins.map(({ from, to, trials: count }) => ({
    x: tidy((from + to) / 2),
    y: (100 * count) / trials,
    note: `${count} of ${trials}, from ${from} to ${to} dB`,
  }));
  return {
    title: 'Quality over the trials',
    x: PSNR,
    y: { label: 'Trials', unit: '%', min: 0 },
    series: [{ label: 'Trials', kind: 'bars', points }],
  };
}

export function subsetFigure({ subsets, channels, protection }: Simulation): Figure {
  const listed = channels.length <= MOST_LISTED;
  const nameOf = (received: readonly number[]): string =>
    String((listed ? received.join('+') : received.length) || 'None');
  const what = protection?.acrossPaths ? 'channels that were heard from' : 'descriptions that came whole';
  const names = [...new Set(subsets.map(({ received }) => nameOf(received)))];
  const points = (value: (subset: (typeof subsets)[number]) => number): Series['points'] =>
    names.map((name, x) => {
      const members = subsets.filter(({ received }) => nameOf(received) === name);
      const psnr = members.length === 1 ? members[0].psnr : undefined;
      const y = 100 * members.reduce((sum, subset) => sum + value(subset), 0);
      return { x, y, note: psnr === undefined ? undefined : formatDecibels(psnr) };
    });
  const series: Series[] = [
    {
      label: 'Simulated',
      kind: 'bars',
      colour: subsets[0].chance === undefined ? '--text' : '--line-strong',
      points: points(({ share }) => share),
    },
  ];
  if (subsets[0].chance !== undefined) {
    series.unshift({
      label: 'Exact chance',
      kind: 'points',
      colour: '--text',
      points: points(({ chance = 0 }) => chance),
    });
  }
  return {
    title: 'How often each subset came',
    x: { label: `${listed ? 'The' : 'Number of'} ${what}`, names },
    y: { label: 'Share', unit: '%', min: 0 },
    series,
  };
}

export function sweepFigure({ points }: Sweep): Figure {
  return {
    title: 'Expected quality against loss',
    x: { label: 'Loss', unit: '%' },
    y: PSNR,
    series: (Object.keys(SCHEME_NAMES) as Scheme[]).map((scheme) => ({
      label: SCHEME_NAMES[scheme],
      kind: 'dotted-line',
      dashed: scheme !== 'braid',
      points: points.map((point) => ({ x: tidy(100 * point.loss), y: point[scheme] })),
    })),
  };
}
