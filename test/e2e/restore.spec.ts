import type { Page } from '@playwright/test';
import { join } from 'node:path';
import sharp from 'sharp';
import { gaussianValues } from '../../src-core/restore/simulation/random.ts';
import type { App } from './support/app.ts';
import { expect, test } from './support/fixtures.ts';
import { expectAccessible, inspect, open, psnrBetween, samplesOf } from './support/window.ts';
import { settled, shownPixels, SMALL, smallPhoto, type } from './support/window.ts';

const SCRATCH = { y: 60, from: 40, to: 120 };

async function write(app: App, name: string, samples: Uint8Array | Uint8ClampedArray, size = SMALL) {
  const path = join(app.folder, name);
  await sharp(samples, { raw: { ...size, channels: 3 } }).toFile(path);
  return path;
}

function withNoise(samples: Uint8Array) {
  const noise = gaussianValues(samples.length, 1);
  return Uint8ClampedArray.from(samples, (sample, i) => sample + 20 * noise[i]);
}

function scratched(samples: Uint8Array, colour = [0, 255, 0]) {
  const damaged = Buffer.from(samples);
  for (let y = SCRATCH.y - 1; y <= SCRATCH.y; y++) {
    damaged.fill(Buffer.from(colour), 3 * (y * SMALL.width + SCRATCH.from), 3 * (y * SMALL.width + SCRATCH.to));
  }
  return damaged;
}

async function openToRestore(app: App, path: string, task: string) {
  await open(app, path);
  await app.command('showRestore');
  await app.page.getByRole('radio', { name: task }).check();
}

const saveButton = (page: Page) => page.getByRole('button', { name: 'Save…' });

async function saved(app: App) {
  const [path] = await app.saved(1, () => saveButton(app.page).click());
  return samplesOf(path);
}

test('denoises by itself, shows what it saves, and hands the result to the encoder @both', async ({ app }) => {
  const { page } = app;
  const clean = await samplesOf(await smallPhoto(app));
  await openToRestore(app, await write(app, 'noisy.png', withNoise(clean)), 'Denoise');
  await settled(page);
  await expect(page.getByRole('textbox', { name: 'Noise level' })).toHaveAttribute('placeholder', /≈ (19|20)\.\d/);
  await expectAccessible(page);

  const denoised = await saved(app);
  expect(psnrBetween(denoised, clean)).toBeGreaterThan(29);
  await inspect(page);
  await expect.poll(async () => psnrBetween(await shownPixels(page, SMALL), denoised)).toBe(Infinity);

  await page.getByRole('button', { name: 'Use as source' }).click();
  await expect(page.getByText('noisy-denoised.png')).toBeVisible();
  await expect(page.getByRole('radio', { name: 'Error' })).toBeAttached();
});

test('sharpens most at the true size of the blur', async ({ app }) => {
  const photo = await smallPhoto(app);
  const soft = await sharp(photo).blur({ sigma: 2, precision: 'float', minAmplitude: 0.001 }).raw().toBuffer();
  await openToRestore(app, await write(app, 'soft.png', soft), 'Deblur');
  const clean = await samplesOf(photo);
  const tooSmall = psnrBetween(await saved(app), clean);
  await type(app.page, 'Radius', '2');
  expect(psnrBetween(await saved(app), clean)).toBeGreaterThan(Math.max(tooSmall, psnrBetween(soft, clean) + 2.5));
  await expectAccessible(app.page);
});

test('the first settings of each blur leave a sharp picture much as it is', async ({ app }) => {
  const photo = await smallPhoto(app);
  await openToRestore(app, photo, 'Deblur');
  for (const kind of ['Soft', 'Defocus', 'Motion']) {
    await app.page.getByRole('radio', { name: kind }).check();
    expect(psnrBetween(await saved(app), await samplesOf(photo)), kind).toBeGreaterThan(32);
  }
});

