import { describe, expect, it, vi } from 'vitest';
import { planMotion } from '../../../src-core/codec/encode/motion/plan.ts';
import { createDictionary } from '../../../src-core/dictionaries/create.ts';
import { decode, encodeClip } from '../../../src-core/index.ts';
import { kernels } from '../../../src-core/kernels/instance.ts';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { createField, FIRST, type Motion } from '../../../src-core/motion/field.ts';
import { buildHierarchy } from '../../../src-core/motion/hierarchy.ts';
import { cellUses } from '../../../src-core/motion/uses.ts';
import { encodeMotion } from '../../../src-core/motion/syntax.ts';
import { signalLength, type Geometry } from '../../../src-core/signal/geometry.ts';
import { sampleCount } from '../../../src-core/signal/picture.ts';
import { PLAYBACK } from '../../support/pictures.ts';
import { randomValues } from '../../support/random.ts';
import { film, texture } from '../../support/scenes.ts';
import { worstBlockDeficit } from '../../support/worst-block.ts';
import { largestDifference } from './support.ts';

vi.mock('../../../src-core/codec/encode/motion/plan.ts', { spy: true });

const geometry: Geometry = { width: 64, height: 48, colour: 'ycbcr420', frames: 3 };

/** The middle frame is the key. Each 8×8 block of the others comes from the place in it that `from` gives. */
function motionFrom(from: (x: number, y: number) => number[]): Motion {
  const frames = buildHierarchy(3, [0], ({ start, end }) => (start + end) >> 1);
  const fields = [undefined];
  while (fields.length < 3) {
    const field = createField(geometry, frames, fields);
    for (let y = 0; y < geometry.height; y += 8) {
      for (let x = 0; x < geometry.width; x += 8) {
        const [left, top] = from(x, y);
        kernels.placeMotion(field.address, x, y, 8, 0, FIRST, 4 * (left - x), 4 * (top - y), 0, 0);
      }
    }
    fields.push(field);
  }
  return { shots: [0], frames, fields, attenuations: [6, 0, 0] };
}

const CONVERGING = [
  ['on one block', () => [24, 16]],
  ['between blocks', () => [27.25, 20.5]],
  ['on a corner', () => [60, 44]],
  ['far past a corner', () => [-133, -99]],
  ['on one column', (_: number, y: number) => [3, y]],
] as const;

describe('motion that draws on few pixels', () => {
  it('counts how often each cell is used, with the edges as mirrors', () => {
    scoped(() => {
      const [key, leaf] = cellUses(
        motionFrom((x, y) => [x + 24, y]),
        geometry,
      );
      expect(largestDifference(key.subarray(0, 8), [1, 1, 1, 3, 3, 5, 5, 5])).toBeLessThan(1e-4);
      expect(new Set(leaf)).toEqual(new Set([1]));
    });
  });

  it.each(CONVERGING)('keeps the closed loop from diverging when it converges %s', (_, from) => {
    scoped(() => {
      const motion = encodeMotion(motionFrom(from), geometry);
      const { quantise } = createDictionary({ family: 'cdf97', shift: [0, 0] }, geometry, 3, motion);
      const clip = randomValues(signalLength(geometry), 1, 20);
      const made = floats(clip.length);
      // The key frame is exact and the others have no residual, so that nothing hides what the references do.
      const errors = [0, 1, 1, 1, 1, 1, 1, 1].map((earlier) => {
        quantise(floatsFrom(clip), made, earlier, (values, first) => first > 0 && values.fill(0));
        return made.reduce((sum, value, i) => sum + (value - clip[i]) ** 2, 0);
      });
      expect(errors[1]).toBeLessThan(errors[0]);
      expect(errors[7]).toBeLessThanOrEqual(errors[1]);
    });
  });
});

describe.each(['joint', 'l1'] as const)('a clip coded by %s', (method) => {
  const waves = texture(3);

  /** The most by which a block lies under the PSNR, in either side or the centre. */
  async function deficitOf(shape: Geometry, scene: Parameters<typeof film>[1]) {
    const samples = Uint8Array.from(film(shape, scene), (value) => 128 + value);
    const length = sampleCount(shape);
    const frames = Array.from({ length: shape.frames }, (_, time) => ({
      ...shape,
      samples: samples.subarray(time * length, (time + 1) * length),
    }));
    const options = { psnr: [32, 36], method, motion: 'on' } as const;
    const { descriptions } = await encodeClip({ ...shape, playback: PLAYBACK }, frames, options);
    const [first, second] = descriptions.map(({ bytes }) => bytes);
    const subsets = [[first], [second], [first, second]];
    return Math.max(...subsets.map((received) => worstBlockDeficit(frames, [...decode(received).pictures()])));
  }

  it.each(CONVERGING)('has no broken block where motion converges %s', async (_, from) => {
    const motion = scoped(() => encodeMotion(motionFrom(from), geometry));
    vi.mocked(planMotion).mockReturnValueOnce([motion, motion]);
    expect(await deficitOf(geometry, (x, y, time) => waves(x + time, y) / 4)).toBeLessThan(11);
  });

  it('has no broken block in a pan far past its edges', async () => {
    const pan = (x: number, y: number, time: number) => waves((x + 14 * time) / 3, (y + 9 * time) / 3);
    expect(await deficitOf({ ...geometry, width: 128, height: 96, frames: 16 }, pan)).toBeLessThan(10);
  });
});
