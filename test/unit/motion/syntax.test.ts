import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scoped } from '../../../src-core/kernels/memory.ts';
import type { Motion } from '../../../src-core/motion/field.ts';
import { buildHierarchy } from '../../../src-core/motion/hierarchy.ts';
import { RangeDecoder, RangeEncoder } from '../../../src-core/motion/range-coder.ts';
import { decodeMotion, encodeMotion } from '../../../src-core/motion/syntax.ts';
import { seeded } from '../../support/random.ts';
import { geometries, randomMotion } from './support.ts';

describe('the range coder', () => {
  it('returns every bit, within two bytes of their information', () => {
    const property = fc.property(fc.nat(), fc.nat(3000), (seed, count) => {
      const random = seeded(seed);
      const chances = Array.from({ length: count }, () => 8 + Math.floor(4080 * random() ** 3));
      const bits = chances.map((chance) => 4096 * random() < chance);
      const encoder = new RangeEncoder();
      chances.forEach((chance, i) => encoder.code(chance, bits[i]));
      const bytes = encoder.finish();
      const decoder = new RangeDecoder(bytes);
      expect(chances.map((chance) => decoder.code(chance))).toEqual(bits);
      const information = chances.reduce(
        (sum, chance, i) => sum - Math.log2((bits[i] ? chance : 4096 - chance) / 4096),
        0,
      );
      expect(bytes.length).toBeLessThan(information / 8 + 2);
      expect(bytes.length).toBeGreaterThan(0);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe('the hierarchy', () => {
  it('predicts each frame from the nearest coded frames of its own shot', () => {
    const frames = buildHierarchy(7, [0, 5], ({ start, end }) => (start + end) >> 1);
    const timesOf = (indices: readonly number[]) => indices.map((index) => frames[index].time);
    expect(frames.map(({ time, references }) => [time, ...timesOf(references)])).toEqual([
      [2],
      [6],
      [1, 2, 2],
      [4, 2, 2],
      [5, 6, 6],
      [0, 1, 2],
      [3, 4, 2],
    ]);
  });
});

describe('coded motion', () => {
  const plain = (motion: Motion) => ({
    ...motion,
    bytes: undefined,
    fields: motion.fields.map((field) => field?.cells.join()),
  });

  it('decodes to what was encoded', () => {
    const property = fc.property(
      geometries(200, 12),
      fc.nat(),
      fc.constantFrom(0, 2, 60, 8191),
      (geometry, seed, reach) =>
        scoped(() => {
          const motion = randomMotion(geometry, seed, reach);
          const before = plain(motion);
          expect(plain(decodeMotion(encodeMotion(motion, geometry), geometry))).toEqual(before);
        }),
    );
    fc.assert(property, { seed: 2, numRuns: 60 });
  });
});
