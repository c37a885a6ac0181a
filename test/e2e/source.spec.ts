/** What is encoded of a source: its frames, a part of it, and at what size. */
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { runCopiedCommand } from './support/command-line.ts';
import { expect, test } from './support/fixtures.ts';
import { dragAcross, expectAccessible, field, inspect, open, psnrBetween, settled } from './support/window.ts';
import { shownPixels, smallClip, smallPhoto, type } from './support/window.ts';

test('the timeline shows the whole clip, and chooses its frames', async ({ app }) => {
  const { page } = app;
  await open(app, await smallClip(app));
  const timeline = page.getByRole('group', { name: 'Timeline' });
  const pictures = () =>
    timeline.locator('canvas').evaluateAll((all) => new Set(all.map((one) => one.toDataURL())).size);
  await expect.poll(pictures).toBe(12);

  const strip = timeline.getByTitle(/^Drag/);
  await dragAcross(strip, [1.005, 0.5], [0.255, 0.5]);
  await expect(timeline).toHaveText('0–11 of 48');
  await dragAcross(strip, [0.1, 0.5], [0.6, 0.5]);
  await expect(field(page, 'First frame')).toHaveValue('24');
  await page.getByRole('slider', { name: 'Start of the range' }).press('ArrowLeft');
  await expect(field(page, 'Number of frames')).toHaveValue('13');
  await settled(page);
  await expect(page.getByRole('slider', { name: 'Frame', exact: true })).toHaveAttribute('max', '12');
  await expectAccessible(page);

  await app.command('undo');
  await app.command('undo');
  await expect(timeline).toHaveText('0–11 of 48');
});

test('a crop and a scale give what the copied command gives', async ({ desktop: app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  await open(app, photo);
  await page.getByText('Scale and crop').click();
  await page.getByRole('button', { name: 'Crop…' }).click();
  const picture = page.getByRole('dialog').locator('canvas');
  await dragAcross(picture, [0, 0], [0.25, 0.5]);
  await expect(field(page, 'Left')).toHaveValue('40');
  await type(page, 'Width', '80');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Crop', exact: true }).click();
  await settled(page);
  await inspect(page);
  const size = { width: 80, height: 60 };
  const part = await sharp(photo)
    .extract({ left: 40, top: 60, ...size })
    .raw()
    .toBuffer();
  expect(psnrBetween(await shownPixels(page, size), part)).toBeGreaterThanOrEqual(34);

  await type(page, 'Longer side', '40');
  await expect(page.getByText('160 × 120 → 40 × 30')).toBeVisible();
  await page.getByText('Advanced').click();
  await page.getByLabel('Effort', { exact: true }).selectOption('best');
  await settled(page);
  const [exported] = await app.saved(2, () => app.command('exportDescriptions'));
  const { command, files } = await runCopiedCommand(app);
  expect(command).toContain('--effort best --crop 80x60+40+60 --scale 40x40');
  expect(readFileSync(files[0]).equals(readFileSync(exported))).toBe(true);
});
