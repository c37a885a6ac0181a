import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { waveletTransform } from '../../src-core/dictionaries/wavelet.ts';
import { LOW_PASS_TAPS } from '../../src-core/dictionaries/wavelet-taps.ts';
import { floats, floatsFrom, scoped } from '../../src-core/kernels/memory.ts';
import { dot } from '../../src-core/kernels/vector.ts';
import { signalLength } from '../../src-core/signal/geometry.ts';
import reference from '../reference/wavelets.json' with { type: 'json' };
import { randomValues } from '../support/random.ts';

const side = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 70 }), fc.constant(401));
const cases = fc.record({
  name: fc.oneof(
    fc.record({ family: fc.constant('cdf97'), shift: fc.tuple(fc.nat(63), fc.nat(63)) }),
    fc.record({ family: fc.constantFrom(...Object.keys(LOW_PASS_TAPS)), shift: fc.constant([0, 0]) }),
  ),
  geometry: fc.record({
    width: side,
    height: side,
    frames: fc.integer({ min: 1, max: 2 }),
    colour: fc.constantFrom('grey', 'rgb', 'ycbcr420'),
  }),
  levels: fc.integer({ min: 1, max: 8 }),
});

const apply = (map, from) => {
  const to = floats(from.length);
  map(from, to);
  return to;
};
const worstDifference = (a, b) => a.reduce((worst, value, i) => Math.max(worst, Math.abs(value - b[i])), 0);

function forAnyWavelet(check) {
  const property = fc.property(cases, ({ name, geometry, levels }) =>
    scoped(() => {
      const [x, z] = [1, 2].map((seed) => floatsFrom(randomValues(signalLength(geometry), seed)));
      check(waveletTransform(name, geometry, levels), x, z);
    }),
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
}

describe('a wavelet transform of any size', () => {
  it('reconstructs perfectly, as does its transpose', () =>
    forAnyWavelet((wavelet, x) => {
      expect(worstDifference(apply(wavelet.synthesise, apply(wavelet.analyse, x)), x)).toBeLessThan(0.01);
      expect(worstDifference(apply(wavelet.inverseAdjoint, apply(wavelet.adjoint, x)), x)).toBeLessThan(0.01);
    }));

  it('has a true adjoint', () =>
    forAnyWavelet((wavelet, x, z) => {
      const mismatch = dot(apply(wavelet.synthesise, z), x) - dot(z, apply(wavelet.adjoint, x));
      expect(Math.abs(mismatch) / Math.sqrt(dot(x, x) * dot(z, z))).toBeLessThan(1e-5);
    }));

  it('stretches nothing by more than its stated norm', () =>
    forAnyWavelet((wavelet, _x, z) => {
      if (z.length > 20_000) return;
      for (let turn = 0; turn < 12; turn++) z = apply(wavelet.adjoint, apply(wavelet.synthesise, z));
      const image = apply(wavelet.synthesise, z);
      expect(dot(image, image) / dot(z, z)).toBeLessThan(wavelet.normSquared * 1.0001);
    }));
});

describe('one level along a row', () => {
  const { filters } = reference;
  const row = { width: 80, height: 1, frames: 1, colour: 'grey' } as const;

  it.each(['cdf97', ...Object.keys(LOW_PASS_TAPS)])('of %s has the published taps as its atoms', (family) =>
    scoped(() => {
      const wavelet = waveletTransform({ family, shift: [0, 0] }, row, 1);
      for (const [index, published] of [
        [20, filters[family].synthesisLow],
        [60, filters[family].synthesisHigh],
      ]) {
        const impulse = floats(80);
        impulse[index] = 1;
        const atom = apply(wavelet.synthesise, impulse).filter((tap) => Math.abs(tap) > 1e-6);
        const taps = published.filter((tap) => Math.abs(tap) > 1e-6);
        const factor = Math.sign(atom[0] * taps[0]) * Math.hypot(...taps);
        expect([...atom].map((tap) => tap * factor)).toEqual(taps.map((tap) => expect.closeTo(tap, 5)));
      }
    }),
  );

  it('of cdf97 mirrors the edges', () =>
    scoped(() => {
      const x = randomValues(80, 3);
      const taps = filters.cdf97.analysisLow.slice(1);
      const mirrored = (i) => x[i < 0 ? -i : i > 79 ? 158 - i : i];
      const gain = Math.hypot(...filters.cdf97.synthesisLow);
      const low = Array.from({ length: 40 }, (_, k) =>
        taps.reduce((sum, tap, t) => sum + gain * tap * mirrored(2 * k + t - 4), 0),
      );
      const z = apply(waveletTransform({ family: 'cdf97', shift: [0, 0] }, row, 1).analyse, floatsFrom(x));
      expect(worstDifference(low, z)).toBeLessThan(1e-3);
    }));
});
