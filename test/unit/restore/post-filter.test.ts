import { describe, expect, it } from 'vitest';
import { readDescription } from '../../../src-core/format/read.ts';
import { decode } from '../../../src-core/index.ts';
import { decodeMended } from '../../../src-core/restore/index.ts';
import { framesOf, PLAYBACK, psnrAcross } from '../../support/pictures.ts';
import { encodeInTiles } from '../../support/tiles.ts';

/** A light scene with faint detail, in two tiles side by side. */
function encoded(colour, count, dictionaries?) {
  const frames = framesOf({ width: 120, height: 56, colour }, count).map((frame) => ({
    ...frame,
    samples: frame.samples.map((sample) => 0.3 * sample + 170),
  }));
  const { descriptions } = encodeInTiles(
    frames,
    count > 1 ? PLAYBACK : undefined,
    { psnr: [36, 42], group: 2, dictionaries },
    64,
  );
  return { frames, files: descriptions.map(({ bytes }) => bytes) };
}

const cutBefore = (file, segment) => file.subarray(0, readDescription(file).segments.get(segment).start);
const plain = (files) => [...decode(files).pictures()];
const mended = (files, options) => [...decodeMended(files, options).pictures()];

describe.each([
  ['grey', 1],
  ['rgb', 1],
  ['ycbcr420', 4],
])('repairs in %s, %i frames', (colour, count) => {
  const { frames, files } = encoded(colour, count);

  it('leave a central reconstruction alone', () => {
    expect(mended(files, { inpaint: true, clean: true })).toEqual(plain(files));
  });

  it('bring a side closer to the source', () => {
    const gainOf = (side) => psnrAcross(frames, mended(side, { clean: true })) - psnrAcross(frames, plain(side));
    // Blocks leave less ringing to take away.
    expect(gainOf([encoded(colour, count, ['cdf97', 'cdf97@85:85']).files[1]])).toBeGreaterThan(0.1);
    expect(gainOf([files[1]])).toBeGreaterThan(0);
    expect(mended([files[1]], { inpaint: true })).toEqual(plain([files[1]]));
  });

  it('fill a lost tile better than grey does, and leave the other as it was', () => {
    const cut = files.map((file) => cutBefore(file, 1));
    const [before, after] = [plain(cut), mended(cut, { inpaint: true })];
    expect(psnrAcross(frames, after)).toBeGreaterThan(psnrAcross(frames, before) + 2);
    expect(after[0].samples.subarray(0, 50)).toEqual(before[0].samples.subarray(0, 50));
  });
});

it('a tile that an earlier frame stands in for is not painted over', () => {
  const cut = encoded('grey', 4).files.map((file) => cutBefore(file, 3));
  expect(mended(cut, { inpaint: true })).toEqual(plain(cut));
});
