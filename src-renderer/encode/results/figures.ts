/** The Encode view's charts of quality. */
import type { SubsetQuality } from '../../../src-core/codec/results.ts';
import { subsetOf, type Subset } from '../../../src-core/signal/subsets.ts';
import type { Figure, Series } from '../../charts/figure.ts';

const PSNR = { label: 'PSNR', unit: 'dB' };
/** Beyond this, of the subsets between side and central only the one received is drawn. */
const MOST_CHANNELS = 3;

export function framePsnrFigure(subsets: readonly SubsetQuality[], channels: number, chosen?: Subset): Figure {
  const drawn = subsets.filter(
    ({ received }) =>
      channels <= MOST_CHANNELS || [1, channels].includes(received.length) || subsetOf(received) === chosen,
  );
  const series = drawn.map(({ received, framePsnr }): Series => {
    const central = received.length === channels;
    return {
      label: central && channels > MOST_CHANNELS ? 'All' : received.join('+'),
      points: framePsnr.map((y, x) => ({ x, y })),
      colour: received.length === 1 ? `--channel-${received[0]}` : central ? '--text' : '--text-soft',
      dashed: received.length > 1 && !central,
    };
  });
  return { title: 'PSNR per frame', x: { label: 'Frame', whole: true }, y: PSNR, series };
}

export function subsetsFigure(subsets: readonly SubsetQuality[]): Figure {
  const points = subsets.map(({ received, psnr }) => ({ x: received.length, y: psnr }));
  return {
    title: 'Quality of each subset',
    x: { label: 'Descriptions received', whole: true, min: 0 },
    y: PSNR,
    series: [{ label: 'Subsets', kind: 'points', points }],
  };
}
