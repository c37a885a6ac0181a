import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { interpolate } from '../../../src-core/channel/protection/reed-solomon.ts';
import { seeded, shuffled } from '../../support/random.ts';

/** Long multiplication modulo x¹⁶ + x¹² + x³ + x + 1, as the format states it. */
function multiply(a: number, b: number) {
  let product = 0;
  for (; b > 0; b >>= 1, a = a & 0x8000 ? (a << 1) ^ 0x1100b : a << 1) if (b & 1) product ^= a;
  return product;
}

/** A packet of the code, by Horner's rule on a polynomial for each column. */
function rowAt(polynomials: number[][], index: number) {
  const values = polynomials.map((terms) => terms.reduce((value, term) => multiply(value, index) ^ term, 0));
  return { index, symbols: Uint8Array.from(values.flatMap((value) => [value & 255, value >> 8])) };
}

function expectInterpolation(terms: number, columns: number, known: number[], wanted: number[], seed: number) {
  const random = seeded(seed);
  const polynomials = Array.from({ length: columns }, () =>
    Array.from({ length: terms }, () => Math.floor(65536 * random())),
  );
  const rows = known.map((index) => rowAt(polynomials, index));
  const expected = wanted.map((index) => rowAt(polynomials, index).symbols.join());
  expect(interpolate(rows, wanted).map((symbols) => symbols.join())).toEqual(expected);
}

describe('interpolation gives the values of the polynomial', () => {
  test('from any k of up to 150 packets, at any width', () => {
    const cases = fc.tuple(fc.integer({ min: 2, max: 150 }), fc.nat(), fc.integer({ min: 1, max: 70 }), fc.nat());
    const holds = fc.property(cases, ([packets, pick, columns, seed]) => {
      const order = shuffled([...Array(packets).keys()], seed);
      const k = 1 + (pick % (packets - 1));
      expectInterpolation(k, columns, order.slice(0, k), order.slice(k), seed);
    });
    fc.assert(holds, { seed: 1, numRuns: 60 });
  });

  test('from a few packets anywhere in the field', () => {
    expectInterpolation(5, 20, [65534, 3, 40000, 256, 9999], [0, 1, 2, 65533], 1);
  });

  test('from the most packets that a block can have', () => {
    const order = shuffled([...Array(65535).keys()], 2);
    expectInterpolation(6, 2, order.slice(0, 50_000), order.slice(50_000), 2);
  });

  test('of a degree in the thousands', () => {
    const order = shuffled([...Array(2500).keys()], 3);
    expectInterpolation(2000, 1, order.slice(0, 2000), order.slice(2000), 3);
  });
});
