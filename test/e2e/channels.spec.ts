import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { App } from './support/app.ts';
import { braid } from './support/command-line.ts';
import { expect, test } from './support/fixtures.ts';
import {
  caption,
  choose,
  dragAcross,
  expectAccessible,
  frameOf,
  inspect,
  open,
  psnrBetween,
  samplesOf,
} from './support/window.ts';
import { settled, shownPixels, SMALL, smallClip, smallPhoto, type } from './support/window.ts';

async function openInChannels(app: App, path: string) {
  await open(app, path);
  await settled(app.page);
  await app.command('showChannels');
  await type(app.page, 'Loss', '0');
  await type(app.page, 'Packet size', '100');
  await expect(app.page.getByText(/^0 of \d+ lost$/)).toHaveCount(2);
  await settled(app.page);
}

const lane = (page: Page, channel: number) => page.getByRole('slider', { name: `Packets of channel ${channel}` });
const outages = (page: Page) => page.getByRole('list', { name: 'Outages' }).getByRole('listitem');
const quality = async (page: Page) => parseFloat(await caption(page, 'right').locator('strong').innerText());

async function drag(page: Page, channel: number, from: number, to: number) {
  await dragAcross(lane(page, channel), [from, 0.5], [to, 0.5]);
  await settled(page);
}

/** Plays the clip once round, and gives the mean PSNR that the window showed in each of its three groups. */
async function watch(page: Page) {
  const readings = await caption(page, 'right').evaluate(async (figures) => {
    const scrubber = document.querySelector('input[aria-label=Frame]') as HTMLInputElement;
    const seen: number[][] = [[], [], []];
    // Frames differ by a few dB within a group, so it takes a whole round for the means to compare.
    for (let played = 0; played < 48 || seen.some((group) => group.length < 3);) {
      const before = scrubber.valueAsNumber;
      while (scrubber.valueAsNumber === before) await new Promise(requestAnimationFrame);
      played += (scrubber.valueAsNumber - before + 48) % 48;
      seen[scrubber.valueAsNumber >> 4].push(parseFloat(figures.querySelector('strong')?.textContent ?? ''));
    }
    return seen;
  });
  return readings.map((group) => group.reduce((sum, psnr) => sum + psnr) / group.length);
}

test('an outage during a playing clip makes the quality fall and come back', async ({ app }) => {
  const { page } = app;
  const clip = await smallClip(app);
  await openInChannels(app, clip);
  await page.getByRole('button', { name: 'Play' }).click();
  const clear = await watch(page);

  await drag(page, 2, 0.36, 0.55);
  await expect(outages(page)).toHaveCount(1);
  // What was received before stays on show until the new transmission is decoded.
  await expect(async () => {
    const [before, during, after] = await watch(page);
    expect(during).toBeLessThan(clear[1] - 2);
    expect(during).toBeLessThan(Math.min(before, after) - 1);
    expect(before).toBeGreaterThan(clear[0] - 1);
    expect(after).toBeGreaterThan(clear[2] - 1);
  }).toPass({ timeout: 30_000 });

  await page.getByRole('button', { name: 'Pause' }).click();
  await page.getByRole('slider', { name: 'Frame', exact: true }).fill('24');
  const [exported] = await app.saved(1, () => choose(page, 'Export', 'Exact reconstruction…'));
  expect(psnrBetween(frameOf(exported, 24), frameOf(clip, 24))).toBeCloseTo(await quality(page), 1);
  await page.getByRole('button', { name: 'Play' }).click();

  await drag(page, 2, 0.36, 0.55);
  await expect(outages(page)).toHaveCount(0);
  await expect.poll(async () => (await watch(page))[1], { timeout: 30_000 }).toBeGreaterThan(clear[1] - 1);
  await expectAccessible(page);
});

