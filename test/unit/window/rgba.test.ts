import { expect, test } from 'vitest';
import type { Picture, Playback } from '../../../src-core/signal/picture.ts';
import { colouringOf, writeRgba, type Colouring } from '../../../src-renderer/frames/rgba.ts';

function shown(picture: Picture, colouring?: Partial<Colouring>) {
  const rgba = new Uint8ClampedArray(4 * picture.width * picture.height);
  writeRgba(picture, rgba, colouring && { matrix: 'bt601', range: 'full', chromaSiting: 'left', ...colouring });
  return [...rgba];
}

// The code values of 100% colour bars in each standard.
test.each([
  ['bt601', 'limited', [81, 90, 240], [255, 0, 0]],
  ['bt601', 'limited', [145, 54, 34], [0, 255, 0]],
  ['bt601', 'full', [29, 255, 107], [0, 0, 255]],
  ['bt709', 'limited', [63, 102, 240], [255, 0, 0]],
  ['bt709', 'limited', [173, 42, 26], [0, 255, 0]],
  ['bt2020', 'limited', [164, 47, 25], [0, 255, 0]],
] as const)('%s at %s range shows %j as %j', (matrix, range, ycbcr, rgb) => {
  const pixel = shown({ width: 1, height: 1, colour: 'ycbcr420', samples: Uint8Array.from(ycbcr) }, { matrix, range });
  [...rgb, 255].forEach((value, index) => expect(Math.abs(pixel[index] - value)).toBeLessThanOrEqual(1));
});

test('grey is stretched only in a clip of limited range', () => {
  const picture = { width: 2, height: 1, colour: 'grey', samples: Uint8Array.of(16, 235) } as const;
  expect(shown(picture)).toEqual([16, 16, 16, 255, 235, 235, 235, 255]);
  expect(shown(picture, { matrix: 'bt601', range: 'limited' })).toEqual([0, 0, 0, 255, 255, 255, 255, 255]);
});

test.each([
  ['left', [100, 120, 140, 140]],
  ['centre', [100, 110, 130, 140]],
] as const)('chroma sited %s is spread as %j', (chromaSiting, cr) => {
  const samples = Uint8Array.of(128, 128, 128, 128, 128, 128, 100, 140);
  const rgba = shown({ width: 4, height: 1, colour: 'ycbcr420', samples }, { chromaSiting });
  expect(rgba.filter((_, index) => index % 4 === 0)).toEqual(cr.map((code) => Math.round(128 + 1.402 * (code - 128))));
});

test('an untagged clip is BT.709 only in HD', () => {
  const playback = { matrix: 'unspecified', range: 'limited' } as Playback;
  expect(colouringOf({ width: 352, height: 288, colour: 'ycbcr420', playback })?.matrix).toBe('bt601');
  expect(colouringOf({ width: 1280, height: 720, colour: 'ycbcr420', playback })?.matrix).toBe('bt709');
});
