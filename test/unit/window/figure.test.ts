import { expect, test } from 'vitest';
import { csvOf } from '../../../src-renderer/charts/figure.ts';

test('a figure’s data has units in its heading, numbers as numbers, and no formula', () => {
  const csv = csvOf({
    title: 'Convergence',
    x: { label: 'Iteration' },
    y: { label: 'Shortfall', unit: 'dB' },
    series: [{ label: '=1+2', points: [{ x: 3, y: -0.25 }] }],
  });
  expect(csv).toBe(`Series,Iteration,Shortfall (dB)\r\n"'=1+2",3,-0.25\r\n`);
});
