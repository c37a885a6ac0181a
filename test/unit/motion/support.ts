import fc from 'fast-check';
import { kernels } from '../../../src-core/kernels/instance.ts';
import { shorts } from '../../../src-core/kernels/memory.ts';
import { createField, type Field, type Motion } from '../../../src-core/motion/field.ts';
import { buildHierarchy } from '../../../src-core/motion/hierarchy.ts';
import type { Geometry } from '../../../src-core/signal/geometry.ts';
import { seeded } from '../../support/random.ts';

export const geometries = (side: number, frames: number) =>
  fc.record<Geometry>({
    width: fc.integer({ min: 1, max: side }),
    height: fc.integer({ min: 1, max: side }),
    frames: fc.integer({ min: 1, max: frames }),
    colour: fc.constantFrom('grey', 'ycbcr420', 'rgb'),
  });

/** Motion with cuts, every block size and mode, and vectors of up to `reach` quarter pixels. Call it inside `scoped`. */
export function randomMotion(geometry: Geometry, seed: number, reach = 60): Motion {
  const random = seeded(seed);
  const below = (count: number) => Math.floor(random() * count);
  const shots = [...Array(geometry.frames).keys()].filter((time) => time === 0 || random() < 0.1);
  const frames = buildHierarchy(geometry.frames, shots, ({ start, end }) => start + below(end - start));
  const candidates = shorts(64).byteOffset;
  const fill = (field: Field, x: number, y: number, size: number): void => {
    if (x >= 8 * field.columns || y >= 8 * field.rows) return;
    if (size > 8 && random() < 0.6) {
      for (const down of [0, size / 2]) for (const across of [0, size / 2]) fill(field, x + across, y + down, size / 2);
      return;
    }
    const [x0, y0, x1, y1] = [0, 0, 0, 0].map(() => (random() < 0.2 ? 0 : below(2 * reach + 1) - reach));
    const candidate = below(kernels.motionCandidates(field.address, x, y, size, candidates));
    kernels.placeMotion(field.address, x, y, size, candidate, below(4), x0, y0, x1, y1);
  };
  const fields: (Field | undefined)[] = [];
  for (const { stage } of frames) {
    const field = stage > 0 ? createField(geometry, frames, fields) : undefined;
    fields.push(field);
    if (!field) continue;
    for (let y = 0; y < geometry.height; y += 64) for (let x = 0; x < geometry.width; x += 64) fill(field, x, y, 64);
  }
  const contrasts = random() < 0.5 ? frames.map(({ stage }) => (stage > 0 ? 48 + below(32) : 64)) : undefined;
  return {
    shots,
    frames,
    fields,
    contrasts,
    attenuations: frames.map(({ stage }) => below(Math.max(16 - 4 * stage, 1))),
  };
}

export const largestDifference = (a: Float32Array, b: ArrayLike<number>) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
