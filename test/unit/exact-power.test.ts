import { expect, test } from 'vitest';
import { wholeWeights } from '../../src-core/codec/fusion/whole-weights.ts';
import { powerOfTen, wholePower } from '../../src-core/signal/exact-power.ts';
import { fusionWeights } from '../../src-core/signal/subsets.ts';

test('a power of ten is right to the last few bits for every bound that a header can hold', () => {
  const errors = Array.from({ length: 7001 }, (_, n) => Math.abs(powerOfTen(-n / 1000) / 10 ** (-n / 1000) - 1));
  expect(Math.max(...errors)).toBeLessThan(1e-15);
});

test('whole powers are exact', () => {
  expect([wholePower(2.5, 0), wholePower(2.5, 4), wholePower(2, -3)]).toEqual([1, 39.0625, 0.125]);
});

test("two channels' whole weights follow the paper's formula at every difference of their bounds", () => {
  for (let hundredths = 100; hundredths <= 7000; hundredths++) {
    const [first, second] = [10 ** -0.1, 10 ** (-hundredths / 1000)];
    const expected = wholeWeights([second, first].map((error) => error / (first + second)));
    expect(wholeWeights(fusionWeights(0b11, [1, hundredths / 100]))).toEqual(expected);
  }
});
