import { describe, expect, it } from 'vitest';
import { floats, floatsFrom, scoped, shorts } from '../../src-core/kernels/memory.ts';
import { tasksDoneByWorkers } from '../../src-core/kernels/parallel.ts';
import { combine, dot } from '../../src-core/kernels/vector.ts';
import { signalToFixedPoint, toSignal } from '../../src-core/signal/convert.ts';
import { startThreads } from '../../src-main/jobs/runtime/threads.ts';
import { randomValues } from '../support/random.ts';

describe('vector kernels', () => {
  it.each([1, 3, 8, 1001, 70_003])('match plain loops on %i floats', (length) => {
    const [a, b] = [randomValues(length, 1), randomValues(length, 2)];
    scoped(() => {
      const [x, y, sum] = [floatsFrom(a), floatsFrom(b), floats(length)];
      combine(sum, 2, x, -0.5, y);
      expect(sum.every((value, i) => value === Math.fround(2 * a[i] - 0.5 * b[i]))).toBe(true);
      expect(dot(x, x) / a.reduce((total, value) => total + value * value, 0)).toBeCloseTo(1, 5);
    });
  });

  it('give the same bits when worker threads take tasks', async () => {
    const values = [1, 2].map((seed) => randomValues(500_000, seed));
    const product = () => scoped(() => dot(floatsFrom(values[0]), floatsFrom(values[1])));
    const alone = product();
    startThreads(3);
    const products = new Set();
    const tasksAfterAnother = () => (products.add(product()), tasksDoneByWorkers());
    await expect.poll(tasksAfterAnother, { interval: 5, timeout: 60_000 }).toBeGreaterThan(0);
    expect([...products]).toEqual([alone]);
  });
});

describe('the colour transform', () => {
  it.each([1, 2, 3, 4, 13])('keeps distances and inverts on %i pixels', (width) => {
    const samples = Uint8Array.from(randomValues(3 * width, width, 127), (value) => value + 128);
    scoped(() => {
      const signal = toSignal([{ width, height: 1, colour: 'rgb', samples }]);
      expect(dot(signal, signal) / samples.reduce((sum, value) => sum + (value - 128) ** 2, 0)).toBeCloseTo(1, 5);
      const fixed = shorts(samples.length);
      signalToFixedPoint(signal, 1, { width, height: 1, frames: 1, colour: 'rgb' }, fixed);
      expect([...fixed]).toEqual([...samples].map((value) => 32 * (value - 128)));
    });
  });
});
