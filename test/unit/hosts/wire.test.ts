import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack, unpack } from '../../../src-main/jobs/runtime/wire.ts';

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.integer(),
      fc.constantFrom(NaN, Infinity, -Infinity, 0.1, null, undefined, true),
    ),
    fc.oneof(fc.uint8Array(), fc.int16Array(), fc.float32Array(), fc.float64Array()),
    fc.array(tie('value')),
    fc.dictionary(fc.stringMatching(/^[a-z]+$/), tie('value'), { noNullPrototype: true }),
    fc.array(fc.tuple(fc.nat(), tie('value'))).map((entries) => new Map(entries)),
    fc.array(fc.nat()).map((items) => new Set(items)),
  ),
}));

test('plain data comes back as it went', () => {
  fc.assert(
    fc.property(value, (sent) => void expect(unpack(pack(sent))).toEqual(sent)),
    { seed: 1, numRuns: 200 },
  );
});

test('of a view on shared memory, only the part in view is sent', () => {
  const view = new Int16Array(new SharedArrayBuffer(1 << 20), 1000, 3).fill(-7);
  expect(pack(view).length).toBeLessThan(100);
  expect(unpack(pack(view))).toEqual(Int16Array.of(-7, -7, -7));
});

test('a Buffer arrives as bytes', () => {
  expect(unpack(pack({ bytes: Buffer.from('ab') }))).toEqual({ bytes: Uint8Array.of(97, 98) });
});
