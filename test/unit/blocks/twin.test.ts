/**
 * A decoder that follows the format page gets the kernel's indices and samples, to the bit. A range decoder loses its
 * way soon after one probability differs, so this holds the contexts and the learning to the page as well.
 */
import { expect, it } from 'vitest';
import { blockDictionary } from '../../../src-core/dictionaries/blocks/dictionary.ts';
import { blockTransforms } from '../../../src-core/dictionaries/blocks/transform.ts';
import { floats, scoped } from '../../../src-core/kernels/memory.ts';
import { toSignal } from '../../../src-core/signal/convert.ts';
import { encodeStreams } from '../../../src-core/spiht/coder.ts';
import { framesOf } from '../../support/pictures.ts';
import { basis, range } from './plain-contexts.ts';
import { plainDecode } from './plain-decoder.ts';
import { plainSynthesis } from './plain-synthesis.ts';

it.each([
  [
    'a grey picture of several superblocks',
    { width: 140, height: 70, frames: 1, colour: 'grey' },
    [0, 0],
    true,
    [0, 0, 0],
    40,
  ],
  [
    'odd sides, a shifted grid and turned colours',
    { width: 61, height: 43, frames: 1, colour: 'rgb' },
    [27, 1],
    true,
    [20, -128, 77],
    24,
  ],
  [
    'a temporal tree with subsampled chroma',
    { width: 43, height: 38, frames: 3, colour: 'ycbcr420' },
    [3, 214],
    false,
    [0, 0, 0],
    30,
  ],
  ['one column of large indices', { width: 1, height: 70, frames: 1, colour: 'rgb' }, [0, 9], true, [0, 0, 0], 1 / 64],
])('the plain twin decodes %s', (_, geometry, shift, lapped, turns, step) =>
  scoped(() => {
    const trees = blockDictionary(geometry, shift, { turns, lapped }, undefined);
    const source = toSignal(framesOf(geometry, geometry.frames));
    const [indices, samples] = [floats(source.length), floats(source.length)];
    trees.blocks.refit(step, true);
    trees.analyse(source, indices);
    indices.set(indices.map((value) => Math.round(value / step) + 0));
    const [{ bytes, energies }] = encodeStreams([{ indices, geometry, trees }]);

    const decoded = plainDecode(bytes, energies.length, geometry, { shift, lapped, frameParents: trees.frameParents });
    expect(decoded.indices).toEqual(indices.slice());
    blockTransforms(geometry, trees.blocks.partition, { turns, lapped })
      .of(geometry.frames, 0)
      .synthesise(indices, samples);
    expect(plainSynthesis(decoded, turns).map((value) => value + 0)).toEqual(samples.map((value) => value + 0));
  }),
);

it('any cosine that is good to twelve digits rounds to the format’s basis functions', () => {
  const doubtful = range(65).flatMap((size) =>
    range(size * size).filter((at) => {
      const [k, i] = [at % size, Math.floor(at / size)];
      const exact = Math.sqrt((k ? 2 : 1) / size) * Math.cos((Math.PI * k * (2 * i + 1)) / (2 * size));
      const stored = basis(size, k, i);
      return stored !== 0 && [1 - 1e-12, 1 + 1e-12].some((factor) => Math.fround(exact * factor) !== stored);
    }),
  );
  expect(doubtful).toEqual([]);
});
