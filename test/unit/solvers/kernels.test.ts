import { describe, expect, it } from 'vitest';
import { kernels } from '../../../src-core/kernels/instance.ts';
import { floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { randomValues } from '../../support/random.ts';

const clamp = (value: number, limit: number) => Math.min(Math.max(value, -limit), limit);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

describe.each([1, 2, 3, 4, 7, 301])('the l1 kernels on %i values', (count) => {
  const x = randomValues(count, 1, 10).map((value) => (Math.abs(value) < 3 ? 0 : value));
  const g = randomValues(count, 2, 3);
  const w = randomValues(count, 3, 0.45).map((value) => value + 0.55);
  const m = randomValues(count, 4, 0.4).map((value) => value + 0.6);

  /** Runs a kernel on copies that go on with other values, and checks what it leaves in the first and what it gives. */
  function check(vectors, call, first, result?: number, tolerance = 1e-5) {
    scoped(() => {
      const copies = vectors.map((vector) => floatsFrom([...vector, 77, 77, 77]));
      const given = call(...copies.map(({ byteOffset }) => byteOffset));
      first.forEach((value, i) =>
        expect(Math.abs(copies[0][i] - value)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(value))),
      );
      for (const copy of copies) expect([...copy.subarray(count)]).toEqual([77, 77, 77]);
      if (result !== undefined) expect(Math.abs(given - result)).toBeLessThanOrEqual(1e-4 * result);
    });
  }

  it('shrink, with and without a metric', () => {
    for (const metric of [m, undefined]) {
      const step = (i: number) => 1.5 * (metric?.[i] ?? 1);
      const moved = x.map((value, i) => value - step(i) * g[i]);
      const shrunk = moved.map((value, i) => value - clamp(value, 2 * step(i) * w[i]));
      const length = total(shrunk.map((value, i) => (value - x[i]) ** 2 / (metric?.[i] ?? 1)));
      check([x, g, w, m], (a, b, c, d) => kernels.shrinkStep(a, b, c, metric ? d : 0, 1.5, 2, count), shrunk, length);
    }
  });

  it('renew an error', () => {
    const fresh = g.map((value, i) => value - w[i]);
    const change = total(fresh.map((value, i) => (value - x[i]) ** 2));
    check([x, g, w], (a, b, c) => kernels.renewError(a, b, c, count), fresh, change);
  });

  it('sum a weighted norm', () => {
    check([x, w], (a, b) => kernels.weightedNorm(a, b, count), x, total(x.map((value, i) => Math.abs(value) * w[i])));
  });

  it('leave what no subgradient cancels', () => {
    const left = g.map((slope, i) => slope - (x[i] === 0 ? clamp(slope, 2 * w[i]) : -2 * w[i] * Math.sign(x[i])));
    const most = Math.max(...g.map((slope, i) => Math.abs(slope) / w[i]));
    check([g, x, w], (a, b, c) => kernels.stationarityResidual(a, b, c, 2, count), left, most);
  });

  it.each([0, 0.3, 0.9])('weigh by the power %d', (p) => {
    const weights = x.map((value) => (0.5 / (Math.abs(value) + 0.5)) ** (1 - p));
    check([w, x], (a, b) => kernels.powerWeights(a, b, 0.5, p, count), weights, undefined, 1e-3);
  });

  it('clip to a box', () => {
    check(
      [x, g, w],
      (a, b, c) => kernels.clipToBox(a, b, 2, c, 3, count),
      g.map((value, i) => clamp(2 * value, 3 * w[i])),
    );
    check(
      [x, g],
      (a, b) => kernels.clipToBox(a, b, 2, 0, 3, count),
      g.map((value) => clamp(2 * value, 3)),
    );
  });

  it('shorten the steps where a probe grows', () => {
    const grown = g.map((value, i) => 0.7 * m[i] * value);
    const metric = m.map((value, i) => value / Math.sqrt(Math.max(Math.abs(grown[i]), 1)));
    check(
      [g, m],
      (a, b) => kernels.tameProbe(a, b, 0.7, count),
      grown.map((value) => clamp(value, 1)),
    );
    check([m, g], (a, b) => kernels.tameProbe(b, a, 0.7, count), metric);
  });

  it('clear a dead zone, and foresee the error of that', () => {
    check(
      [g],
      (a) => kernels.clearDeadZone(a, 1.2, count),
      g.map((value) => (Math.abs(value) > 1.2 ? value : 0)),
    );
    const error = total(g.map((value) => (Math.abs(value) > 1.2 ? 4 / 12 : value ** 2)));
    check([g], (a) => kernels.quantisingError(a, 1.2, 2, count), g, error);
  });
});