test('an outage made by keyboard blurs the picture by as much as the caption says @both', async ({ app }) => {
  const { page } = app;
  const path = await smallPhoto(app);
  await openInChannels(app, path);
  await inspect(page);
  const clear = await quality(page);

  await page.getByRole('switch', { name: 'Channel 1', exact: true }).click();
  for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'Shift+ArrowRight', 'Enter'])
    await lane(page, 2).press(key);
  await expect(page.getByText(/^2 of \d+ lost$/)).toBeVisible();
  await settled(page);
  await expect(lane(page, 2)).toHaveAttribute('aria-valuetext', /^Packet 5 of .*: lost$/);
  const blurred = await quality(page);
  expect(blurred).toBeLessThan(clear - 5);
  expect(psnrBetween(await shownPixels(page, SMALL), await samplesOf(path))).toBeCloseTo(blurred, 1);

  const [exported] = await app.saved(1, () => choose(page, 'Export', 'Reconstruction…'));
  expect((await samplesOf(exported)).equals(await shownPixels(page, SMALL))).toBe(true);

  await lane(page, 2).press('Delete');
  await page.getByRole('button', { name: /^Remove the outage on channel 1/ }).click();
  await expect.poll(() => quality(page)).toBe(clear);
});

test('trials give what the command line gives, and their charts export', async ({ app }) => {
  const { page } = app;
  const path = await smallPhoto(app);
  await openInChannels(app, path);
  await page.getByLabel('Model').selectOption('erasure');
  await type(page, 'Loss', '20');
  await page.getByRole('button', { name: 'Run trials' }).click();
  const figure = (term: string) =>
    page
      .locator('dl > div')
      .filter({ hasText: new RegExp(`^${term}`) })
      .locator('dd');
  await expect(figure('Exact mean')).toBeVisible();

  const files = await app.saved(2, () => app.command('exportDescriptions'));
  const result = braid('simulate', ...files, '--source', path, '--loss', '0.2');
  await expect(figure('Mean')).toHaveText(`${result.psnr.toFixed(2)} dB`);
  await expect(figure('Exact mean')).toHaveText(`${result.expected.psnr.toFixed(2)} dB`);
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'Arrivals' }).click();
  const [subsets] = await app.saved(1, () => choose(page, /^Export How often/, 'CSV'));
  expect(readFileSync(subsets, 'utf8')).toMatch(/^Exact chance,None,4(\.0+\d*)?\r$/m);

  await page.getByRole('tab', { name: 'Loss sweep' }).click();
  const [sweep] = await app.saved(1, () => choose(page, /^Export Expected quality/, 'CSV'));
  for (const name of ['Braid', 'Copies', 'Split stream'])
    expect(readFileSync(sweep, 'utf8')).toContain(`\n${name},30,`);
  await expectAccessible(page);
});

test('long trials can be cancelled, and an unclear trace is named by its line', async ({ app }) => {
  const { page } = app;
  await openInChannels(app, await smallPhoto(app));
  await type(page, 'Trials', '1000000');
  await page.getByRole('tab', { name: 'Histogram' }).click();
  await page.getByRole('tabpanel').getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('The trials were cancelled.')).toBeVisible();

  await page.getByRole('tab', { name: 'Packets' }).click();
  await page.getByLabel('Model').selectOption('trace');
  await expect(page.getByRole('tabpanel')).toContainText('Choose a trace');
  await expect(page.getByRole('button', { name: 'Run trials' })).toBeDisabled();
  await expect(caption(page, 'right')).toContainText('Sent');
  const [unclear, clear] = ['unclear.csv', 'clear.csv'].map((name) => join(app.folder, name));
  writeFileSync(unclear, 'seq,lost\n1,0\n2,perhaps\n');
  writeFileSync(clear, 'channel 1,channel 2\nok,lost\n');
  await app.pick([unclear], () => page.getByRole('button', { name: 'Choose a trace…' }).click());
  await expect(page.getByRole('alert')).toContainText('Line 3 of the trace: "perhaps"');
  await app.pick([clear], () => page.getByRole('button', { name: 'unclear.csv' }).click());
  await expect(page.getByText(/^(\d+) of \1 lost$/)).toHaveCount(1);
  await expect(page.getByRole('alert')).toHaveCount(0);
});
