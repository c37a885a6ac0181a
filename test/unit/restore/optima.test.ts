/** Every convex method against cvxopt, on the problems that optima.py made. */
import { describe, expect, it } from 'vitest';
import * as restore from '../../../src-core/restore/index.ts';
import { DESCENT_NAMES, SCHEDULE_NAMES } from '../../../src-core/optimise/names.ts';
import problems from './optima.json';
import { anisotropicVariation, distance, inner, sum, totalVariation } from './plain.ts';

const { image, fourier, sparse } = problems;

function expectOptimal(objective, { optimum }, share = 1e-3) {
  expect(Math.abs(objective / optimum - 1)).toBeLessThan(share);
}

/** The gap must be a true bound, and small. */
function expectCertified(solution, problem, objective = totalVariation(solution, problem)) {
  expect(solution.converged).toBe(true);
  expect(objective - problem.optimum).toBeLessThanOrEqual(solution.gap + 1e-4);
  expectOptimal(objective, problem, 3e-3);
}

describe('constrained TV', () => {
  it.each(SCHEDULE_NAMES)('denoises to the optimum by the schedule %s', (schedule) => {
    const solution = restore.tvDenoise(image, { ...problems.denoise, schedule, accuracy: 3e-4 });
    expectCertified(solution, problems.denoise);
    expect(distance(solution.values, image.values)).toBeCloseTo(problems.denoise.delta, 2);
  });

  it.each(['colour', 'volume'])('denoises a %s to the optimum', (name) => {
    expectCertified(restore.tvDenoise(problems[name].image, { ...problems[name], accuracy: 2e-4 }), problems[name]);
  });

  it('inpaints to the optimum, with noise and without', () => {
    const { mask } = problems.inpaint;
    expectCertified(restore.tvInpaint(image, mask, { ...problems.inpaint, accuracy: 3e-4 }), problems.inpaint);
    const exact = restore.tvInpaint(image, mask, { delta: 0, accuracy: 3e-4 });
    expectCertified(exact, problems.exactInpaint);
    const intact = (values) => [...Float32Array.from(values)].filter((_, i) => !mask.values[i]);
    expect(distance(intact(exact.values), intact(image.values))).toBeLessThan(1e-6);
  });

  it('deblurs to the optimum of the rank-reduced problem', () => {
    expectCertified(
      restore.tvDeblur(image, problems.deblur.psf, { ...problems.deblur, accuracy: 3e-4 }),
      problems.deblur,
    );
  });
});

describe('penalised TV', () => {
  const { weight } = problems.weighted;
  const objective = (x, variation) => weight * variation(x) + distance(x.values, image.values) ** 2 / 2;

  it('reaches the optimum by primal-dual steps', () => {
    const solution = restore.tvDenoiseWeighted(image, { weight, accuracy: 1e-4 });
    expectCertified(solution, problems.weighted, objective(solution, totalVariation));
  });

  it('reaches the isotropic and the anisotropic optimum by split Bregman', () => {
    const solve = (isotropic) => restore.tvpDenoise(image, { p: 1, mu: 1 / weight, isotropic, iterations: 200 });
    expectOptimal(objective(solve(true), totalVariation), problems.weighted);
    expectOptimal(objective(solve(false), anisotropicVariation), problems.anisotropic);
  });

  it.each(DESCENT_NAMES)('solves Huber-TV least squares in a box by %s, in two dimensions and three', (method) => {
    for (const problem of problems.leastSquares) {
      const operator = restore.matrixOperator(problem.matrix, problem.shape);
      const solution = restore.tvLeastSquares(operator, problem.data, { ...problem.options, method, iterations: 3000 });
      expectOptimal(solution.objective, problem, 1e-4);
      expect([Math.min(...solution.values), Math.max(...solution.values)]).toEqual(problem.options.range);
    }
  });
});

describe('TV from Fourier samples', () => {
  it('samples as NumPy does', () => {
    const { real, imaginary } = restore.sampleFourier(image, fourier.samples.sampled);
    expect(distance(real.values, fourier.samples.real.values)).toBeLessThan(1e-5);
    expect(distance(imaginary.values, fourier.samples.imaginary.values)).toBeLessThan(1e-5);
  });

  it.each(['exact', 'noisy'])('reaches the optimum for %s samples', (name) => {
    const solution = restore.tvpFourier(fourier.samples, { p: 1, delta: fourier[name].delta, iterations: 2000 });
    expectOptimal(anisotropicVariation(solution, { periodic: true }), fourier[name]);
  });
});

describe('the sparse solvers', () => {
  const operator = restore.matrixOperator(sparse.matrix);

  it.each([true, false])('reach the ℓ1-ℓ2 optimum (monotone: %s)', (monotone) => {
    const { objective } = restore.lpLeastSquares(operator, sparse.data, {
      ...sparse.lasso,
      p: 1,
      monotone,
      iterations: 600,
    });
    expectOptimal(objective, sparse.lasso, 1e-4);
  });

  it('reach the optimum by linearized Bregman, and sooner with fast steps', () => {
    const { mu } = sparse.bregman;
    const [fast, plain] = [true, false].map((fast) => restore.linearizedBregman(operator, sparse.data, { mu, fast }));
    for (const { values } of [fast, plain]) {
      expectOptimal(sum(values.map(Math.abs)) + inner(values, values) / (2 * mu), sparse.bregman, 1e-4);
    }
    expect(fast.iterations).toBeLessThan(plain.iterations);
  });
});
