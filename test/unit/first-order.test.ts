import { describe, expect, it } from 'vitest';
import { floats, floatsFrom, scoped } from '../../src-core/kernels/memory.ts';
import { minimise } from '../../src-core/optimise/minimise.ts';
import { DESCENT_NAMES, SCHEDULE_NAMES } from '../../src-core/optimise/names.ts';
import { minimiseSmoothed } from '../../src-core/optimise/smoothing.ts';
import { randomValues } from '../support/random.ts';

const SIZE = 40;
const centre = randomValues(SIZE, 1, 2);
const curvatures = Array.from({ length: SIZE }, (_, i) => 1000 ** (i / (SIZE - 1)));
const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value));
const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

/** A separable quadratic, so that its minimum under a box or an ℓ1 term is known in closed form. */
const bowl = (offset = 0) => ({
  evaluate(x, gradient) {
    gradient?.set(x.map((value, i) => curvatures[i] * (value - centre[i])));
    return Math.fround(x.reduce((sum, value, i) => sum + (curvatures[i] * (value - centre[i]) ** 2) / 2, offset));
  },
});
const boxed = (offset) => ({ ...bowl(offset), prox: (x) => x.set(x.map((value) => clamp(value, 1))) });
const inBox = centre.map((value) => clamp(value, 1));

function solve(problem, method, options = {}) {
  return scoped(() => {
    const x = floats(SIZE);
    const lipschitz = method === 'nesterov' || method === 'mfista' ? 1000 : 10;
    const result = minimise(problem, x, { method, lipschitz, iterations: 20_000, tolerance: 1e-3, ...options });
    return { ...result, x: x.slice() };
  });
}

describe.each(DESCENT_NAMES)('%s', (method) => {
  const closeness = method === 'mfista' ? 0.02 : 0.003;

  it('finds the minimum in a box', () => {
    expect(distance(solve(boxed(), method, { iterations: 8000 }).x, inBox)).toBeLessThan(closeness);
  });

  it('finds the minimum under an ℓ1 penalty', () => {
    const problem = {
      ...bowl(),
      prox: (x, step) => x.set(x.map((value) => value - clamp(value, 3 * step))),
      penalty: (x) => x.reduce((sum, value) => sum + 3 * Math.abs(value), 0),
    };
    const expected = centre.map((value, i) => value - clamp(value, 3 / curvatures[i]));
    expect(distance(solve(problem, method, { iterations: 8000 }).x, expected)).toBeLessThan(closeness);
  });

  it('stops when the callback says so', () => {
    const { iterations, converged } = solve(boxed(), method, { onIteration: ({ iteration }) => iteration === 7 });
    expect([iterations, converged]).toEqual([7, true]);
  });
});

describe('acceleration', () => {
  it.each(['gp', 'upn', 'upn0'])('%s keeps its step when rounding hides the changes of f', (method) => {
    const { x, lipschitz } = solve(boxed(1e7), method);
    expect(lipschitz).toBeLessThan(1400);
    expect(distance(x, inBox)).toBeLessThan(0.003);
  });

  it('takes UPN to the minimum in far fewer iterations than GP or UPN0', () => {
    const [upn, upn0, gp] = ['upn', 'upn0', 'gp'].map((method) => solve(bowl(), method).iterations);
    expect(upn).toBeLessThan(gp / 8);
    expect(upn).toBeLessThan(upn0);
  });

  it('never lets MFISTA go uphill', () => {
    const objectives = [];
    solve(bowl(), 'mfista', { iterations: 500, onIteration: (iterate) => objectives.push(iterate.objective()) });
    expect(objectives).toEqual([...objectives].sort((a, b) => b - a));
  });
});

describe.each(SCHEDULE_NAMES)('the schedule %s', (schedule) => {
  it('finds the least ℓ1 norm in a ball, within the gap that it reports', () => {
    // Soft thresholding solves this problem for the radius that it happens to give.
    const best = centre.map((value) => value - clamp(value, 0.7));
    const radius = distance(best, centre);
    const norm = (x) => x.reduce((sum, value) => sum + Math.abs(value), 0);
    const problem = {
      smoothingError: SIZE / 2,
      lipschitz: (mu) => 1 / mu,
      gradient: (x, mu, gradient) => gradient.set(x.map((value) => clamp(value / mu, 1))),
      project(x) {
        const shrink = Math.min(1, radius / distance(x, centre));
        x.set(x.map((value, i) => centre[i] + shrink * (value - centre[i])));
      },
      gap: (x, u) => norm(x) - u.reduce((sum, value, i) => sum + value * centre[i], -radius * Math.hypot(...u)),
    };
    scoped(() => {
      const x = floatsFrom(centre);
      const { gap, converged } = minimiseSmoothed(problem, x, { schedule, accuracy: 0.02, iterations: 20_000 });
      expect(converged).toBe(true);
      expect(norm(x) - norm(best)).toBeLessThanOrEqual(gap + 1e-4);
      expect(distance(x, centre)).toBeLessThan(radius * 1.0001);
    });
  });
});
