import { describe, expect, it } from 'vitest';
import { beforeRounding } from '../../../src-core/codec/methods/rounding-error.ts';
import { encodePicture } from '../../../src-core/index.ts';
import { EVERY_SOLVER } from '../../support/optima.ts';
import { decodeSubset, pictureOf, psnrAcross } from '../../support/pictures.ts';
import { seeded } from '../../support/random.ts';

const scene = pictureOf({ width: 64, height: 48, colour: 'grey' });
const psnr = [31, 36];
const bytesOf = ({ descriptions }) => descriptions.map(({ bytes }) => bytes.length);
const sizeOf = (encoding) => bytesOf(encoding).reduce((a, b) => a + b);

describe('the l1 method', () => {
  it.each(EVERY_SOLVER)('encodes to about the same size with %j, and reports a gap', (choice) => {
    const reports = [];
    const encoding = encodePicture(scene, { psnr, reweights: 2, ...choice }, (progress) => reports.push(progress));
    expect(psnrAcross([scene], decodeSubset(encoding, [1, 2]))).toBeGreaterThanOrEqual(36);
    expect(sizeOf(encoding)).toBeLessThan(1.15 * sizeOf(encodePicture(scene, { psnr })));
    expect(Math.min(...reports.map(({ step }) => step?.gap ?? Infinity))).toBeLessThan(0.05);
    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
  });

  it('pursues a tolerance that is set', () => {
    const gaps = [];
    encodePicture(
      scene,
      { psnr, reweights: 0, tolerance: 1e-4 },
      ({ step }) => step?.gap !== undefined && gaps.push(step.gap),
    );
    expect(gaps.at(-1)).toBeLessThanOrEqual(1e-4);
    expect(gaps[0]).toBeGreaterThan(1e-3);
  });

  it('makes the description with the higher weight smaller', () => {
    const [first, second] = bytesOf(encodePicture(scene, { psnr: [28, 38], weights: [4, 1] }));
    expect(first).toBeLessThan(0.8 * second);
  });

  it('is sparser with p = 0 than with p = 1', () => {
    const cardinality = (options) => encodePicture(scene, { psnr: [36, 41], ...options }).descriptions[0].cardinality;
    expect(cardinality({ p: 0 })).toBeLessThan(0.97 * cardinality({ p: 1 }));
  });
});

describe('the error before rounding', () => {
  it.each([0.2, 0.35, 0.7, 2])('is found from the rounded error of Gaussian noise of deviation %d', (deviation) => {
    const random = seeded(5);
    const gaussian = () => deviation * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const squares = Array.from({ length: 100_000 }, () => Math.round(gaussian()) ** 2);
    const rounded = squares.reduce((a, b) => a + b) / squares.length;
    expect(beforeRounding(rounded) / deviation ** 2).toBeCloseTo(1, 1);
  });
});
