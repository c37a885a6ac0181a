import { describe, expect, it } from 'vitest';
import { psnr, ssim } from '../../src-core/index.ts';
import { allSubsets, fusionWeights, subsetName } from '../../src-core/signal/subsets.ts';

const grey = (value) => ({
  width: 20,
  height: 12,
  colour: 'grey',
  samples: Uint8Array.from({ length: 240 }, (_, i) => value(i)),
});
const a = grey((i) => (i * 37) % 200);

describe('quality measures', () => {
  it('give 20·log₁₀(255/5) dB for an error of 5', () => {
    expect(
      psnr(
        a,
        grey((i) => a.samples[i] + 5),
      ),
    ).toBeCloseTo(34.1514, 4);
    expect(psnr(a, a)).toBe(Infinity);
  });

  it('give the SSIM of scikit-image', () => {
    expect(
      ssim(
        a,
        grey((i) => a.samples[i] + ((i * i) % 53)),
      ),
    ).toBeCloseTo(0.9367765, 6);
  });

  it('refuse pictures of different shapes', () => {
    expect(() => psnr(a, { ...a, width: 12, height: 20 })).toThrow(/20×12 grey cannot be compared/);
  });
});

describe('subsets', () => {
  it('go from the sides to the centre', () => {
    expect(allSubsets(3).map(subsetName)).toEqual(['1', '2', '3', '1+2', '1+3', '2+3', '1+2+3']);
  });

  it('weigh a description by the error of the others (Definition III.3)', () => {
    const fourfold = 10 * Math.log10(4);
    expect(fusionWeights(0b101, [30, 20, 30 + fourfold])).toEqual(
      [0.2, 0, 0.8].map((weight) => expect.closeTo(weight, 9)),
    );
  });
});