test('damages a clean picture for a trial, and says what restoring it gains', async ({ app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  await openToRestore(app, photo, 'Denoise');
  await page.getByRole('switch', { name: 'Add noise first' }).click();
  await expect(page.getByText(/^Damaged 22\.\d\d dB/)).toBeVisible();
  const psnr = psnrBetween(await saved(app), await samplesOf(photo));
  expect(psnr).toBeGreaterThan(29);
  await expect(page.getByText(`Denoised ${psnr.toFixed(2)} dB`)).toBeVisible();
});

test('fills what is painted, by mouse or by keys, and nothing else', async ({ app }) => {
  const { page } = app;
  const clean = await samplesOf(await smallPhoto(app));
  await openToRestore(app, await write(app, 'scratched.png', scratched(clean)), 'Inpaint');
  await expect(page.getByText('Paint over what you want filled in.')).toBeVisible();
  await page.getByTitle('Show true pixels').click();
  await type(page, 'Brush size', '6');

  const picture = page.locator('[aria-busy] > canvas');
  const box = await picture.boundingBox();
  const at = (x: number) => [box.x + (box.width - SMALL.width) / 2 + x, box.y + box.height / 2] as const;
  await page.mouse.move(...at(SCRATCH.from));
  await page.mouse.down();
  await page.mouse.move(...at(SCRATCH.to), { steps: 4 });
  await page.mouse.up();
  const mended = await saved(app);
  expect(psnrBetween(mended, clean)).toBeGreaterThan(33);
  const above = 3 * SMALL.width * (SCRATCH.y - 5);
  expect(mended.subarray(0, above).equals(clean.subarray(0, above))).toBe(true);
  await expectAccessible(page);

  await picture.press('ControlOrMeta+z');
  await expect(saveButton(page)).toBeDisabled();
  await app.command('redo');
  await expect(saveButton(page)).toBeEnabled();
  await app.command('undo');
  await expect(saveButton(page)).toBeDisabled();
  const times = (count: number, key: string) => Array(count).fill(`Shift+Arrow${key}`);
  for (const key of [...times(2, 'Right'), 'Enter', ...times(4, 'Left'), 'Enter']) await picture.press(key);
  await open(app, await smallPhoto(app));
  await expect(page.getByRole('dialog')).toContainText('Discard the mask painted on scratched.png?');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  expect(psnrBetween(await saved(app), clean)).toBeGreaterThan(32);

  await picture.press('c');
  await expect(page.getByRole('slider', { name: /^Wipe/ })).toBeVisible();
});

test('takes a mask from a file, and says so beside it when its size is wrong', async ({ app }) => {
  const { page } = app;
  const clean = await samplesOf(await smallPhoto(app));
  await openToRestore(app, await write(app, 'scratched.png', scratched(clean)), 'Inpaint');
  const load = (path: string) => app.pick([path], () => page.getByRole('button', { name: 'Load a mask…' }).click());

  await load(await write(app, 'tiny.png', Buffer.alloc(3 * 12), { width: 4, height: 3 }));
  await expect(page.getByRole('region', { name: 'Settings' }).getByRole('alert')).toContainText(
    'The mask is 4×3 pixels',
  );
  await load(await write(app, 'mask.png', scratched(Buffer.alloc(clean.length), [255, 255, 255])));
  expect(psnrBetween(await saved(app), clean)).toBeGreaterThan(40);
});

test('shows the progress of long work, and can be cancelled', async ({ app }) => {
  const { page } = app;
  const size = { width: 640, height: 480 };
  const large = await sharp(await smallPhoto(app))
    .resize(size)
    .raw()
    .toBuffer();
  await openToRestore(app, await write(app, 'large.png', large, size), 'Deblur');
  await page.getByRole('radio', { name: 'Defocus' }).check();
  await type(page, 'Radius', '25');
  await expect(page.getByRole('progressbar', { name: 'Deblurring' })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('Cancelled.')).toBeVisible();
  await expect(saveButton(page)).toBeDisabled();
});
