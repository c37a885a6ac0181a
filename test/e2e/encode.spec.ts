import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import sharp from 'sharp';
import { drop, expect, samplePath, test } from './support/fixtures.ts';
import {
  choose,
  expectAccessible,
  inspect,
  open,
  psnrBetween,
  samplesOf,
  settled,
  shownPixels,
  SMALL,
  smallPhoto,
  type,
} from './support/window.ts';

test('an image is encoded, loses a channel, is exported and opens again @both', async ({ app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  const source = await samplesOf(photo);
  await open(app, photo);
  await settled(page);
  await inspect(page);
  const central = await shownPixels(page, SMALL);
  expect(psnrBetween(source, central)).toBeGreaterThanOrEqual(34);

  await page.keyboard.press('1');
  await expect(page.getByRole('switch', { name: 'Channel 1' })).not.toBeChecked();
  const side = await shownPixels(page, SMALL);
  const psnr = psnrBetween(source, side);
  expect(psnr).toBeGreaterThanOrEqual(30);
  expect(psnr).toBeLessThan(33);
  await expect(page.getByText('Decoded from')).toContainText(`${psnr.toFixed(2)} dB`);

  const [reconstruction] = await app.saved(1, () => choose(page, 'Export', 'Reconstruction…'));
  expect((await samplesOf(reconstruction)).equals(side)).toBe(true);
  const descriptions = await app.saved(2, () => choose(page, 'Export', 'Descriptions…'));
  expect(descriptions.map((path) => basename(path))).toEqual(['face.1of2.braid', 'face.2of2.braid']);

  await open(app, descriptions[1]);
  await expect(page.getByText('1 of 2 descriptions')).toBeVisible();
  await expect(page.getByRole('switch', { name: 'Channel 1' })).toBeDisabled();
  await page.getByTitle('Show true pixels').click();
  await expect.poll(async () => (await shownPixels(page, SMALL)).equals(side)).toBe(true);

  const cut = join(app.folder, 'cut.braid');
  writeFileSync(cut, readFileSync(descriptions[0]).subarray(0, -300));
  await drop(page, [cut]);
  await expect(page.getByText(/cut short/)).toBeVisible();
  await drop(page, [descriptions[0]]);
  await expect(page.getByText(/cut short/)).toHaveCount(0);
  await expect.poll(async () => (await shownPixels(page, SMALL)).equals(central)).toBe(true);
  await expectAccessible(page);
});

test('settings encode by themselves, and earlier runs come back', async ({ desktop: app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  await open(app, photo);

  await test.step('a decimal comma is read, and nonsense is refused', async () => {
    await type(page, 'Either channel', 'high');
    await expect(page.getByRole('alert')).toHaveText('Type a number from 1 to 70.');
    await page.keyboard.press('Escape');
    await settled(page);
    await type(page, 'Either channel', '31,5');
    await settled(page);
    await expect(page.getByText('bound 31.5')).toHaveCount(2);
  });

  await test.step('the command says the same', async () => {
    await app.command('copyCommand');
    const copied = () => app.electron.evaluate(({ clipboard }) => clipboard.readText());
    await expect.poll(copied).toBe(`braid encode ${photo} -o out --psnr 31.5,34 --method joint`);
  });

  await test.step('two methods’ convergence is drawn and exported together', async () => {
    await page.getByRole('radio', { name: /^Sparse/ }).check();
    await settled(page);
    await page.getByRole('tab', { name: 'Convergence' }).click();
    await page.getByRole('radio', { name: 'Quality missing' }).check();
    const [table] = await app.saved(1, () => choose(page, 'Export Convergence', 'CSV'));
    expect(readFileSync(table, 'utf8')).toMatch(
      /^Series,Iteration,Quality missing \(dB\).*Run 3: Sparse,.*Run 2: Joint,/s,
    );
    const [figure] = await app.saved(1, () => choose(page, 'Export Convergence', 'PNG'));
    expect(new Set(await samplesOf(figure)).size).toBeGreaterThan(50);
    await expectAccessible(page);
  });

  await test.step('the first run comes back with its settings', async () => {
    await page.getByRole('tab', { name: 'Runs (3)' }).click();
    await page.getByRole('radio', { name: 'Run 1' }).click();
    await expect(page.getByRole('textbox', { name: 'Either channel', exact: true })).toHaveValue('30');
    await settled(page);
    await expect(page.getByRole('tab', { name: 'Runs (3)' })).toBeVisible();
    await expectAccessible(page);
  });

  await test.step('a budget that cannot be met says so beside it', async () => {
    await page.getByRole('radio', { name: 'Budget' }).check();
    await page.getByRole('textbox', { name: /^Size/ }).fill('0,01');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('region', { name: 'Settings' }).getByRole('alert')).toContainText('budget');
  });

  await test.step('a bad file loses nothing, and closing asks first', async () => {
    const text = join(app.folder, 'notes.png');
    writeFileSync(text, 'Not a picture at all.');
    await open(app, text);
    await expect(page.getByRole('alert').filter({ hasText: 'notes.png' })).toBeVisible();
    await app.command('close');
    await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('heading', { name: 'face.png' })).toBeVisible();
    await app.command('close');
    await page.getByRole('button', { name: 'Discard' }).click();
    await expect(page.getByRole('button', { name: 'Open a file…' })).toBeVisible();
    await expectAccessible(page);
  });
});

