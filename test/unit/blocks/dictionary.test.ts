import { describe, expect, it } from 'vitest';
import { fitColourTurns, turnedAxes } from '../../../src-core/dictionaries/colour-axes.ts';
import { blockDictionary } from '../../../src-core/dictionaries/blocks/dictionary.ts';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { dot } from '../../../src-core/kernels/vector.ts';
import { toSignal } from '../../../src-core/signal/convert.ts';
import { signalLength } from '../../../src-core/signal/geometry.ts';
import { framesOf } from '../../support/pictures.ts';
import { seeded } from '../../support/random.ts';

const PLAIN = { turns: [0, 0, 0], lapped: false } as const;

function apply(map, from) {
  const to = floats(from.length);
  map(from, to);
  return to;
}

function fitted(geometry, shift, style, source, step) {
  const dictionary = blockDictionary(geometry, shift, style, undefined);
  dictionary.blocks.refit(step, true);
  return { dictionary, coefficients: apply(dictionary.analyse, source) };
}

function noiseOf(geometry, seed) {
  const random = seeded(seed);
  return floatsFrom(Array.from({ length: signalLength(geometry) }, () => random() - 0.5));
}

const farthest = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
const listOf = (blocks) => Array.from({ length: blocks.length / 4 }, (_, i) => [...blocks.subarray(4 * i, 4 * i + 4)]);

describe.each([
  [{ width: 150, height: 131, colour: 'grey', frames: 1 }, [0, 0]],
  [{ width: 67, height: 70, colour: 'rgb', frames: 2 }, [1, 63]],
  [{ width: 75, height: 33, colour: 'ycbcr420', frames: 3 }, [27, 130]],
  [{ width: 1, height: 1, colour: 'rgb', frames: 1 }, [3, 3]],
  [{ width: 2, height: 200, colour: 'grey', frames: 1 }, [1, 2]],
])('blocks of %j shifted by %j', (geometry, shift) => {
  const fit = (lapped) =>
    fitted(geometry, shift, { turns: [30, -50, 100], lapped }, toSignal(framesOf(geometry, geometry.frames)), 6);

  it('are invertible, have the transposes that they claim, and lengthen nothing', () =>
    scoped(() => {
      const { analyse, synthesise, adjoint, inverseAdjoint, normSquared } = fit(true).dictionary;
      const [x, z] = [noiseOf(geometry, 1), noiseOf(geometry, 2)];
      expect(farthest(apply(synthesise, apply(analyse, x)), x)).toBeLessThan(1e-5);
      expect(dot(apply(synthesise, z), x)).toBeCloseTo(dot(z, apply(adjoint, x)), 3);
      expect(dot(apply(analyse, x), z)).toBeCloseTo(dot(x, apply(inverseAdjoint, z)), 3);
      const image = apply(synthesise, z);
      expect(dot(image, image)).toBeLessThan(normSquared * dot(z, z));
    }));

  it('are orthonormal when they are not lapped', () =>
    scoped(() => {
      const { analyse, adjoint, synthesise } = fit(false).dictionary;
      const x = noiseOf(geometry, 3);
      expect(farthest(apply(synthesise, apply(adjoint, x)), x)).toBeLessThan(1e-5);
      const z = apply(analyse, x);
      expect(dot(z, z) / dot(x, x)).toBeCloseTo(1, 4);
    }));

  it('cover every pixel once', () =>
    scoped(() => {
      const { dictionary, coefficients } = fit(true);
      const covered = new Uint8Array(geometry.width * geometry.height);
      for (const [x, y, width, height] of listOf(dictionary.blocks.inFrames(coefficients)[0])) {
        for (let i = 0; i < width * height; i++)
          covered[(y + Math.floor(i / width)) * geometry.width + x + (i % width)]++;
      }
      expect(new Set(covered)).toEqual(new Set([1]));
    }));
});

it('the search finds the blocks that a picture was made of', () =>
  scoped(() => {
    const made = [
      [0, 0, 32, 64],
      [32, 0, 32, 16],
      [32, 16, 8, 16],
      [40, 16, 8, 16],
      [48, 16, 16, 16],
      [32, 32, 32, 32],
    ];
    const source = floats(64 * 64);
    made.forEach(([x, y, width, height], index) => {
      const wave = (at, size, frequency) => Math.cos((Math.PI * frequency * (2 * at + 1)) / (2 * size));
      for (let v = 0; v < height; v++) {
        for (let u = 0; u < width; u++)
          source[64 * (y + v) + x + u] = 60 * wave(u, width, 1 + index) * wave(v, height, 7 - index);
      }
    });
    const { dictionary, coefficients } = fitted(
      { width: 64, height: 64, colour: 'grey', frames: 1 },
      [0, 0],
      PLAIN,
      source,
      10,
    );
    expect(coefficients.filter((value) => Math.abs(value) > 0.1)).toHaveLength(made.length);
    expect(listOf(dictionary.blocks.inFrames(coefficients)[0])).toEqual(made);
  }));

it('the first colour axis turns to the one colour in which a picture varies', () =>
  scoped(() => {
    const geometry = { width: 40, height: 40, colour: 'rgb', frames: 1 } as const;
    const direction = [2 / 7, -6 / 7, 3 / 7];
    const grain = noiseOf({ ...geometry, colour: 'grey' }, 4);
    const source = floatsFrom(direction.flatMap((part) => [...grain].map((value) => 100 * part * value)));
    const first = turnedAxes(fitColourTurns(source, geometry, 10)).map(([part]) => part);
    expect(farthest(first, direction)).toBeLessThan(0.015);
  }));
