import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import type { Motion } from '../../../src-core/motion/field.ts';
import { playedFrames, warpsOf } from '../../../src-core/motion/warp.ts';
import { planesOf, signalLength, type Geometry } from '../../../src-core/signal/geometry.ts';
import { randomValues } from '../../support/random.ts';
import { geometries, largestDifference, randomMotion } from './support.ts';

// The prediction as docs/format-video.md states it, one sample at a time.
const HALF_OF_TAPS = [
  [0, 0, 64, 0, 0, 0],
  [1, -5, 62, 8, -3, 1],
  [2, -9, 57, 17, -4, 1],
  [2, -9, 49, 28, -7, 1],
  [2, -9, 39, 39, -9, 2],
];
const TAPS = [...HALF_OF_TAPS, ...[3, 2, 1].map((eighths) => [...HALF_OF_TAPS[eighths]].reverse())];

const mirror = (i: number, length: number): number => {
  const turn = ((i % (2 * length)) + 2 * length) % (2 * length);
  return turn < length ? turn : 2 * length - 1 - turn;
};

function windowAt(i: number, start: number, end: number, length: number, overlap: number) {
  const ramp = (edge: number) => {
    const t = Math.min(Math.max((i + 0.5 - edge) / overlap, -1), 1);
    return 0.5 + t - (t * Math.abs(t)) / 2;
  };
  return (start > 0 ? ramp(start) : 1) - (end < length ? ramp(end) : 0);
}

/** Calls `link` for every entry of the matrix that takes references to predictions. */
function eachEntry(motion: Motion, geometry: Geometry, link: (to: number, from: number, weight: number) => void) {
  const planes = planesOf(geometry);
  const offsetOf = (index: number, component: number) =>
    planes.filter(({ frame }) => frame === motion.frames[index].time)[component].offset;
  motion.fields.forEach((field, index) => {
    for (let cell = 0; field && cell < field.columns * field.rows; cell++) {
      const [x0, y0, x1, y1, mode, size] = field.cells.subarray(8 * cell);
      const [left, top] = [8 * (cell % field.columns), 8 * Math.floor(cell / field.columns)];
      if (left % size || top % size) continue;
      for (const { width, height, component } of planes.filter(({ frame }) => frame === 0)) {
        const scale = geometry.colour === 'ycbcr420' && component > 0 ? 0.5 : 1;
        motion.frames[index].references.forEach((reference, side) => {
          if (!((mode >> side) & 1)) return;
          const [across, down] = (side ? [x1, y1] : [x0, y0]).map((quarters) => 2 * scale * quarters);
          const [to, from] = [offsetOf(index, component), offsetOf(reference, component)];
          const share =
            (motion.contrasts ? motion.contrasts[index] / motion.contrasts[reference] : 1) / (mode === 3 ? 2 : 1);
          for (let y = 0; y < height; y++) {
            const rowWeight = share * windowAt(y, scale * top, scale * (top + size), height, 8 * scale);
            for (let x = 0; rowWeight && x < width; x++) {
              const weight = rowWeight * windowAt(x, scale * left, scale * (left + size), width, 8 * scale);
              for (let tap = 0; weight && tap < 36; tap++) {
                const [i, j] = [tap % 6, Math.floor(tap / 6)];
                const at = mirror(y + (down >> 3) + j - 2, height) * width + mirror(x + (across >> 3) + i - 2, width);
                link(to + y * width + x, from + at, (weight * TAPS[across & 7][i] * TAPS[down & 7][j]) / 4096);
              }
            }
          }
        });
      }
    }
  });
}

function expectPlainResults(geometry: Geometry, seed: number, reach: number) {
  scoped(() => {
    const motion = randomMotion(geometry, seed, reach);
    const signal = floatsFrom(randomValues(signalLength(geometry), seed));
    const [predicted, spread] = [new Float64Array(signal.length), new Float64Array(signal.length)];
    eachEntry(motion, geometry, (to, from, weight) => {
      predicted[to] += weight * signal[from];
      spread[from] += weight * signal[to];
    });
    const warps = warpsOf(motion, geometry);
    for (const [map, expected] of [
      [warps.predict, predicted],
      [warps.spread, spread],
    ] as const) {
      const result = floats(signal.length);
      map([...motion.frames.keys()], 1, playedFrames(motion, signal), playedFrames(motion, result));
      expect(largestDifference(result, expected)).toBeLessThan(1e-3);
    }
  });
}

describe('the warps', () => {
  it('match the plain prediction and its transpose, also far outside the picture', () => {
    fc.assert(fc.property(geometries(70, 4), fc.nat(), fc.constantFrom(6, 60, 8191), expectPlainResults), {
      seed: 1,
      numRuns: 25,
    });
  });

  it('match them on a plane that is cut into strips, and inside the largest blocks', () => {
    expectPlainResults({ width: 150, height: 403, frames: 2, colour: 'ycbcr420' }, 3, 20);
  });
});
