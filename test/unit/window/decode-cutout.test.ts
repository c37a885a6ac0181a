import { beforeAll, expect, test, vi } from 'vitest';
import { segmentCoefficientMap } from '../../../src-core/codec/decode/coefficient-map.ts';
import { decodeFrames, receive } from '../../../src-core/codec/decode/decoder.ts';
import { encodeClip } from '../../../src-core/index.ts';
import type { Description } from '../../../src-core/format/description.ts';
import { readDescription } from '../../../src-core/format/read.ts';
import { segmentNumber, tileCount } from '../../../src-core/format/tiles.ts';
import { sampleCount, type ClipFormat } from '../../../src-core/signal/picture.ts';
import { squaredError } from '../../../src-core/signal/psnr.ts';
import { cutPicture, wholeOf } from '../../../src-core/view/cutout.ts';
import { coefficientSlice, decodeSlice } from '../../../src-core/view/decode-cutout.ts';
import { cropSides, fuseCutout } from '../../../src-core/view/side-cutout.ts';
import { PLAYBACK } from '../../support/pictures.ts';
import { seeded } from '../../support/random.ts';

// So that a small clip comes in tiles.
vi.mock('../../../src-core/limits.ts', async (original) => {
  const limits = await original<typeof import('../../../src-core/limits.ts')>();
  return { ...limits, LIMITS: { ...limits.LIMITS, segmentSamples: 20_000 } };
});

const format: ClipFormat = {
  width: 181,
  height: 123,
  colour: 'ycbcr420',
  playback: PLAYBACK,
};
const whole = { ...wholeOf(format), reduction: 1 };
let descriptions: Description[];

beforeAll(async () => {
  const random = seeded(4);
  const frames = Array.from({ length: 4 }, () => ({
    ...format,
    samples: Uint8Array.from({ length: sampleCount(format) }, (_, i) => 60 + (i % format.width) / 2 + 40 * random()),
  }));
  const encoding = await encodeClip(format, frames, { psnr: [28, 30], method: 'joint', group: 2, motion: 'off' });
  descriptions = encoding.descriptions.map(({ bytes }) => readDescription(bytes));
  expect(tileCount(descriptions[0].header)).toBe(6);
});

const lastFrameOf = (received: Description[]) => [...decodeFrames(receive(received))][3];

test('every subset of a slice has the decoder’s pixels, across tiles', () => {
  const sides = decodeSlice(receive(descriptions), { cutout: whole, start: 2, frames: 2 });
  expect(fuseCutout(sides, 1, 0b11).samples).toEqual(lastFrameOf(descriptions).samples);
  expect(fuseCutout(sides, 1, 0b10).samples).toEqual(lastFrameOf([descriptions[1]]).samples);
  expect(new Set(fuseCutout(sides, 1, 0).samples)).toEqual(new Set([128]));
});

test('a cutout has them too, wherever its edges fall, and decodes only its tiles', () => {
  const decoded = lastFrameOf(descriptions);
  const all = decodeSlice(receive(descriptions), { cutout: whole, start: 3, frames: 1 });
  for (let x = 40; x <= 80; x += 4) {
    const cutout = { x, y: x - 30, width: 90, height: 60, reduction: 1 };
    const inner = { x: 16, y: 16, width: 58, height: 28, reduction: 1 };
    const expected = cutPicture(cutPicture(decoded, cutout), inner);
    const sides = decodeSlice(receive(descriptions), { cutout, start: 3, frames: 1 });
    expect(cutPicture(fuseCutout(sides, 0, 0b11), inner)).toEqual(expected);
    expect(cutPicture(fuseCutout(cropSides(all, cutout, 0), 0, 0b11), inner)).toEqual(expected);
  }
  const corner = { x: 0, y: 0, width: 32, height: 32, reduction: 1 };
  expect(decodeSlice(receive(descriptions), { cutout: corner, start: 0, frames: 1 }).parts).toHaveLength(1);
});

test('a reduced slice is the reduced picture, to within a level', () => {
  const cutout = { ...whole, reduction: 4 };
  const { samples } = fuseCutout(decodeSlice(receive(descriptions), { cutout, start: 3, frames: 1 }), 0, 0b11);
  expect(squaredError(samples, cutPicture(lastFrameOf(descriptions), cutout).samples) / samples.length).toBeLessThan(1);
});

test('a slice of the coefficients is that part of their map', () => {
  const cutout = { x: 0, y: 0, width: 48, height: 48, reduction: 1 };
  const [map] = coefficientSlice(descriptions[0], { cutout, start: 2, frames: 1 });
  const firstTile = segmentCoefficientMap(descriptions[0], segmentNumber(descriptions[0].header, 1, 0), 0);
  expect(map).toEqual(cutPicture(firstTile, cutout));
  expect(map.samples.some((level) => level > 0)).toBe(true);
});

test('a slice across two groups is refused', () => {
  expect(() => decodeSlice(receive(descriptions), { cutout: whole, start: 1, frames: 2 })).toThrow('one group');
});
