import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDictionary, followsMotion } from '../../../src-core/dictionaries/create.ts';
import type { Dictionary, LinearMap } from '../../../src-core/dictionaries/dictionary.ts';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { combine, dot, scale } from '../../../src-core/kernels/vector.ts';
import { planMotion } from '../../../src-core/codec/encode/motion/plan.ts';
import { encodeMotion } from '../../../src-core/motion/syntax.ts';
import { signalLength, type Geometry } from '../../../src-core/signal/geometry.ts';
import { sampleCount } from '../../../src-core/signal/picture.ts';
import { randomValues } from '../../support/random.ts';
import { film, texture } from '../../support/scenes.ts';
import { geometries, largestDifference, randomMotion } from './support.ts';

const named = (family: 'cdf97' | 'db2' | 'haar' | 'dct') => ({ family, shift: [0, 0] as const });

function apply(map: LinearMap, from: Float32Array) {
  const to = floats(from.length).fill(NaN);
  map(from, to);
  return to;
}

function expectConsistent(dictionary: Dictionary, seed: number) {
  const [x, z] = [seed, seed + 1].map((each) => floatsFrom(randomValues(signalLength(dictionary.geometry), each)));
  expect(largestDifference(apply(dictionary.synthesise, apply(dictionary.analyse, x)), x)).toBeLessThan(0.02);
  expect(largestDifference(apply(dictionary.inverseAdjoint, apply(dictionary.adjoint, x)), x)).toBeLessThan(0.02);
  const mismatch = dot(apply(dictionary.synthesise, z), x) - dot(z, apply(dictionary.adjoint, x));
  expect(Math.abs(mismatch) / Math.sqrt(dot(x, x) * dot(z, z))).toBeLessThan(1e-5);
  dictionary.frameParents.forEach((parent, frame) => expect(parent).toBeLessThan(frame));
}

describe('the Haar transform across frames', () => {
  it('is orthonormal for any size and number of frames', () => {
    const property = fc.property(geometries(24, 64), fc.nat(1000), (geometry, seed) =>
      scoped(() => {
        const dictionary = createDictionary(named('db2'), geometry, 2);
        expectConsistent(dictionary, seed);
        const x = floatsFrom(randomValues(signalLength(geometry), seed));
        const z = apply(dictionary.analyse, x);
        expect(dot(z, z) / dot(x, x)).toBeCloseTo(1, 4);
        expect(dictionary.normSquared).toBe(1);
      }),
    );
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it('gives the textbook coefficients and tree for four frames', () => {
    scoped(() => {
      const dictionary = createDictionary(named('haar'), { width: 1, height: 1, colour: 'grey', frames: 4 }, 1);
      const z = apply(dictionary.analyse, floatsFrom([9, 7, 3, 5]));
      expect(largestDifference(z, [12, 4, Math.SQRT2, -Math.SQRT2])).toBeLessThan(1e-5);
      expect(dictionary.frameParents).toEqual([-1, 0, 1, 1]);
    });
  });

  it.each([3, 7, 11])('puts a still scene of %i frames into the first frame alone', (frames) => {
    const geometry: Geometry = { width: 19, height: 10, colour: 'ycbcr420', frames };
    scoped(() => {
      const z = apply(createDictionary(named('cdf97'), geometry, 2).analyse, floatsFrom(film(geometry, texture(1))));
      expect(Math.max(...z.subarray(sampleCount(geometry)).map(Math.abs))).toBeLessThan(1e-3);
    });
  });
});

describe('a dictionary with motion', () => {
  const moving = (family: 'cdf97' | 'db2', geometry: Geometry, seed: number) =>
    createDictionary(named(family), geometry, 3, encodeMotion(randomMotion(geometry, seed), geometry));

  it('inverts, and has a true adjoint, whatever the motion', () => {
    const property = fc.property(geometries(80, 9), fc.nat(1000), (geometry, seed) =>
      scoped(() => expectConsistent(moving('cdf97', geometry, seed), seed)),
    );
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  it('states a norm that long power iteration does not pass, and comes near', () => {
    const property = fc.property(geometries(48, 16), fc.nat(1000), (geometry, seed) =>
      scoped(() => {
        const dictionary = moving('db2', geometry, seed);
        const [z, x] = [floatsFrom(randomValues(signalLength(geometry), seed)), floats(signalLength(geometry))];
        for (let turn = 0; turn < 80; turn++) {
          scale(z, dot(z, z) ** -0.5, z);
          dictionary.synthesise(z, x);
          dictionary.adjoint(x, z);
        }
        expect(dictionary.normSquared / dot(x, x)).toBeGreaterThan(1);
        expect(dictionary.normSquared / dot(x, x)).toBeLessThan(1.5);
      }),
    );
    fc.assert(property, { seed: 4, numRuns: 20 });
  });

  it('leaves motion to the wavelets', () => {
    expect([followsMotion(named('db2')), followsMotion(named('dct'))]).toEqual([true, false]);
  });
});

describe('the dictionary of a pan', () => {
  const geometry: Geometry = { width: 96, height: 80, colour: 'grey', frames: 8 };
  const scene = texture(5);
  const clip = film(geometry, (x, y, time) => scene(x + 0.6 * time, y - (0.03 * time * x) / 8));
  const length = sampleCount(geometry);
  const planned = () => {
    const [motion] = planMotion(floatsFrom(clip), geometry, {
      mode: 'on',
      channels: 1,
      centralError: 10,
    });
    return createDictionary(named('cdf97'), geometry, 3, motion);
  };

  it('has atoms of about unit norm in every frame', () => {
    scoped(() => {
      const { synthesise } = planned();
      for (let frame = 0; frame < geometry.frames; frame++) {
        const z = floats(clip.length);
        z[frame * length + 10 * geometry.width + 36] = 1;
        const atom = apply(synthesise, z);
        expect(Math.abs(Math.log2(dot(atom, atom)))).toBeLessThan(1);
      }
    });
  });

  it('rounds in a closed loop to what the decoder synthesises, with less error each time than an open loop', () => {
    scoped(() => {
      const { analyse, synthesise, quantise } = planned();
      const round = (values: Float32Array) => values.forEach((value, i) => (values[i] = 24 * Math.round(value / 24)));
      const errorOf = (signal: Float32Array) => {
        const error = floats(clip.length);
        combine(error, 1, signal, -1, floatsFrom(clip));
        return dot(error, error);
      };
      const [z, made] = [apply(analyse, floatsFrom(clip)), floats(clip.length)];
      round(z);
      const errors = [errorOf(apply(synthesise, z))];
      for (const earlier of [0, 1]) {
        quantise?.(floatsFrom(clip), made, earlier, (values, first) => {
          round(values);
          z.set(values, first * length);
        });
        expect(largestDifference(made, apply(synthesise, z))).toBeLessThan(1e-3);
        errors.push(errorOf(made));
      }
      expect(errors[1]).toBeLessThan(errors[0]);
      expect(errors[2]).toBeLessThan(errors[1]);
    });
  });
});