test('a pasted picture is encoded on eight channels, and the settings are remembered', async ({ desktop: app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  await page.evaluate(() => host.setTheme('dark'));
  await expect(page.getByRole('button', { name: 'Open a file…' })).toBeVisible();
  await app.electron.evaluate(
    ({ clipboard, nativeImage }, path) => clipboard.writeImage(nativeImage.createFromPath(path)),
    photo,
  );
  await page.keyboard.press('ControlOrMeta+V');
  await choose(page, /^Preset/, 'Eight peers');
  await settled(page);
  await expect(page.getByRole('radiogroup', { name: 'Number received' }).getByRole('radio')).toHaveCount(8);
  await page.getByRole('radio', { name: /^Any 4 of 8/ }).click();
  await expect(page.getByRole('radiogroup', { name: 'Subsets of 4' }).getByRole('radio')).toHaveCount(70);
  await expect(page.getByRole('switch', { name: /^Channel/, checked: true })).toHaveCount(4);
  await expectAccessible(page);

  await app.resize(1024, 640);
  for (const card of await page.getByRole('radiogroup', { name: 'Number received' }).getByRole('radio').all())
    await expect(card).toBeInViewport({ ratio: 1 });

  await page.reload();
  await open(app, photo);
  await expect(page.getByRole('button', { name: /^Preset/ })).toContainText('Eight peers');
});

test('the blocks of a description are drawn over the picture', async ({ app }) => {
  const { page } = app;
  await open(app, await smallPhoto(app));
  await page.getByText('Dictionaries', { exact: true }).click();
  await page.getByRole('combobox', { name: 'Channel 1' }).selectOption('haar');
  await page.getByRole('combobox', { name: 'Channel 2' }).selectOption('blocks');
  await settled(page);
  await page.getByRole('radio', { name: 'Blocks' }).check();
  const outlines = await page.locator('.overlay path').first().getAttribute('d');
  const areas = [...outlines.matchAll(/h(\d+)v-(\d+)/g)].map(([, width, height]) => width * height);
  expect(areas.reduce((sum, area) => sum + area)).toBe(SMALL.width * SMALL.height);
  expect(new Set(areas).size).toBeGreaterThan(3);
  await page.getByRole('switch', { name: 'Channel 2' }).click();
  await expect(page.getByText('No description that is received uses blocks')).toBeVisible();
});

test('a point of the trade-off gives its settings', async ({ desktop: app }) => {
  const { page } = app;
  await open(app, await smallPhoto(app));
  await settled(page);
  await page.getByRole('tab', { name: 'Trade-off' }).click();
  await page.getByRole('button', { name: /^Trace at/ }).click();
  await expect(page.getByText('Click a point')).toBeVisible({ timeout: 120_000 });

  await page.getByRole('img', { name: /^Trade-off at/ }).press('ArrowRight');
  const spoken = await page.getByText(/^Joint: Central PSNR/).innerText();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('radio', { name: 'Budget' })).toBeChecked();
  await settled(page);
  await expect(page.getByText('Decoded from')).toContainText(Number(/[\d.]+/.exec(spoken)?.[0]).toFixed(2));
});

test('a large image is previewed first, and its detail is the decoder’s', async ({ desktop: app }) => {
  const { page } = app;
  const [large, size] = [join(app.folder, 'large.png'), { width: 2400, height: 1600 }];
  await sharp(samplePath('coffee.png')).resize(size).toColourspace('b-w').png({ compressionLevel: 1 }).toFile(large);
  await open(app, large);
  await page.waitForFunction(() => document.body.textContent.includes('Preview, from a reduced copy'));
  await settled(page);
  await inspect(page);
  await page.keyboard.press('2');
  await settled(page);

  const [decoded] = await app.saved(1, () => choose(page, 'Export', 'Reconstruction…'));
  const middle = { left: (size.width - SMALL.width) / 2, top: (size.height - SMALL.height) / 2, ...SMALL };
  const expected = await sharp(decoded).extract(middle).toColourspace('srgb').raw().toBuffer();
  expect((await shownPixels(page, SMALL)).equals(expected)).toBe(true);
});
