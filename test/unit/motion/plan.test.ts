import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDictionary } from '../../../src-core/dictionaries/create.ts';
import { floats, floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { BOTH, cellAt, FIRST, MODE, SECOND, type Motion } from '../../../src-core/motion/field.ts';
import { planMotion } from '../../../src-core/codec/encode/motion/plan.ts';
import { decodeMotion } from '../../../src-core/motion/syntax.ts';
import { signalLength, type Geometry } from '../../../src-core/signal/geometry.ts';
import { startThreads } from '../../../src-main/jobs/runtime/threads.ts';
import { randomValues, seeded } from '../../support/random.ts';
import { film, texture } from '../../support/scenes.ts';
import { geometries } from './support.ts';

const geometry: Geometry = { width: 160, height: 128, colour: 'grey', frames: 5 };
const [ground, figure] = [texture(1), texture(2)];
const pan = (across: number, down: number) =>
  film(geometry, (x, y, time) => ground(x - across * time, y - down * time));

function plan(clip: Float32Array, mode: 'auto' | 'on', shape = geometry, error = 4) {
  return scoped(() => planMotion(floatsFrom(clip), shape, { mode, channels: 2, centralError: error }));
}

/** The speed, in pixels a frame, that each frame's vectors give at this pixel. */
function speedsAt({ fields }: Motion, x: number, y: number) {
  return fields.flatMap((field) => {
    if (!field) return [];
    const cell = field.cells.subarray(cellAt(field, x, y));
    const used = { [FIRST]: [0], [SECOND]: [1], [BOTH]: [0, 1] }[cell[MODE]];
    return [
      [0, 1].map(
        (axis) => used.reduce((sum, side) => sum + cell[2 * side + axis] / 4 / field.distances[side], 0) / used.length,
      ),
    ];
  });
}

function expectSpeed(bytes: Uint8Array, x: number, y: number, speed: number[]) {
  const speeds = scoped(() => speedsAt(decodeMotion(bytes, geometry), x, y));
  expect(speeds).toHaveLength(geometry.frames - 1);
  for (const found of speeds) expect(Math.hypot(found[0] - speed[0], found[1] - speed[1])).toBeLessThanOrEqual(0.25);
}

describe('planning motion', () => {
  it.each([
    [0.25, -0.75],
    [-3.5, 1.25],
    [11, 7],
  ])('finds a pan of (%f, %f) pixels a frame, for every channel', (across, down) => {
    const motion = plan(pan(across, down), 'auto');
    expect(motion).toHaveLength(2);
    for (const bytes of motion) expectSpeed(bytes, 80, 64, [across, down]);
  });

  it('follows lines of text that scroll by more than their spacing between references', () => {
    const shape = { ...geometry, frames: 16 };
    const ink = randomValues(160 * 240, 5);
    const clip = film(shape, (x, y, time) => {
      const row = y + 6 * time;
      return row % 16 < 10 && ink[160 * (row & -2) + (x & -2)] > 20 ? -100 : 100;
    });
    const speeds = scoped(() => speedsAt(decodeMotion(plan(clip, 'on', shape, 10)[0], shape), 80, 64));
    expect(speeds.map((speed) => speed.map((part) => Math.round(part) + 0))).toEqual(new Array(15).fill([0, -6]));
  });

  it('follows a figure and its ground apart', () => {
    const clip = film(geometry, (x, y, time) =>
      Math.hypot(x - 3 * time - 54, y - 64) < 30 ? figure(x - 3 * time, y) : ground(x, y + time),
    );
    const [bytes] = plan(clip, 'auto');
    expectSpeed(bytes, 60, 64, [3, 0]);
    expectSpeed(bytes, 136, 40, [0, -1]);
  });

  it('starts a shot at a cut, and not for noise', () => {
    const random = seeded(1);
    const shotsOf = (clip: Float32Array) => scoped(() => decodeMotion(plan(clip, 'on')[0], geometry).shots);
    expect(shotsOf(film(geometry, (x, y, time) => (time < 3 ? ground : figure)(x + time, y)))).toEqual([0, 3]);
    expect(shotsOf(film(geometry, (x, y, time) => ground(x + time, y) / 8 + 40 * random()))).toEqual([0]);
  });

  it('weights the predictions in a fade, and still finds the pan; but not when new content brings more contrast', () => {
    const [fade] = plan(
      film(geometry, (x, y, time) => (1 - time / 8) * (ground(x - time, y) + 112) - 112),
      'auto',
    );
    const { frames, contrasts } = scoped(() => decodeMotion(fade, geometry));
    frames.forEach(({ time }, index) =>
      expect(Math.abs((contrasts?.[index] ?? 0) - (64 * (8 - time)) / 6)).toBeLessThan(2),
    );
    expectSpeed(fade, 80, 64, [1, 0]);
    const [entry] = plan(
      film(geometry, (x, y, time) => ground(x + 9 * time, y) * (x + 9 * time > 160 ? 1 : 0.3)),
      'on',
    );
    expect(scoped(() => decodeMotion(entry, geometry).contrasts)).toBeUndefined();
  });

  it('leaves motion out of still scenes and noise, unless told otherwise', () => {
    const noise = randomValues(signalLength(geometry), 1, 8);
    for (const clip of [noise, pan(0, 0).map((value, i) => value + noise[i]), noise.map(() => 7)]) {
      expect(plan(clip, 'auto').map(({ length }) => length)).toEqual([0, 0]);
      expect(plan(clip, 'on')[0].length).toBeGreaterThan(0);
    }
  });

  it('spends fewer bytes on motion for a looser bound', () => {
    const zoom = film(geometry, (x, y, time) => ground(x * (1 + time / 50), y * (1 + time / 50)));
    expect(plan(zoom, 'on', geometry, 100)[0].length).toBeLessThan(plan(zoom, 'on', geometry, 1)[0].length / 2);
  });

  it('takes any size, colour and number of frames', () => {
    const property = fc.property(geometries(70, 7), (shape) => {
      const [bytes] = plan(
        film(shape, (x, y, time) => ground(x + 2 * time, y)),
        'on',
        shape,
      );
      expect(bytes.length > 0).toBe(shape.frames > 1);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('gives the same motion and coefficients with helper threads as without', async () => {
    const clip = film(geometry, (x, y, time) => ground(x + (time * y) / 40, y));
    const work = () =>
      scoped(() => {
        const [motion] = plan(clip, 'on');
        const gradient = floats(clip.length);
        createDictionary({ family: 'cdf97', shift: [0, 0] }, geometry, 3, motion).adjoint(floatsFrom(clip), gradient);
        return [motion.join(), gradient.join()];
      });
    const alone = work();
    startThreads(3);
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect([work(), work()]).toEqual([alone, alone]);
  });
});
