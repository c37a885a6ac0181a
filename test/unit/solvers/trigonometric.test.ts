import { describe, expect, it } from 'vitest';
import { trigonometricDictionary } from '../../../src-core/dictionaries/trigonometric.ts';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { createFft, turn } from '../../../src-core/signal/fft.ts';
import { planesOf, signalLength, type Geometry } from '../../../src-core/signal/geometry.ts';
import { randomValues } from '../../support/random.ts';

const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));

describe('the FFT', () => {
  it('has twiddles as accurate as Math.cos and Math.sin, in every quadrant', () => {
    for (let part = -100; part <= 100; part++) {
      const angle = (2 * Math.PI * part) / 97;
      expect(largestDifference(turn(part, 97), [Math.cos(angle), Math.sin(angle)])).toBeLessThan(2e-15);
    }
  });

  it.each([1, 2, 3, 4, 6, 8, 15, 45, 47, 64, 94, 257, 288, 352])('equals the defining sum at size %i', (size) => {
    const input = Float64Array.from(randomValues(2 * size, size));
    const expected = new Float64Array(2 * size);
    for (let k = 0; k < size; k++) {
      for (let n = 0; n < size; n++) {
        const angle = (-2 * Math.PI * k * n) / size;
        expected[2 * k] += input[2 * n] * Math.cos(angle) - input[2 * n + 1] * Math.sin(angle);
        expected[2 * k + 1] += input[2 * n] * Math.sin(angle) + input[2 * n + 1] * Math.cos(angle);
      }
    }
    const [spectrum, back] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    const fft = createFft(size);
    fft.forward(input, spectrum);
    fft.inverse(spectrum, back);
    expect(largestDifference(spectrum, expected)).toBeLessThan(1e-8);
    expect(largestDifference(back, input)).toBeLessThan(1e-10);
  });
});

const atoms = {
  dct: (k: number, n: number, size: number) =>
    Math.sqrt((k === 0 ? 1 : 2) / size) * Math.cos((Math.PI * (n + 0.5) * k) / size),
  dst: (k: number, n: number, size: number) =>
    Math.sqrt((k === size - 1 ? 1 : 2) / size) * Math.sin((Math.PI * (n + 0.5) * (k + 1)) / size),
};

describe.each(['dct', 'dst'] as const)('the %s dictionary', (kind) => {
  it.each<Geometry>([
    { width: 1, height: 1, frames: 1, colour: 'grey' },
    { width: 47, height: 1, frames: 1, colour: 'grey' },
    { width: 360, height: 3, frames: 1, colour: 'grey' },
    // A prime that the kernel leaves to fft.js.
    { width: 409, height: 3, frames: 1, colour: 'grey' },
    { width: 8, height: 11, frames: 1, colour: 'rgb' },
    { width: 7, height: 6, frames: 3, colour: 'ycbcr420' },
  ])('is the orthonormal type II transform of $width×$height×$frames $colour', (geometry) => {
    const signal = randomValues(signalLength(geometry), 1);
    const samples = planesOf(geometry).flatMap((plane) =>
      Array.from({ length: plane.width * plane.height }, (_, i) => ({
        ...plane,
        x: i % plane.width,
        y: Math.floor(i / plane.width),
      })),
    );
    const atom = atoms[kind];
    const expected = samples.map((k) =>
      samples.reduce((sum, n, i) => {
        const spatial = atom(k.x, n.x, k.width) * atom(k.y, n.y, k.height);
        return n.component === k.component ? sum + signal[i] * spatial * atom(k.frame, n.frame, geometry.frames) : sum;
      }, 0),
    );
    const dictionary = trigonometricDictionary(kind, geometry, 3);
    scoped(() => {
      const [coefficients, back] = [floats(signal.length), floats(signal.length)];
      dictionary.analyse(floatsFrom(signal), coefficients);
      dictionary.synthesise(coefficients, back);
      expect(largestDifference(coefficients, expected)).toBeLessThan(1e-4);
      expect(largestDifference(back, signal)).toBeLessThan(1e-4);
    });
  });
});
