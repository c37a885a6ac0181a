import { describe, expect, it } from 'vitest';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import * as restore from '../../../src-core/restore/index.ts';
import { spreadDirections } from '../../../src-core/restore/operators/directions.ts';
import { detectorsFor, sideFor } from '../../../src-core/restore/operators/tomography.ts';
import { sizeOf } from '../../../src-core/restore/tensor.ts';
import { Variation } from '../../../src-core/restore/tv/variation.ts';
import { randomValues } from '../../support/random.ts';
import { convolve, differences, distance, gradientLengths, inner, sum } from './plain.ts';

const random = (shape, seed = 1) => ({ shape, values: randomValues(sizeOf(shape), seed, 1) });

describe.each([
  [[1, 1], {}],
  [[5, 1], { periodic: true }],
  [[1, 6], {}],
  [[4, 8], {}],
  [[5, 11], { periodic: true }],
  [[3, 4, 7], {}],
  [[2, 3, 5], { periodic: true }],
  [[3, 4, 9], { planeWeights: [0.5, 1, 0.8] }],
])('the variation kernels on %j %j', (shape, options) => {
  const x = random(shape);
  const expected = differences(x, options).flat();
  const lengths = gradientLengths(x, options);

  it('match plain loops, whatever lies beyond the arrays', () => {
    scoped(() => floats(4096).fill(NaN));
    scoped(() => {
      const variation = new Variation(shape, options);
      const [values, field] = [floatsFrom(x.values), variation.field()];
      variation.differences(values, field);
      expect(distance(field, expected)).toBeLessThan(1e-5);
      const huber = lengths.map((length) => (length > 0.9 ? length - 0.45 : length ** 2 / 1.8));
      expect(variation.value(values, 0.9)).toBeCloseTo(sum(huber), 4);
      variation.ascend(field, 0.5, 0.25, values);
      const projected = expected.map((d, i) => (0.75 * d) / Math.max(1, 0.75 * lengths[i % lengths.length]));
      expect(distance(field, projected)).toBeLessThan(1e-5);
    });
  });

  it('have a true adjoint', () => {
    scoped(() => {
      const field = differences(random(shape, 2), options).flat();
      const transposed = floats(x.values.length);
      new Variation(shape, options).adjoint(transposed, 1, floatsFrom(field));
      expect(inner(transposed, x.values)).toBeCloseTo(inner(field, expected), 4);
    });
  });
});

describe('operators', () => {
  it.each([
    [
      'a motion blur',
      () => restore.blurOperator([2, 9, 21], restore.pointSpread({ kind: 'motion', length: 7, angle: 25 })),
    ],
    ['a separable blur', () => restore.blurOperator([7, 18], restore.pointSpread({ kind: 'gaussian', radius: 2 }))],
    ['tomography of an image', () => restore.tomographyOperator({ shape: [6, 9], views: 7 })],
    ['tomography of a volume', () => restore.tomographyOperator({ shape: [4, 5, 6], views: 13 })],
    ['a matrix', () => restore.matrixOperator(random([5, 12]), [3, 4])],
    ['a partial DCT', () => restore.partialDctOperator(restore.randomMask([6, 10], 0.4))],
    ['a union of dictionaries', () => restore.dictionaryOperator([8, 12], ['cdf97', 'dct', 'db2'])],
  ])('%s has a true adjoint', (_, make) => {
    const operator = make();
    const [x, y] = [random(operator.inputShape), random(operator.outputShape, 2)];
    const transposed = restore.applyOperator(restore.transposeOf(operator), y);
    expect(inner(restore.applyOperator(operator, x).values, y.values)).toBeCloseTo(
      inner(x.values, transposed.values),
      3,
    );
  });

  it.each([
    ['a lopsided function of even sides', random([2, 4], 3)],
    ['a Gaussian wider than the image', restore.pointSpread({ kind: 'gaussian', radius: 2 })],
  ])('blur as a plain convolution does, with %s', (_, psf) => {
    const x = random([5, 19]);
    expect(
      distance(restore.applyOperator(restore.blurOperator(x.shape, psf), x).values, convolve(x, psf)),
    ).toBeLessThan(1e-5);
  });
});

describe('point spread functions', () => {
  it('make level motion a box, and turn it anticlockwise', () => {
    expect(restore.pointSpread({ kind: 'motion', length: 5 })).toEqual({
      shape: [1, 5],
      values: new Float64Array(5).fill(0.2),
    });
    const { shape, values } = restore.pointSpread({ kind: 'motion', length: 5, angle: 45 });
    expect(shape).toEqual([5, 5]);
    expect([values[5 + 3] > 0.1, values[5 + 1]]).toEqual([true, 0]);
  });

  it('give a disc its area', () => {
    expect(1 / Math.max(...restore.pointSpread({ kind: 'disc', radius: 4 }).values) / (Math.PI * 16)).toBeCloseTo(1, 1);
  });
});

describe('tomography', () => {
  it('sums columns at 0°, rows from the bottom at 90°, and measures the diagonal by its length', () => {
    const operator = restore.tomographyOperator({
      shape: [3, 3],
      views: { shape: [3], values: [0, 90, 45] },
      detectors: 3,
    });
    const { values } = restore.applyOperator(operator, { shape: [3, 3], values: [1, 2, 3, 4, 5, 6, 7, 8, 10] });
    expect([...values.subarray(0, 6)]).toEqual([12, 15, 19, 25, 15, 6]);
    expect(values[7]).toBeCloseTo(16 * Math.SQRT2, 4);
  });

  it('sees the whole mass of a volume from every side', () => {
    const operator = restore.tomographyOperator({ shape: [12, 12, 12], views: 5 });
    const { values } = restore.applyOperator(operator, {
      shape: [12, 12, 12],
      values: new Float32Array(12 ** 3).fill(1),
    });
    const perView = values.length / 5;
    for (let view = 0; view < 5; view++)
      expect(sum(values.subarray(view * perView, (view + 1) * perView)) / 12 ** 3).toBeCloseTo(1, 1);
  });

  it.each([13, 37, 20])('spreads %i distinct unit directions', (count) => {
    const directions = spreadDirections(count);
    const closest = directions.flatMap((a, i) => directions.slice(0, i).map((b) => Math.abs(inner(a, b))));
    expect(directions.map((direction) => Math.hypot(...direction).toFixed(9))).toEqual(
      Array(count).fill('1.000000000'),
    );
    expect(Math.max(...closest)).toBeLessThan(0.99);
  });

  it("tells an image's side from its detectors, and has the paper's 63 for 43", () => {
    for (let side = 1; side < 600; side++) expect(sideFor(detectorsFor(side))).toBe(side);
    expect(detectorsFor(43)).toBe(63);
  });
});

describe('sampling masks', () => {
  it("take the thesis's 2521 samples on 10 radial lines", () => {
    expect(sum(restore.radialMask([256, 256], 10).values)).toBe(2521);
  });

  it('draw exactly the share asked for', () => {
    expect(sum(restore.randomMask([30, 50], 0.2).values)).toBe(300);
  });
});
