import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { floats, floatsFrom, scoped } from '../../src-core/kernels/memory.ts';
import { signalLength } from '../../src-core/signal/geometry.ts';
import { decodeStreams, dropBitPlanes, encodeStreams } from '../../src-core/spiht/coder.ts';
import { seeded } from '../support/random.ts';

const sets = (largestSide) =>
  fc
    .record({
      width: fc.integer({ min: 1, max: largestSide }),
      height: fc.integer({ min: 1, max: largestSide }),
      frames: fc.constantFrom(1, 1, 2, 5),
      colour: fc.constantFrom('grey', 'rgb', 'ycbcr420'),
      levels: fc.integer({ min: 1, max: 7 }),
      shift: fc.tuple(fc.nat(63), fc.nat(63)),
      density: fc.constantFrom(0, 0.01, 0.2, 1),
      bits: fc.constantFrom(1, 6, 23.9),
      seed: fc.nat(),
    })
    .map(({ levels, shift, density, bits, seed, ...geometry }) => {
      const random = seeded(seed);
      const draw = () => (random() < density ? Math.round(2 ** (bits * random())) * (random() < 0.5 ? -1 : 1) : 0);
      const frameParents = Array.from({ length: geometry.frames }, (_, frame) => (frame ? frame >> 1 : -1));
      const values = Float32Array.from({ length: signalLength(geometry) }, draw);
      return { geometry, trees: { levels, shift, frameParents }, values };
    });

const encode = (set) => scoped(() => encodeStreams([{ ...set, indices: floatsFrom(set.values) }])[0]);

function decode(set, stream, length = stream.bytes.length) {
  return scoped(() => {
    const indices = floats(set.values.length);
    const received = { bytes: stream.bytes.subarray(0, length), complete: length === stream.bytes.length };
    const [cut] = decodeStreams([{ ...set, ...received, indices, bitPlanes: stream.energies.length }]);
    return { values: indices.slice(), cut };
  });
}

/** An index as it is known from the bit planes from `plane` up. */
function knownFrom(index, plane) {
  const known = Math.floor(Math.abs(index) / 2 ** plane) * 2 ** plane;
  return known && Math.sign(index) * Math.fround(known + Math.fround(0.4375 * (2 ** plane - 1)));
}

describe('SPIHT', () => {
  it('gives back every index, for any size, depth and number of frames', () => {
    const property = fc.property(sets(70), (set) => {
      const { values, cut } = decode(set, encode(set));
      expect(cut).toBeUndefined();
      expect(values.findIndex((value, i) => value !== set.values[i])).toBe(-1);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('decodes at every cut, to the true leading bits of each index', () => {
    const property = fc.property(sets(7), (set) => {
      const stream = encode(set);
      for (let length = 0; length < stream.bytes.length; length++) {
        const { values, cut } = decode(set, stream, length);
        const plane = cut?.bitPlane ?? 0;
        const isRight = (value, i) => [plane, plane + 1].some((from) => value === knownFrom(set.values[i], from));
        expect(values.every(isRight)).toBe(true);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it('predicts what a decoder has at the end of a bit plane', () =>
    scoped(() => {
      const values = [0, 1, -3, 4, -7, 8, 1000];
      const known = floats(values.length);
      dropBitPlanes(known, floatsFrom(values), 2);
      expect([...known]).toEqual(values.map((value) => knownFrom(value, 2)));
    }));
});
