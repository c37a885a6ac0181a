import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { encodePicture } from '../../../src-core/index.ts';
import { cutPicture } from '../../../src-core/view/cutout.ts';
import { mosaicOf } from '../../../src-main/jobs/trade-off/sample.ts';
import { tradeOff } from '../../../src-main/jobs/trade-off/trade-off.ts';
import { readImage } from '../../../src-main/media/read/open.ts';
import { writeImage } from '../../../src-main/media/write/image.ts';

const quiet = { progress() {}, warn() {} };

test('the points of a trade-off cost the same, and their settings make them again', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'braid-trade-off-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const photo = await readImage('assets/samples/astronaut.png', { gray: true }, quiet.warn);
  const face = cutPicture(photo, { x: 160, y: 60, width: 128, height: 128, reduction: 1 });
  await writeImage(join(folder, 'face.pgm'), face);

  const { points, sampled } = await tradeOff(
    { source: { input: join(folder, 'face.pgm') }, channels: 2, bpp: 1 },
    quiet,
  );
  expect(sampled).toBe(false);
  for (const { bpp } of points) expect(Math.abs(bpp - 1)).toBeLessThanOrEqual(0.03);
  const [copies, joint, l1] = ['copies', 'joint', 'l1'].map((name) => points.filter(({ scheme }) => scheme === name));
  expect(copies[0].central).toBe(copies[0].side);
  expect(joint[0].central).toBeGreaterThan(joint[5].central);
  expect(joint[0].side).toBeLessThan(joint[5].side);
  expect(joint[5].central).toBeGreaterThan(copies[0].central);
  for (const { settings, central } of [joint[2], l1[0]]) {
    expect(encodePicture(face, settings).subsets[2].psnr).toBe(central);
  }
});

test('a mosaic takes unscaled blocks from all over a picture', () => {
  const samples = Uint8Array.from({ length: 240 * 240 }, (_, i) => i % 240);
  const mosaic = mosaicOf({ width: 240, height: 240, colour: 'grey', samples }, 60 * 60);
  expect([mosaic.width, mosaic.height]).toEqual([60, 60]);
  expect([0, 1, 19, 20, 40, 59].map((x) => mosaic.samples[x])).toEqual([30, 31, 49, 110, 190, 209]);
});
