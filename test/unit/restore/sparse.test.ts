/** The methods for powers below 1, which no convex solver can check. */
import { describe, expect, it } from 'vitest';
import * as restore from '../../../src-core/restore/index.ts';
import { gaussianValues } from '../../../src-core/restore/simulation/random.ts';
import { randomValues } from '../../support/random.ts';
import { distance } from './plain.ts';

const line = (values) => ({ shape: [values.length], values });

describe('the scalar ℓp solvers', () => {
  it.each([0, 0.2, 0.5, 0.9, 1])('find what a search of all values finds, at p = %d', (p) => {
    const c = randomValues(41, 1, 2);
    const cost = (s, target) => 0.7 * (s === 0 ? 0 : Math.abs(s) ** p) + (s - target) ** 2;
    restore.lpShrink(line(c), { lambda: 0.7, p }).values.forEach((s, i) => {
      const searched = Array.from({ length: 2001 }, (_, step) => cost((c[i] * step) / 2000, c[i]));
      expect(cost(s, c[i])).toBeLessThan(Math.min(...searched) + 1e-6);
    });
  });

  it("jump at the thesis's λ of 1.0887, unless they are smoothed", () => {
    const at = (lambda, stableOver = undefined) =>
      restore.lpShrink(line([1]), { lambda, p: 0.5, stableOver }).values[0];
    expect(at(1.088)).toBeCloseTo(2 / 3, 2);
    expect(at(1.089)).toBe(0);
    expect(at(1.088, [0, 2])).toBeCloseTo(1 - 1.088 / 2, 5);
    expect(at(1.089, [0, 2])).toBeCloseTo(1 - 1.089 / 2, 5);
    expect(at(0.5, [0, 1])).toBe(at(0.5));
  });
});

describe('lower powers', () => {
  it('recover more sparse signals than ℓ1 from the same measurements', () => {
    const recovered = (p) =>
      [1, 2, 3, 4, 5, 6, 7, 8].filter((seed) => {
        const operator = restore.matrixOperator({ shape: [20, 32], values: gaussianValues(640, seed) });
        const signal = line(gaussianValues(32, 100 + seed).map((value, i) => (i < 10 ? value : 0)));
        const options = { lambda: 1e-3, p, stages: 5, iterations: 50, powerStep: 0.25 };
        const { values } = restore.lpLeastSquares(operator, restore.applyOperator(operator, signal), options);
        return distance(values, signal.values) < 0.02;
      }).length;
    expect(recovered(0)).toBeGreaterThan(recovered(1));
  });

  it('denoise a line in two dictionaries with the smoothed solver', () => {
    const clean = Float32Array.from({ length: 256 }, (_, i) => 4 * Math.sin(i / 20) + (i > 90 ? 2 : 0));
    const noisy = line(gaussianValues(256, 1).map((noise, i) => clean[i] + 0.3 * noise));
    const operator = restore.dictionaryOperator([256], ['db4', 'haar']);
    const error = (stableOver) => {
      const found = restore.lpLeastSquares(operator, noisy, { lambda: 0.5, p: 0.2, stableOver, powerStep: 0 });
      return distance(restore.applyOperator(operator, found).values, clean);
    };
    expect(error([0, 1.4])).toBeLessThan(0.7 * distance(noisy.values, clean));
    expect(error([0, 1.4])).not.toBeCloseTo(error(undefined), 2);
  });

  it.each([false, true])('denoise the phantom better than TV (isotropic: %s)', (isotropic) => {
    const { shape, values } = restore.phantom(96);
    const noisy = { shape, values: gaussianValues(values.length, 1).map((noise, i) => values[i] + 0.1 * noise) };
    const error = (p, mu) => distance(restore.tvpDenoise(noisy, { p, mu, isotropic }).values, values);
    expect(error(0, 30)).toBeLessThan(0.8 * Math.min(...[8, 11, 15].map((mu) => error(1, mu))));
  });

  it('recover the phantom from Fourier samples that are too few for TV', () => {
    const head = restore.phantom(64);
    const samples = restore.sampleFourier(head, restore.radialMask(head.shape, 12));
    const error = (options) => distance(restore.tvpFourier(samples, options).values, head.values);
    expect(error({ p: 0, iterations: 60 })).toBeLessThan(0.2 * error({ p: 1, iterations: 300 }));
  });
});
