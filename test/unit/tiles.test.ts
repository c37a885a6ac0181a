import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fuseFrame } from '../../src-core/view/fuse.ts';
import { Canvas, cropTile } from '../../src-core/codec/decode/stitching.ts';
import { readDescription } from '../../src-core/format/read.ts';
import { tilesOf } from '../../src-core/format/tiles.ts';
import { sampleCount } from '../../src-core/signal/picture.ts';
import { subsetOf } from '../../src-core/signal/subsets.ts';
import { firstGroupOf } from '../support/sides.ts';
import { decodeSubset, framesOf, pictureOf, PLAYBACK, psnrAcross } from '../support/pictures.ts';
import { encodeInTiles as encodeTiled } from '../support/tiles.ts';

const encodeInTiles = (frames, options, tileSize = 128) =>
  encodeTiled(frames, frames.length > 1 ? PLAYBACK : undefined, options, tileSize);

describe('tiles', () => {
  it('of an unchanged picture join into that picture', () => {
    const side = fc.integer({ min: 1, max: 200 });
    const shapes = fc.record({ width: side, height: side, colour: fc.constantFrom('grey', 'rgb', 'ycbcr420') });
    const property = fc.property(shapes, (shape) => {
      const picture = pictureOf(shape, 'noise');
      const canvas = new Canvas(shape);
      for (const tile of tilesOf({ ...shape, tileSize: 64 })) canvas.paste(tile, cropTile(picture, tile).samples);
      expect(Buffer.compare(canvas.picture.samples, picture.samples)).toBe(0);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('that disagree meet without a step', () => {
    const shape = { width: 128, height: 128, colour: 'grey' } as const;
    const canvas = new Canvas(shape);
    tilesOf({ ...shape, tileSize: 64 }).forEach((tile, index) =>
      canvas.paste(tile, new Uint8Array(sampleCount(tile)).fill([100, 116, 108, 100][index])),
    );
    const { samples } = canvas.picture;
    const rise = (at, distance) => Math.abs(samples[at] - (samples[at - distance] ?? samples[at]));
    expect(
      Math.max(...samples.map((_, at) => Math.max(at % 128 ? rise(at, 1) : 0, rise(at, 128)))),
    ).toBeLessThanOrEqual(2);
  });

  it.each([
    ['joint', 'rgb', 1],
    ['l1', 'grey', 1],
    ['joint', 'ycbcr420', 3],
  ])('meet the bounds together, with little to spare (%s, %s, %i frames)', (method, colour, count) => {
    const frames = framesOf({ width: 301, height: 203, colour }, count);
    const encoding = encodeInTiles(frames, { psnr: [30, 35], method });
    const group = firstGroupOf(encoding.descriptions.map(({ bytes }) => readDescription(bytes)));
    const spare = encoding.subsets.map(({ received, bound, psnr }) => {
      const outputs = decodeSubset(encoding, received);
      expect(psnrAcross(frames, outputs)).toBeCloseTo(psnr, 6);
      expect(Buffer.compare(fuseFrame(group, count - 1, subsetOf(received)).samples, outputs.at(-1).samples)).toBe(0);
      return psnr - bound;
    });
    expect(Math.min(...spare)).toBeGreaterThanOrEqual(0);
    expect(Math.min(...spare)).toBeLessThan(0.2);
  });

  it('share a bound by need: an empty one does not take error that a busy one could use', () => {
    const picture = pictureOf({ width: 256, height: 128, colour: 'grey' }, 'noise');
    picture.samples.forEach((_, at) => at % 256 >= 112 && (picture.samples[at] = 90));
    const [tiled, whole] = [128, 256].map(
      (size) => encodeInTiles([picture], { psnr: [30], method: 'joint' }, size).descriptions[0].bpp,
    );
    expect(tiled / whole).toBeLessThan(1.06);
  });

  it('share a budget', () => {
    const { descriptions } = encodeInTiles(framesOf({ width: 301, height: 203, colour: 'rgb' }, 1), {
      budget: { channels: 2, bpp: 1, loss: [0.1] },
    });
    expect(descriptions[0].bpp + descriptions[1].bpp).toBeLessThanOrEqual(1);
    expect(descriptions[0].bpp + descriptions[1].bpp).toBeGreaterThan(0.98);
  });
});
