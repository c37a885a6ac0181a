import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createDictionary } from '../../../src-core/dictionaries/create.ts';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { encodeMotion } from '../../../src-core/motion/syntax.ts';
import { signalLength } from '../../../src-core/signal/geometry.ts';
import { randomValues } from '../../support/random.ts';
import { geometries, randomMotion } from '../motion/support.ts';

const numRuns = Number(process.env.BRAID_FUZZ_RUNS ?? 300);
const seed = Number(process.env.BRAID_FUZZ_SEED ?? 1);
const GUARD = 1 << 14;

const anyBytes = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 400, size: 'max' }),
  fc
    .array(fc.constantFrom(0, 255, 255, 255), { minLength: 1, maxLength: 400, size: 'max' })
    .map((run) => Uint8Array.from(run)),
);

it(
  'makes a working dictionary of any motion bytes, which stays inside its signal',
  () => {
    const property = fc.property(geometries(90, 10), anyBytes, fc.nat(60), (geometry, tail, intact) =>
      scoped(() => {
        // A valid beginning gets past the cuts, which random bytes would put nearly everywhere.
        const head = encodeMotion(randomMotion(geometry, intact), geometry).subarray(0, intact);
        const dictionary = createDictionary(
          { family: 'haar', shift: [0, 0] },
          geometry,
          1,
          Uint8Array.of(...head, ...tail),
        );
        const length = signalLength(geometry);
        // Guards of NaN show a stray read, and guards of zero a stray write.
        for (const guard of [NaN, 0]) {
          const guarded = floats(length + 2 * GUARD).fill(guard);
          const signal = guarded.subarray(GUARD, GUARD + length);
          dictionary.synthesise(floatsFrom(randomValues(length, 1)), signal);
          expect(signal.every(Number.isFinite)).toBe(true);
          signal.fill(guard);
          expect(guarded.every((value) => Object.is(value, guard))).toBe(true);
        }
      }),
    );
    fc.assert(property, { seed, numRuns });
  },
  500 * numRuns + 60_000,
);
