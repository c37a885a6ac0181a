import { describe, expect, test } from 'vitest';
import { formatBytes, readNumber } from '../../../src-renderer/text/numbers.ts';

describe('a typed number', () => {
  const rule = { min: 0, max: 5000 };

  test.each([
    ['31.5', 31.5],
    ['31,5', 31.5],
    [' 31,50 ', 31.5],
    ['0,125', 0.125],
    [',5', 0.5],
    ['33.', 33],
    ['1.200', 1.2],
    ['1e-3', 0.001],
  ])('%s is read as %d', (text, value) => expect(readNumber(text, rule)).toEqual({ value }));

  test.each(['', 'abc', '27,33,35', '1.200,5', '1,200.5', '3 1', '0x10', 'Infinity', '-1', '5001'])(
    '"%s" is refused',
    (text) => expect(readNumber(text, rule)).toEqual({ problem: 'Type a number from 0 to 5000.' }),
  );

  test('is refused where its separator could mark thousands', () => {
    expect(readNumber('1,200', rule)).toEqual({ problem: 'Is that 1.2 or 1200? Type one of those.' });
    expect(readNumber('1.000', { ...rule, whole: true })).toEqual({ problem: 'Is that 1 or 1000? Type one of those.' });
  });

  test('is not rounded to fit a whole field', () => {
    expect(readNumber('7,5', { ...rule, whole: true })).toEqual({ problem: 'Type a whole number.' });
  });
});

test.each([
  [999, '999 B'],
  [1000, '1.00 kB'],
  [12_449, '12.4 kB'],
  [999_600, '1.00 MB'],
  [48_000_000, '48.0 MB'],
])('%d bytes are shown as %s', (bytes, text) => expect(formatBytes(bytes)).toBe(text));
