import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import * as restore from '../../../src-core/restore/index.ts';
import { gaussianValues } from '../../../src-core/restore/simulation/random.ts';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { convolve } from './plain.ts';

const SIZE = { width: 90, height: 70 };
const sample = fileURLToPath(new URL('../../../assets/samples/astronaut.png', import.meta.url));
const face = () =>
  sharp(sample)
    .extract({ left: 180, top: 80, ...SIZE })
    .removeAlpha();
const photos = {
  rgb: { ...SIZE, colour: 'rgb', samples: await face().raw().toBuffer() },
  grey: { ...SIZE, colour: 'grey', samples: await face().greyscale().raw().toBuffer() },
};

const psnr = (a, b) => psnrOf(squaredError(a.samples, b.samples) / a.samples.length);
const withSamples = (picture, values) => ({
  ...picture,
  samples: new Uint8Array(Uint8ClampedArray.from(values).buffer),
});
const drawn = (width, height, level) =>
  withSamples(
    { width, height, colour: 'grey' },
    Array.from({ length: width * height }, (_, i) => level(i % width, Math.floor(i / width))),
  );

function noisy(picture, sigma) {
  return withSamples(
    picture,
    gaussianValues(picture.samples.length, 5).map((noise, i) => picture.samples[i] + sigma * noise),
  );
}

function blurred(picture, psf) {
  const planes = picture.colour === 'rgb' ? 3 : 1;
  const shape = [picture.height, picture.width];
  const soft = Array.from({ length: planes }, (_, plane) =>
    convolve({ shape, values: picture.samples.filter((_, i) => i % planes === plane) }, psf),
  );
  return withSamples(
    picture,
    Array.from(picture.samples, (_, i) => soft[i % planes][Math.floor(i / planes)]),
  );
}

describe.each(['grey', 'rgb'])('a %s photo', (colour) => {
  const clean = photos[colour];
  const mask = drawn(SIZE.width, SIZE.height, (x, y) => ((x + 2 * y) % 31 < 4 ? 255 : 0));
  const isMarked = (i) => mask.samples[Math.floor(i / (colour === 'rgb' ? 3 : 1))] > 0;
  const scratched = (picture) =>
    withSamples(
      picture,
      picture.samples.map((value, i) => (isMarked(i) ? 255 : value)),
    );

  it.each([8, 25])('has noise of %i estimated, and removed at about the best strength', (sigma) => {
    const damaged = noisy(clean, sigma);
    const restored = restore.denoise(damaged);
    expect(Math.abs(restored.sigma / sigma - 1)).toBeLessThan(0.12);
    const others = [0.6, 1.6].map((strength) => psnr(restore.denoise(damaged, { strength }).picture, clean));
    expect(psnr(restored.picture, clean)).toBeGreaterThan(Math.max(psnr(damaged, clean) + 3, ...others));
  });

  it('is denoised by TVp too', () => {
    const damaged = noisy(clean, 20);
    expect(psnr(restore.denoise(damaged, { p: 0.8, isotropic: false }).picture, clean)).toBeGreaterThan(
      psnr(damaged, clean) + 5,
    );
  });

  it('moves by τ·σ in the constrained problem', () => {
    const damaged = noisy(clean, 20);
    const { picture } = restore.denoise(damaged, { sigma: 20, constrained: true });
    expect(Math.sqrt(squaredError(picture.samples, damaged.samples) / picture.samples.length) / 20).toBeCloseTo(
      0.85,
      1,
    );
  });

  it('has its scratches filled, and keeps every other sample', () => {
    const damaged = scratched(clean);
    const before = Buffer.from(damaged.samples);
    const { picture } = restore.inpaint(damaged, mask);
    expect(psnr(picture, clean)).toBeGreaterThan(33);
    expect(picture.samples.every((value, i) => isMarked(i) || value === clean.samples[i])).toBe(true);
    expect(before.equals(damaged.samples)).toBe(true);
  });

  it.each([{ sigma: 'auto' }, { sigma: 15, constrained: true }])(
    'is inpainted and denoised at once with %j',
    (options) => {
      expect(psnr(restore.inpaint(scratched(noisy(clean, 15)), mask, options).picture, clean)).toBeGreaterThan(27.5);
    },
  );

  it.each([
    [{ kind: 'gaussian', radius: 1.5 }, {}],
    [{ kind: 'motion', length: 7, angle: 30 }, {}],
    [
      { kind: 'disc', radius: 2.5 },
      { tau: 0.9, sigma: 2 },
    ],
  ])('is sharpened after %j with %j', (blur, options) => {
    const damaged = noisy(blurred(clean, restore.pointSpread(blur)), 2);
    expect(psnr(restore.deblur(damaged, blur, options).picture, clean)).toBeGreaterThan(psnr(damaged, clean) + 2);
  });
});

