/** Undo, presets and batches. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import sharp from 'sharp';
import { launchDesktop } from './support/desktop.ts';
import { expect, needsElectron, samplePath, test } from './support/fixtures.ts';
import { projectPath } from './support/programs.ts';
import {
  choose,
  dragAcross,
  expectAccessible,
  field,
  open,
  settled,
  SMALL,
  smallPhoto,
  type,
} from './support/window.ts';

test('settings are undone step by step, and kept as presets', async ({ app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  await open(app, photo);
  const side = field(page, 'Either channel');

  await test.step('a whole drag is one step', async () => {
    await type(page, 'Either channel', '28');
    await dragAcross(page.getByRole('slider', { name: 'Either channel slider' }), [0.25, 0.5], [0.1, 0.5]);
    const dragged = await side.inputValue();
    expect(Number(dragged)).toBeLessThan(25);
    await app.command('undo');
    await expect(side).toHaveValue('28');
    await side.press('ControlOrMeta+z');
    await expect(side).toHaveValue('30');
    await app.command('redo');
    await app.command('redo');
    await expect(side).toHaveValue(dragged);
  });

  await test.step('what is being typed is undone by itself', async () => {
    await type(page, 'Either channel', '27');
    await side.selectText();
    await side.press('9');
    await app.command('undo');
    await expect(side).toHaveValue('27');
  });

  await test.step('a preset outlasts the page, until it is deleted', async () => {
    await choose(page, /^Preset/, 'Save as a preset…');
    await field(page, 'Name').fill('<b>Ours</b>');
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await choose(page, /^Preset/, 'Two paths');
    await settled(page);
    await page.reload();
    await open(app, photo);
    await expect(side).toHaveValue('30');
    await choose(page, /^Preset/, '<b>Ours</b>');
    await expect(side).toHaveValue('27');
    await choose(page, /^Preset/, 'Delete');
    await expect(page.getByRole('button', { name: /^Preset/ })).toContainText('Rarely lost');
  });
});

test('the preferences of release 1 fill the form', async ({ folder }) => {
  needsElectron();
  mkdirSync(join(folder, 'home'));
  copyFileSync(projectPath('test/unit/release/preferences.json'), join(folder, 'home', 'preferences.json'));
  const app = await launchDesktop(folder);
  try {
    await open(app, await smallPhoto(app));
    await expect(app.page.locator('html')).toHaveAttribute('data-theme', 'dark');
    await expect(field(app.page, 'Any 2 of 3')).toHaveValue('31');
    await expect(app.page.getByText('Symlet 8 · CDF 9/7 +3,3 · Cosine (DCT)')).toBeVisible();
  } finally {
    await app.close();
  }
});

test('numbered photographs are a batch if the user says so, and go to one folder', async ({ app }) => {
  const { page } = app;
  const face = await smallPhoto(app, 'IMG_1.png');
  const [cup, broken] = ['IMG_2.png', 'IMG_3.png'].map((name) => join(app.folder, name));
  await sharp(samplePath('coffee.png')).resize(SMALL).toFile(cup);
  writeFileSync(broken, 'Not a picture.');

  await open(app, face, cup);
  await page.getByRole('button', { name: 'One clip' }).click();
  await expect(page.getByText('2 frames ·')).toBeVisible();

  await open(app, face, cup, broken);
  await page.getByRole('button', { name: 'Separate pictures' }).click();
  await expect(page.getByRole('tab', { name: 'Batch (3)' })).toHaveAttribute('aria-selected', 'true');
  await type(page, 'Either channel', '28');
  await page.getByRole('radio', { name: 'IMG_2.png' }).click();
  await expect(page.getByRole('heading', { name: 'IMG_2.png' })).toBeVisible();
  await settled(page);
  const alone = await app.saved(2, () => app.command('exportDescriptions'));

  const all = await app.saved(4, () => page.getByRole('button', { name: 'Encode and export all…' }).click());
  expect(all.map((path) => basename(path, '.braid'))).toEqual(['IMG_1.1of2', 'IMG_1.2of2', 'IMG_2.1of2', 'IMG_2.2of2']);
  expect(readFileSync(all[2]).equals(readFileSync(alone[0]))).toBe(true);
  await expect(page.getByText('Saved all but 1 file.')).toBeVisible();
  await expect(page.getByRole('row', { name: /IMG_1/ })).toContainText(/28\.\d\d dB/);
  await expect(page.getByRole('row', { name: /IMG_3/ })).toContainText('Cannot read');
  await expectAccessible(page);

  await type(page, 'Either channel', '29');
  await expect(page.getByRole('row', { name: /IMG_1/ })).not.toContainText('dB');
});
