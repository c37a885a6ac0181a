/**
 * A range decoder loses its way soon after one probability differs from the encoder's. So the plain decoder gets every
 * index back only if its contexts, arithmetic and learning are the kernel's, to the bit.
 */
import { expect, it } from 'vitest';
import { floatsFrom, scoped } from '../../../src-core/kernels/memory.ts';
import { planesOf, signalLength } from '../../../src-core/signal/geometry.ts';
import { encodeStreams } from '../../../src-core/spiht/coder.ts';
import { seeded } from '../../support/random.ts';
import { plainDecode } from './plain-decoder.ts';
import { plainLightModel } from './plain-light-model.ts';
import { plainModel } from './plain-model.ts';

/** Like a transform's output, they are larger and denser towards the low band and in the first frames. */
function indicesOf(geometry, bits) {
  const random = seeded(bits);
  const indices = new Float32Array(signalLength(geometry));
  for (const { offset, width, height, frame } of planesOf(geometry)) {
    for (let i = 0; i < width * height; i++) {
      const nearness = 1 / (1 + frame / 2 + (3 * (i % width)) / width + (3 * i) / (width * height));
      if (random() < 1.5 * nearness)
        indices[offset + i] = Math.round(2 ** (bits * nearness * random())) * (random() < 0.5 ? -1 : 1);
    }
  }
  return indices;
}

it.each([
  ['a grey picture', { width: 96, height: 80, frames: 1, colour: 'grey' }, 5, [0, 0], 12],
  ['odd sides on a shifted grid', { width: 45, height: 31, frames: 1, colour: 'rgb' }, 4, [3, 5], 9],
  ['a temporal tree with subsampled chroma', { width: 27, height: 22, frames: 5, colour: 'ycbcr420' }, 3, [1, 2], 10],
  ['one column of the largest indices', { width: 1, height: 70, frames: 2, colour: 'rgb' }, 7, [0, 9], 23],
  ['planes that run out of levels', { width: 2, height: 2, frames: 3, colour: 'ycbcr420' }, 4, [0, 0], 8],
])('the plain twin decodes the kernel’s stream of %s, in both context models', (_, geometry, levels, shift, bits) => {
  const frameParents = Array.from({ length: geometry.frames }, (_, frame) => (frame ? frame >> 1 : -1));
  const [trees, indices] = [{ levels, shift, frameParents }, indicesOf(geometry, bits)];
  for (const [isLight, model] of [
    [false, plainModel],
    [true, plainLightModel],
  ]) {
    const set = { geometry, trees, isLight };
    const [{ bytes, energies }] = scoped(() => encodeStreams([{ ...set, indices: floatsFrom(indices) }]));
    expect(plainDecode(bytes, energies.length, geometry, trees, model)).toEqual(indices);
  }
});
