import { expect, it } from 'vitest';
import { TimeLeft } from '../../src-core/time-left.ts';

/** What is said after the last of these shares, each at its second. */
function forecast(...steps) {
  const timeLeft = new TimeLeft();
  return steps.map(([fraction, second]) => timeLeft.after(fraction, 1000 * second)).at(-1);
}

it.each([
  [0.5, 4, '4 s left'],
  [0.25, 10, '30 s left'],
  [0.1, 20, '3 min left'],
  [0.005, 30, '1 h 40 min left'],
])('a share of %d after %i s has %s', (fraction, second, words) => {
  expect(forecast([0, 0], [fraction, second])).toBe(words);
});

it('says nothing too early, without progress, without a known end, or when done', () => {
  for (const last of [
    [0.5, 1],
    [0.001, 5],
    [0, 60],
    [undefined, 10],
    [1, 10],
  ])
    expect(forecast([0, 0], last)).toBeUndefined();
});

it('starts afresh when the progress falls back', () => {
  expect(forecast([0, 0], [0.9, 100], [0, 101], [0.5, 106])).toBe('5 s left');
});
