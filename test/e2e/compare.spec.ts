/** Rivals, other runs, an attached source, and reports. */
import type { Page } from '@playwright/test';
import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import sharp from 'sharp';
import { ssim } from '../../src-core/signal/quality.ts';
import { braid } from './support/command-line.ts';
import { expect, samplePath, test } from './support/fixtures.ts';
import { caption, choose, dragAcross, expectAccessible, inspect, open, psnrBetween } from './support/window.ts';
import { samplesOf, settled, shownPixels, SMALL, smallClip, smallPhoto, type } from './support/window.ts';

async function show(page: Page, side: 'left' | 'right', name: string) {
  await page.getByLabel(`On the ${side}`, { exact: true }).selectOption(name);
  await settled(page);
}

async function figuresOn(page: Page, side: 'left' | 'right') {
  await expect(caption(page, side)).toContainText('SSIM');
  const text = await caption(page, side).innerText();
  const [psnr, similarity, kilobytes] = [/([\d.]+) dB/, /SSIM ([\d.]+)/, /([\d.]+) kB/].map((pattern) =>
    Number(pattern.exec(text)?.[1]),
  );
  return { psnr, similarity, kilobytes };
}

test('other codecs are shown at the same size, under the same losses', async ({ app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  const source = await samplesOf(photo);
  await open(app, photo);
  await settled(page);
  await inspect(page);
  const total =
    (await app.saved(2, () => app.command('exportDescriptions'))).reduce((sum, file) => sum + statSync(file).size, 0) /
    1000;
  async function expectHonestCaption() {
    const [figures, samples] = [await figuresOn(page, 'right'), await shownPixels(page, SMALL)];
    const [shown, original] = [samples, source].map((bytes) => ({
      ...SMALL,
      colour: 'rgb',
      samples: new Uint8Array(bytes),
    }));
    expect(figures.psnr).toBeCloseTo(psnrBetween(samples, source), 1);
    expect(figures.similarity).toBeCloseTo(ssim(shown, original), 2);
    return figures;
  }
  const own = await expectHonestCaption();

  await test.step('a copy takes one channel’s share, and survives the other’s loss', async () => {
    await page.getByRole('switch', { name: 'Channel 1' }).click();
    for (const codec of ['WebP', 'JPEG']) {
      await show(page, 'right', `${codec} as copies`);
      const { kilobytes, psnr } = await expectHonestCaption();
      expect(kilobytes).toBeLessThanOrEqual(total / 2 + 0.005);
      expect(kilobytes).toBeGreaterThan(0.93 * (total / 2));
      expect(psnr).toBeGreaterThan(26);
    }
  });

  await test.step('an erasure code gives a larger file, or nothing', async () => {
    await app.command('showChannels');
    await type(page, 'Packet size', '100');
    await type(page, 'Loss', '2');
    await show(page, 'right', 'AVIF with an erasure code');
    const { kilobytes, psnr } = await expectHonestCaption();
    expect(kilobytes).toBeLessThan(0.96 * total);
    expect(psnr).toBeGreaterThan(own.psnr - 2);
    const expected = Number(/about ([\d.]+)/.exec(await caption(page, 'right').innerText())[1]);
    expect(psnr - expected).toBeGreaterThan(-0.06);
    expect(psnr - expected).toBeLessThan(1);
    await dragAcross(page.getByRole('slider', { name: 'Packets of channel 2' }), [0.1, 0.5], [0.9, 0.5]);
    await expect(caption(page, 'right')).toContainText('too much was lost');
    await settled(page);
    expect(new Set(await shownPixels(page, SMALL))).toEqual(new Set([128]));
    await expectAccessible(page);
  });

  await test.step('a subset and an earlier run can be shown too', async () => {
    await show(page, 'right', 'Subset 2');
    expect((await expectHonestCaption()).psnr).toBeCloseTo(30, 0);
    await show(page, 'right', 'Braid');
    const received = await expectHonestCaption();
    await app.command('showEncode');
    await type(page, 'Either channel', '25');
    await settled(page);
    await page.getByRole('switch', { name: 'Channel 1' }).setChecked(true);
    await show(
      page,
      'right',
      await page
        .getByRole('option', { name: /^Run 1/ })
        .first()
        .innerText(),
    );
    expect(await expectHonestCaption()).toMatchObject({ psnr: own.psnr });
    await app.command('showChannels');
    await settled(page);
    expect(await expectHonestCaption()).toMatchObject({ psnr: received.psnr });
  });
});

test('H.264 freezes for the group of frames that an outage takes', async ({ app }) => {
  const { page } = app;
  await open(app, await smallClip(app));
  await app.command('showChannels');
  await type(page, 'Loss', '0');
  await type(page, 'Packet size', '100');
  await show(page, 'left', 'H.264 with an erasure code');
  await dragAcross(page.getByRole('slider', { name: 'Packets of channel 2' }), [0.4, 0.5], [0.6, 0.5]);
  await expect(caption(page, 'left')).toContainText('1 of 3 groups lost');
  const at = async (frame: string) => {
    await page.getByRole('slider', { name: 'Frame', exact: true }).fill(frame);
    return { rival: (await figuresOn(page, 'left')).psnr, own: (await figuresOn(page, 'right')).psnr };
  };
  const [before, during] = [await at('8'), await at('28')];
  expect(before.rival).toBeGreaterThan(33);
  expect(during.rival).toBeLessThan(20);
  expect(during.own).toBeGreaterThan(28);
});

test('opened descriptions are measured once their source is attached', async ({ app }) => {
  const { page } = app;
  const [photo, other, clip] = [await smallPhoto(app), join(app.folder, 'other.png'), await smallClip(app)];
  await sharp(samplePath('coffee.png')).resize(SMALL).toFile(other);
  const attach = (path: string) =>
    app.pick([path], () => page.getByRole('button', { name: 'Attach the source…' }).click());
  const encode = (...words: string[]) =>
    braid('encode', ...words, '-o', app.folder, '--psnr', '30,34', '--method', 'joint');

  const still = encode(photo, '--scale', '0.5', '--gray');
  await open(app, still.descriptions[0].file);
  await attach(other);
  await expect(page.getByRole('alert')).toContainText('not what these descriptions were made from');
  await attach(photo);
  await expect(caption(page, 'right')).toContainText(`${still.subsets[0].psnr.toFixed(2)} dB`);
  await open(app, still.descriptions[1].file);
  await expect(page.getByRole('radiogroup', { name: 'Subset received' })).toContainText(
    `${still.subsets[2].psnr.toFixed(2)} dB`,
  );
  await expectAccessible(page);

  const part = encode(clip, '--start', '20', '--frames', '8');
  await open(app, ...part.descriptions.map(({ file }) => file));
  await attach(clip);
  await expect(caption(page, 'right')).toContainText(`${part.subsets[2].framePsnr[0].toFixed(2)} dB`);
  await app.command('showChannels');
  await page.getByRole('button', { name: 'Run trials' }).click();
  await expect(page.getByText('1000 trials')).toBeVisible();
});

test('a report holds the run in one file, and a name in it stays text', async ({ desktop: app }) => {
  const { page } = app;
  const name = '=<img src=x onerror=alert(1)>&amp;.png';
  copyFileSync(await smallPhoto(app), join(app.folder, name));
  await open(app, join(app.folder, name));
  await settled(page);
  await choose(page, /^Preset/, 'LoRa');
  await type(page, 'Size', '3');
  await settled(page);
  const expected = await page.getByRole('group', { name: 'Forecast' }).locator('strong').innerText();
  await app.command('showChannels');
  await page.getByRole('button', { name: 'Run trials' }).click();
  await expect(page.getByText('1000 trials')).toBeVisible();

  const [path] = await app.saved(1, () => choose(page, 'Export', 'Report…'));
  const report = await app.electron.evaluate(async ({ BrowserWindow }, path) => {
    const reader = new BrowserWindow({ show: false, webPreferences: { partition: 'report' } });
    await reader.loadFile(path);
    const read = '({ text: document.body.innerText, widths: [...document.images].map((image) => image.naturalWidth) })';
    return reader.webContents.executeJavaScript(read).finally(() => reader.destroy());
  }, path);
  expect(report.widths).toEqual([160, 160, 1600, 1600]);
  for (const text of [
    `${name}: Braid run`,
    `link\t${expected}`,
    'Quality over 1000 trials',
    '--target-size 3kB --model variable',
  ])
    expect(report.text).toContain(text);

  const [table] = await app.saved(1, () => choose(page, 'Export', 'Table of runs…'));
  const { data } = Papa.parse(readFileSync(table, 'utf8').trim(), { header: true, dynamicTyping: true });
  expect(data[0]).toMatchObject({ Run: 1, Source: `'${name}`, Descriptions: 2, 'Parity bytes': 0 });
  expect(data.at(-1)['Expected (dB)']).toBeCloseTo(parseFloat(expected), 1);
});
