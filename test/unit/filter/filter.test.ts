import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDictionary } from '../../../src-core/dictionaries/create.ts';
import { finenessOf, predictCorrection, type FilterHints } from '../../../src-core/filter/filter.ts';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { signalLength, type Geometry } from '../../../src-core/signal/geometry.ts';
import { startThreads } from '../../../src-main/jobs/runtime/threads.ts';
import { randomValues } from '../../support/random.ts';
import { film, texture } from '../../support/scenes.ts';
import { geometries } from '../motion/support.ts';
import { plainFilter, storedLayers } from './plain.ts';

const PLAIN: FilterHints = { step: 16, fineness: 8, side: false, shift: [0, 0] };

const correctionOf = (synthesis: Float32Array, geometry: Geometry, hints: FilterHints) =>
  scoped(() => {
    const correction = floats(synthesis.length).fill(NaN);
    predictCorrection(floatsFrom(synthesis), geometry, hints, correction);
    return correction.slice();
  });

/** Blocks of 8×4 on a shifted grid, cut to the picture. */
function blocksOf({ width, height }: Geometry, shift: readonly number[]) {
  const spans = (length: number, side: number, offset: number) => {
    const starts = [...Array(length).keys()].filter((at) => at === 0 || at % side === offset % side);
    return starts.map((start, i) => [start, (starts[i + 1] ?? length) - start]);
  };
  const columns = spans(width, 8, shift[0]);
  return Int32Array.from(spans(height, 4, shift[1]).flatMap(([y, h]) => columns.flatMap(([x, w]) => [x, y, w, h])));
}

describe('the post-filter', () => {
  it('gives the bits that its specification does, for any shape and hints, saturation included', () => {
    const anyHints = fc.record({
      step: fc.constantFrom(0.02, 1, 13.7, 900),
      fineness: fc.nat(31),
      side: fc.boolean(),
      lapped: fc.boolean(),
      cutPlane: fc.constantFrom(undefined, undefined, 0, 1, 5, 23),
      shift: fc.tuple(fc.nat(7), fc.nat(7)),
    });
    const amplitudes = fc.constantFrom(0.3, 5, 1e4, 1e12);
    const property = fc.property(
      geometries(19, 2),
      anyHints,
      fc.boolean(),
      amplitudes,
      (geometry, some, tiled, size) => {
        const hints = { ...some, blocks: tiled ? [blocksOf(geometry, some.shift)] : undefined };
        const synthesis = randomValues(signalLength(geometry), geometry.width, size);
        const plain = plainFilter(synthesis, geometry, hints);
        expect(correctionOf(synthesis, geometry, hints)).toEqual(synthesis.map((_, index) => plain(index)));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('has no seam between its tasks, and gives the same bits on two threads', async () => {
    const geometry: Geometry = { width: 521, height: 263, colour: 'ycbcr420', frames: 1 };
    const hints = { ...PLAIN, shift: [3, 1], blocks: [blocksOf(geometry, [3, 1])] } as const;
    const synthesis = randomValues(signalLength(geometry), 2, 3);
    const correction = correctionOf(synthesis, geometry, hints);
    expect(correction.includes(NaN)).toBe(false);
    const plain = plainFilter(synthesis, geometry, hints);
    const around = (middle: number) => [-3, -2, -1, 0, 1, 2, 3].map((offset) => middle + offset);
    const luma = around(131).flatMap((y) => around(261).map((x) => 521 * y + x));
    const chroma = around(66).flatMap((y) => around(131).map((x) => 521 * 263 + 261 * y + x));
    for (const places of [luma, chroma]) expect(places.map((at) => correction[at])).toEqual(places.map(plain));
    startThreads(2);
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect(Buffer.from(correctionOf(synthesis, geometry, hints).buffer).equals(Buffer.from(correction.buffer))).toBe(
      true,
    );
  });

  it('is blind to brightness', () => {
    for (const { weights } of storedLayers()[0]) {
      const sums = [0, 0, 0, 0];
      weights.forEach((weight, k) => (sums[(k >> 2) % 4] += weight));
      expect(sums.slice(0, 3)).toEqual([0, 0, 0]);
    }
  });

  it.each([
    [16, 16, 8],
    [10, 100, 0],
    [10, 1e6, 0],
    [10, 0, 31],
  ])('takes a step of %f with a squared error of %f for a fineness of %i', (step, error, fineness) => {
    expect(finenessOf(step, error)).toBe(fineness);
  });

  it.each(['grey', 'rgb', 'ycbcr420'] as const)('takes ringing off quantised edges in %s', (colour) => {
    const geometry: Geometry = { width: 96, height: 96, colour, frames: 1 };
    const waves = texture(7);
    const source = film(geometry, (x, y) => 3 * Math.tanh(waves(x / 3, y / 3) / 2));
    const synthesis = scoped(() => {
      const { analyse, synthesise } = createDictionary({ family: 'cdf97', shift: [0, 0] }, geometry, 4);
      const [signal, indices] = [floatsFrom(source), floats(source.length)];
      analyse(signal, indices);
      indices.forEach((value, i) => (indices[i] = Math.sign(value) * Math.floor(Math.abs(value) + 0.3)));
      synthesise(indices, signal);
      return signal.slice();
    });
    const errorOf = (signal: Float32Array) =>
      signal.reduce((sum, value, i) => sum + (value - source[i]) ** 2, 0) / source.length;
    const correction = correctionOf(synthesis, geometry, { ...PLAIN, fineness: finenessOf(1, errorOf(synthesis)) });
    const filtered = synthesis.map((value, i) => value + correction[i]);
    expect(10 * Math.log10(errorOf(synthesis) / errorOf(filtered))).toBeGreaterThan(0.3);
  });
});