describe('other pictures', () => {
  it('come back black where clipped noise had lightened them', () => {
    const clean = drawn(96, 64, (x) => (x < 48 ? 0 : 128));
    expect(psnr(restore.denoise(noisy(clean, 20)).picture, clean)).toBeGreaterThan(38);
  });

  it('stay as they are when they have no noise', () => {
    const drawing = drawn(64, 64, (x, y) => (Math.hypot(x - 30, y - 30) < 15 ? 20 : 230));
    expect(restore.denoise(drawing).picture).toEqual(drawing);
  });

  it('have an edge carried across a hole', () => {
    const clean = drawn(48, 48, (x) => (x < 24 ? 30 : 220));
    const { picture } = restore.inpaint(
      clean,
      drawn(48, 48, (x, y) => Number(Math.abs(y - 24) < 4)),
    );
    expect(picture.samples[24 * 48 + 26] - picture.samples[24 * 48 + 21]).toBeGreaterThan(140);
  });

  it('are the same where tiles meet as without tiles', () => {
    const wide = noisy(
      drawn(1100, 12, (x) => 120 + 60 * Math.sin(x / 9)),
      10,
    );
    const middle = (picture, width) =>
      drawn(width, 12, (x, y) => picture.samples[y * picture.width + (picture.width - width) / 2 + x]);
    const aroundSeam = (picture) =>
      middle(restore.deblur(picture, { kind: 'motion', length: 5 }, { sigma: 10 }).picture, 20);
    expect(psnr(aroundSeam(wide), aroundSeam(middle(wide, 200)))).toBeGreaterThan(50);
  });

  it.each([
    [1, 1],
    [2, 1],
    [1, 9],
    [5, 3],
  ])('of %i×%i pixels and one level keep it', (width, height) => {
    const flat = drawn(width, height, () => 77);
    const corner = drawn(width, height, (x, y) => Number(x + y === 1));
    for (const options of [{ sigma: 5 }, { sigma: 5, constrained: true }]) {
      expect(restore.denoise(flat, options).picture).toEqual(flat);
      expect(restore.inpaint(flat, corner, options).picture).toEqual(flat);
      expect(restore.deblur(flat, { kind: 'gaussian', radius: 1 }, options).picture).toEqual(flat);
    }
  });

  it('report progress that never falls', () => {
    const fractions = [];
    restore.denoise(noisy(photos.grey, 20), { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBeCloseTo(1);
  });
});

describe('bad arguments', () => {
  const { grey } = photos;
  const square = { shape: [4, 4], values: new Float32Array(16) };
  const scanner = restore.tomographyOperator({ shape: [4, 4], views: 3 });

  it.each([
    [
      'The mask is 4×3 pixels, but the picture is 90×70',
      () =>
        restore.inpaint(
          grey,
          drawn(4, 3, () => 0),
        ),
    ],
    ['The mask has the shape (6300)', () => restore.inpaint(grey, { shape: [6300], values: new Uint8Array(6300) })],
    [
      'covers the whole picture',
      () =>
        restore.inpaint(
          grey,
          drawn(90, 70, () => 255),
        ),
    ],
    ['has 5 samples', () => restore.denoise({ ...grey, samples: new Uint8Array(5) })],
    ['this one is ycbcr420', () => restore.denoise({ ...grey, colour: 'ycbcr420' })],
    ['sigma must be a number from 0 to 255, not NaN', () => restore.denoise(grey, { sigma: NaN })],
    ['takes no strength', () => restore.denoise(grey, { tau: 1, strength: 2 })],
    ['There is no blur "box"', () => restore.deblur(grey, { kind: 'box', radius: 1 })],
    ['a sum above 0', () => restore.deblur(grey, square)],
    [
      'symmetric both across and down',
      () => restore.deblur(grey, { kind: 'motion', length: 5, angle: 30 }, { tau: 1 }),
    ],
    [
      'has 3 values, but its shape (4, 4) needs 16',
      () => restore.tvDenoise({ ...square, values: [1, 2, 3] }, { delta: 1 }),
    ],
    ['holds NaN at index 1', () => restore.tvDenoise({ shape: [1, 2], values: [0, NaN] }, { delta: 1 })],
    ['delta must be a number', () => restore.tvDenoise(square, {})],
    ['is not an image or a volume', () => restore.tvDenoise({ ...square, shape: [16] }, { delta: 1 })],
    [
      'the shape (4, 4), but it must have the shape (3, 8)',
      () => restore.tvLeastSquares(scanner, square, { alpha: 1 }),
    ],
    ['too many', () => restore.tomographyOperator({ shape: [512, 512, 512], views: 37 })],
    ['marks no samples', () => restore.tvpFourier({ real: square, imaginary: square, sampled: square })],
    ['a column for each entry of the shape (5)', () => restore.matrixOperator(square, [5])],
    ['There is no dictionary "db3"', () => restore.dictionaryOperator([8], ['db3'])],
  ])('are refused with "%s"', (message, call) => {
    expect(call).toThrow(expect.objectContaining({ name: 'BraidError', message: expect.stringContaining(message) }));
  });
});
