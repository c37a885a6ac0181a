import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';
import {
  blankPicture,
  contains,
  cutoutCovering,
  cutPicture,
  pastePicture,
  wholeOf,
} from '../../../src-core/view/cutout.ts';
import { seeded } from '../../support/random.ts';

const side = fc.integer({ min: 1, max: 40 });
const shapes = fc.record({ width: side, height: side, colour: fc.constantFrom('grey', 'rgb', 'ycbcr420') });

function noise(shape: Shape): Picture {
  const random = seeded(shape.width);
  return { ...shape, samples: Uint8Array.from({ length: sampleCount(shape) }, () => 256 * random()) };
}

test('a reduction averages each square, and what there is of those at the edges', () => {
  const picture = {
    width: 3,
    height: 3,
    colour: 'grey',
    samples: Uint8Array.of(1, 3, 10, 5, 7, 20, 40, 60, 9),
  } as const;
  expect([...cutPicture(picture, { ...wholeOf(picture), reduction: 2 }).samples]).toEqual([4, 15, 50, 9]);
});

test('a reduction keeps red, green and blue apart', () => {
  const picture = { width: 2, height: 1, colour: 'rgb', samples: Uint8Array.of(10, 100, 200, 20, 110, 250) } as const;
  expect([...cutPicture(picture, { ...wholeOf(picture), reduction: 2 }).samples]).toEqual([15, 105, 225]);
});

test('pieces cut and pasted make the whole, at any reduction', () => {
  const property = fc.property(shapes, fc.constantFrom(1, 2, 4), (shape, reduction) => {
    const picture = noise(shape);
    const whole = cutPicture(picture, { ...wholeOf(shape), reduction });
    const pasted = blankPicture(whole);
    for (let y = 0; y < shape.height; y += 16) {
      for (let x = 0; x < shape.width; x += 16) {
        const cutout = cutoutCovering(shape, { x, y, width: 16, height: 16 }, Infinity, reduction);
        pastePicture(cutPicture(picture, cutout), pasted, x / reduction, y / reduction);
      }
    }
    expect(pasted).toEqual(whole);
    if (reduction === 1) expect(whole.samples).toEqual(picture.samples);
  });
  fc.assert(property, { seed: 2 });
});

test('a cutout covers its region, and is reduced to fit', () => {
  const photo = { width: 8000, height: 6000, colour: 'rgb' } as const;
  expect(cutoutCovering(photo, wholeOf(photo), 2e6)).toEqual({ ...wholeOf(photo), reduction: 8 });
  const region = { x: 101.5, y: 33.25, width: 640, height: 480 };
  expect(contains(cutoutCovering(photo, region, 2e6), region)).toBe(true);
});
