import { readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { reframed } from '../../../src-core/signal/reframe.ts';
import { rotate } from '../../../src-main/media/pixels.ts';
import { ffmpeg, load, PACKAGED, psnrBetween, temporaryFolder, useEnvironment } from '../../support/media.ts';

useEnvironment(PACKAGED);
const at = temporaryFolder();
const [photo, clip] = [at('photo.png'), at('clip.y4m')];
ffmpeg`-f lavfi -i mandelbrot=120x90 -frames:v 1 -pix_fmt rgb24 ${photo}`;
const waves = 'geq=128+90*sin((X+3*N)/5)*cos(Y/4):128+90*sin(X/3+N):128+90*cos(Y/3-N)';
ffmpeg`-f lavfi -i ${`nullsrc=64x48,${waves}`} -frames:v 2 ${clip}`;

it('crops an image exactly', async () => {
  const expected = await sharp(photo).extract({ left: 7, top: 3, width: 33, height: 21 }).raw().toBuffer();
  expect((await load(photo, { crop: { x: 7, y: 3, width: 33, height: 21 } })).samples).toEqual(expected);
});

it('scales an image and a clip as FFmpeg does', async () => {
  const options = { crop: { x: 10, y: 6, width: 48, height: 36 }, scale: 1 / 3 };
  const filters = 'crop=48:36:10:6,scale=16:12:flags=lanczos+accurate_rnd+full_chroma_inp+full_chroma_int';
  for (const path of [photo, clip]) {
    const small = await load(path, options);
    expect(small).toMatchObject({ width: 16, height: 12 });
    expect(psnrBetween(small.samples, ffmpeg`-i ${path} -vf ${filters} -f rawvideo -`)).toBeGreaterThan(40);
  }
});

it('keeps chroma in its place under a crop at odd pixels', async () => {
  const filters = 'format=yuv444p,crop=31:21:5:3';
  const { pictures } = await load(clip, { crop: { x: 5, y: 3, width: 31, height: 21 } });
  expect(pictures[0].samples.subarray(0, 31 * 21)).toEqual(
    ffmpeg`-i ${clip} -vf ${filters} -f rawvideo -`.subarray(0, 31 * 21),
  );
  // Chroma sample k of the crop lies 2.5 samples into the source's, whose values the formula gives.
  const blues = pictures[0].samples.subarray(31 * 21 + 3, 31 * 21 + 12);
  blues.forEach((value, k) => expect(Math.abs(value - 127.5 - 90 * Math.sin((k + 5.5) / 3))).toBeLessThan(2));
});

it.each([90, 180, 270])('crops a clip that is turned by %i° where a viewer sees the crop', async (degrees) => {
  const path = at(`turned-${degrees}.mp4`);
  ffmpeg`-i ${clip} -c:v libx264 -qp 0 -preset ultrafast ${path}`;
  const [bytes, angle] = [readFileSync(path), (degrees * Math.PI) / 180];
  const [cos, sin] = [Math.round(Math.cos(angle)), Math.round(Math.sin(angle))];
  [cos, sin, 0, -sin, cos].forEach((value, i) => bytes.writeInt32BE(value << 16, bytes.indexOf('tkhd') + 44 + 4 * i));
  writeFileSync(path, bytes);
  const { pictures, playback } = await load(path, { crop: { x: 4, y: 10, width: 20, height: 12 } });
  const shown = ffmpeg`-i ${path} -vf crop=20:12:4:10 -frames:v 1 -f rawvideo -`;
  expect(rotate(pictures[0], playback.rotation).samples).toEqual(shown);
});

it.each([
  [{ scale: { width: 1000, height: 1000 } }, 0, { width: 1000, height: 750 }],
  [{ scale: { height: 300 } }, 0, { width: 400, height: 300 }],
  [{ scale: { width: 300 } }, 90, { width: 400, height: 300 }],
  [{ scale: { width: 9000 } }, 0, { width: 4000, height: 3000 }],
  [{ scale: 1e-6 }, 0, { width: 1, height: 1 }],
  [{ crop: { width: 1000, height: 1000 } }, 0, { region: { x: 1500, y: 1000 } }],
] as const)('makes of 4000×3000 pixels with %j at %i° %j', (options, rotation, expected) => {
  expect(reframed({ width: 4000, height: 3000 }, rotation, options)).toMatchObject(expected);
});

it('refuses a crop that does not fit', async () => {
  const crop = { x: 100, y: 0, width: 30, height: 30 };
  await expect(load(photo, { crop })).rejects.toThrow(/photo.png: A crop of 30×30 at 100, 0 does not fit in 120×90/);
});
