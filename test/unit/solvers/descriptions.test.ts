import { describe, expect, it } from 'vitest';
import { compressInUnion, solveDescriptions } from '../../../src-core/solvers/index.ts';
import { EVERY_SOLVER, referenceProblems } from '../../support/optima.ts';
import { pictureOf } from '../../support/pictures.ts';

const scene = pictureOf({ width: 40, height: 27, colour: 'grey' });
const twoChannels = { psnr: [28, 33], dictionaries: ['sym4', 'cdf97@1:1'], levels: 3 };
const identity = (size: number) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, k) => +(i === k)));
const kept = ({ coefficients }) => coefficients.reduce((sum, z) => sum + z.filter((value) => value !== 0).length, 0);
const norm = (z: Float32Array) => z.reduce((sum, value) => sum + Math.abs(value), 0);

function psnrOfSum(parts: readonly Float32Array[], weight: number) {
  const errors = Array.from(scene.samples, (y, i) => (parts.reduce((sum, x) => sum + weight * x[i], 0) - y) ** 2);
  return 10 * Math.log10((255 ** 2 * errors.length) / errors.reduce((a, b) => a + b));
}

describe.each(EVERY_SOLVER)('the solver %j', (choice) => {
  it('is within 0.2% of every interior-point optimum, and its dual value never above one', () => {
    for (const { signal, options, optimum } of referenceProblems()) {
      const result = solveDescriptions(signal, { ...options, ...choice, tolerance: 0.0019 });
      expect(result.converged).toBe(true);
      expect(Math.abs(result.objective / optimum - 1)).toBeLessThan(0.002);
      expect(result.dual).toBeLessThanOrEqual(optimum);
      for (const { psnr, bound } of result.subsets) expect(psnr).toBeGreaterThanOrEqual(bound);
    }
  });

  it('soft-thresholds when the one dictionary is the identity', () => {
    // A threshold of 2 leaves errors of 2, 2, 1 and 0: 9 in all.
    const psnr = 10 * Math.log10((255 ** 2 * 4) / 9);
    const signal = { samples: [10, -7, 1, 0], width: 4, height: 1 };
    const result = solveDescriptions(signal, { psnr: [psnr], dictionaries: [identity(4)], ...choice });
    expect(result.objective).toBeCloseTo(13, 1);
    expect(result.dual).toBeLessThanOrEqual(13);
    [8, -5, 0, 0].forEach((expected, i) => expect(result.coefficients[0][i]).toBeCloseTo(expected, 0));
  });

  it('brackets the optimum with a biorthogonal dictionary', () => {
    const exact = solveDescriptions(scene, { ...twoChannels, tolerance: 1e-4 });
    const result = solveDescriptions(scene, { ...twoChannels, ...choice, tolerance: 0.02 });
    expect(result.converged).toBe(true);
    expect(result.dual).toBeLessThanOrEqual(exact.objective);
    expect(result.objective).toBeGreaterThanOrEqual(exact.dual);
    expect(result.objective).toBeCloseTo(norm(result.coefficients[0]) + norm(result.coefficients[1]), 0);
    expect(psnrOfSum(result.reconstructions, 0.5)).toBeGreaterThan(32.999);
  });

  it('keeps nothing when nothing is needed', () => {
    const result = solveDescriptions(
      { ...scene, samples: scene.samples.map((y) => y % 3) },
      { ...twoChannels, ...choice },
    );
    expect([kept(result), result.objective, result.converged]).toEqual([0, 0, true]);
  });
});

describe('the default solver', () => {
  it('certifies eight channels with 255 bounds', () => {
    const dictionaries = ['haar', 'db2', 'db4', 'sym4', 'sym8', 'cdf97', 'cdf97@1:1', 'dct'];
    const psnr = [26, 28, 29, 30, 31, 32, 33, 34];
    const result = solveDescriptions(scene, { psnr, dictionaries, levels: 3, tolerance: 0.005, iterations: 300 });
    expect(result.converged).toBe(true);
    expect(result.subsets.filter((subset) => subset.psnr >= subset.bound)).toHaveLength(255);
  });

  it.each([{ reweights: 4 }, { p: 0 }, { p: 0.5 }])('keeps fewer coefficients with %j', (reweighting) => {
    const result = solveDescriptions(scene, { ...twoChannels, ...reweighting });
    expect(result.converged).toBe(true);
    expect(kept(result)).toBeLessThan(0.85 * kept(solveDescriptions(scene, twoChannels)));
  });

  it('takes norm from the description that has the higher weight', () => {
    const normOfFirst = (weights) => norm(solveDescriptions(scene, { ...twoChannels, weights }).coefficients[0]);
    expect(normOfFirst([3, 1])).toBeLessThan(0.98 * normOfFirst([1, 3]));
  });

  it('says so when the iterations run out, and reports each one', () => {
    const steps = [];
    const result = solveDescriptions(scene, { ...twoChannels, iterations: 3, onIteration: (step) => steps.push(step) });
    expect([result.converged, result.iterations]).toEqual([false, 3]);
    expect(steps.map(({ iteration }) => iteration)).toEqual([1, 2, 3]);
  });
});

describe.each([undefined, 'fixed', 'restart', 'smooth'] as const)('a union under the schedule %s', (schedule) => {
  it('represents a cosine and a spike by one atom of each basis', () => {
    const cosine = (n: number) => Math.sqrt(2 / 32) * Math.cos((Math.PI * (n + 0.5) * 5) / 32);
    const samples = Array.from({ length: 32 }, (_, n) => 300 * cosine(n) + (n === 9 ? 200 : 0));
    const options = { psnr: 60, dictionaries: ['dct', identity(32)], schedule, tolerance: 0.005 };
    const { coefficients, objective, dual, converged, psnr } = compressInUnion(
      { samples, width: 32, height: 1 },
      options,
    );
    expect(converged).toBe(true);
    expect(psnr).toBeGreaterThan(59.999);
    expect(Math.abs(coefficients[0][5] - 300) + Math.abs(coefficients[1][9] - 200)).toBeLessThan(8);
    expect(dual).toBeLessThan(500);
    expect(objective).toBeGreaterThanOrEqual(dual);
  });
});

describe('bad arguments', () => {
  const tiny = { samples: [1, 2], width: 2, height: 1 };
  it.each([
    [{ ...tiny, width: 3 }, {}, /needs 3 samples, not 2/],
    [{ ...tiny, samples: [1, NaN] }, {}, /Sample 1 is NaN/],
    [{ ...tiny, peak: 0 }, {}, /peak must be a positive number/],
    [tiny, { dictionaries: ['sym9'] }, /"sym9" is not a dictionary/],
    [tiny, { dictionaries: ['haar', 'dct'] }, /for each channel: 1, not 2/],
    [tiny, { dictionaries: [identity(3)] }, /must be 2×2/],
    [
      tiny,
      {
        dictionaries: [
          [
            [1, 1],
            [1, 1],
          ],
        ],
      },
      /must be invertible/,
    ],
    [tiny, { schedule: 'smooth' }, /needs the dual solver/],
  ])('are refused by name: %j, %j', (signal, options, cause) => {
    expect(() => solveDescriptions(signal, { psnr: [30], dictionaries: ['haar'], ...options })).toThrow(cause);
  });
});
