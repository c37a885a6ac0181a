/** Designing for a link, and what the window shows of protected descriptions. */
import type { Page } from '@playwright/test';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { braid, runCopiedCommand } from './support/command-line.ts';
import { expect, test } from './support/fixtures.ts';
import { caption, choose, dragAcross, expectAccessible, field, inspect, open, psnrBetween } from './support/window.ts';
import { samplesOf, settled, shownPixels, SMALL, smallClip, smallPhoto, type } from './support/window.ts';

const forecast = (page: Page) => page.getByRole('group', { name: 'Forecast' });
const model = (page: Page) => page.getByLabel('Model', { exact: true });
const sizeOf = (files: string[]) => files.reduce((sum, file) => sum + statSync(file).size, 0);

test('a budget is designed for the link that the Channels view sends over', async ({ desktop: app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  await open(app, photo);
  await type(page, 'Either channel', '29');
  await page.getByRole('radio', { name: 'Budget' }).check();
  await type(page, 'Size', '6');
  await type(page, 'Packet size', '200');
  await type(page, 'Loss', '10');
  await settled(page);
  const files = await app.saved(2, () => app.command('exportDescriptions'));
  const made = await runCopiedCommand(app);

  await test.step('the forecast and the files are the command line’s', async () => {
    expect(made.command).toContain('--channels 2 --target-size 6kB --model packet --loss 0.1 --packet-size 200');
    expect(readFileSync(made.files[1]).equals(readFileSync(files[1]))).toBe(true);
    const { expectedPsnr, fifthPercentilePsnr, protection } = made.result;
    const parity = Math.round((100 * protection.parityBytes) / (protection.wireBytes[0] + protection.wireBytes[1]));
    expect(protection.acrossPaths).toBe(true);
    for (const text of [`${expectedPsnr.toFixed(2)} dB`, `${fifthPercentilePsnr.toFixed(2)} dB`, `Parity ${parity}%`])
      await expect(forecast(page)).toContainText(text);
    const sent = (protection.wireBytes[0] + protection.wireBytes[1]) / 1000;
    await expect(page.getByTitle('All descriptions together')).toHaveText(`${sent.toPrecision(3)} kB`);
    await expect(page.getByRole('radiogroup', { name: 'Subset received' })).not.toContainText('bound');
    await expectAccessible(page);
  });

  await test.step('one channel of a shared stream shows what the decoder makes of its file', async () => {
    await page.getByRole('switch', { name: 'Channel 1' }).click();
    await settled(page);
    const decoded = join(app.folder, 'second.png');
    braid('decode', files[1], '-o', decoded);
    const expected = await samplesOf(decoded);
    await expect(caption(page, 'right')).toContainText(
      `${psnrBetween(expected, await samplesOf(photo)).toFixed(2)} dB`,
    );
    const cards = page.getByRole('radiogroup', { name: 'Subset received' }).locator('canvas');
    const card = (index: number) =>
      cards
        .nth(index)
        .evaluate((canvas) =>
          [...canvas.getContext('2d').getImageData(0, 0, 160, 120).data].filter((_, i) => i % 4 < 3),
        );
    await expect.poll(async () => psnrBetween(await card(1), expected)).toBe(Infinity);
    expect(psnrBetween(await card(2), await samplesOf(photo))).toBeCloseTo(made.result.subsets[2].psnr, 6);
    await inspect(page);
    expect((await shownPixels(page, SMALL)).equals(expected)).toBe(true);
  });

  await test.step('the lanes show what the parity repairs, and the trials agree with the forecast', async () => {
    await app.command('showChannels');
    await expect(field(page, 'Loss')).toHaveValue('10');
    await page.getByRole('switch', { name: 'Design for this link' }).click();
    await type(page, 'Loss', '0');
    await settled(page);
    await dragAcross(page.getByRole('slider', { name: 'Packets of channel 1' }), [0.01, 0.5], [0.01, 0.5]);
    await expect(page.getByText(/^1 of \d+ lost, 1 repaired$/)).toBeVisible();
    await expect(caption(page, 'right')).toContainText(`${made.result.subsets[2].psnr.toFixed(2)} dB`);
    await expectAccessible(page);

    await page.getByRole('button', { name: 'Clear all' }).click();
    await page.getByRole('switch', { name: 'Design for this link' }).click();
    await type(page, 'Trials', '20000');
    await page.getByRole('button', { name: 'Run trials' }).click();
    const mean = page.locator('dl > div').filter({ hasText: /^Mean/ }).locator('dd');
    expect(Math.abs(parseFloat(await mean.innerText()) - made.result.expectedPsnr)).toBeLessThan(0.3);
    await type(page, 'Trials', '300');
    await page.getByRole('tab', { name: 'Loss sweep' }).click();
    const [sweep] = await app.saved(1, () => choose(page, /^Export Expected quality/, 'CSV'));
    const at30 = (scheme: string) => Number(new RegExp(`^${scheme},30,(.*)`, 'm').exec(readFileSync(sweep, 'utf8'))[1]);
    expect(at30('Braid')).toBeGreaterThan(at30('Equal protection'));
  });

  await test.step('a change of the link there encodes again', async () => {
    await page.getByRole('tab', { name: 'Packets' }).click();
    await type(page, 'Loss', '30');
    await settled(page);
    await app.command('showEncode');
    await expect(field(page, 'Loss')).toHaveValue('30');
    expect(parseFloat(await forecast(page).locator('strong').innerText())).toBeLessThan(made.result.expectedPsnr - 1);
  });

  await test.step('the protected files open again', async () => {
    await open(app, ...files);
    await page.getByRole('button', { name: 'Discard' }).click();
    await expect(page.getByText('Across the channels')).toBeVisible();
    await page.keyboard.press('1');
    await page.getByTitle('Show true pixels').click();
    const expected = await samplesOf(join(app.folder, 'second.png'));
    await expect.poll(async () => (await shownPixels(page, SMALL)).equals(expected)).toBe(true);
  });
});

test('bounds are protected with a confidence, also on a recorded trace', async ({ desktop: app }) => {
  const { page } = app;
  await open(app, await smallPhoto(app));
  await page.getByRole('switch', { name: 'Protect against packet loss' }).click();
  await type(page, 'Packet size', '200');
  const sizes = [];
  for (const confidence of ['60', '99.99']) {
    await type(page, 'Confidence', confidence);
    await settled(page);
    sizes.push(sizeOf(await app.saved(2, () => app.command('exportDescriptions'))));
  }
  expect(sizes[1]).toBeGreaterThan(sizes[0] + 400);
  await expect(page.getByText('bound 30')).toHaveCount(2);

  await model(page).selectOption('trace');
  await expect(page.getByRole('region', { name: 'Settings' }).getByRole('alert')).toContainText('trace');
  const trace = join(app.folder, 'drive.txt');
  writeFileSync(trace, '0000100000'.repeat(20));
  await app.pick([trace], () => page.getByRole('button', { name: 'Choose a trace…' }).click());
  await expect(page.getByText(/200 packets/)).toBeVisible();
  await settled(page);
  const [exported] = await app.saved(2, () => app.command('exportDescriptions'));
  const { command, files } = await runCopiedCommand(app);
  expect(command).toContain(`--trace ${trace} --confidence 0.9999`);
  expect(readFileSync(files[0]).equals(readFileSync(exported))).toBe(true);
});

test('a clip takes a preset for a real link, and a rate for each channel', async ({ desktop: app }) => {
  const { page } = app;
  await open(app, await smallClip(app));
  await choose(page, /^Preset/, 'Two mobile modems');
  await expect(model(page)).toHaveValue('burst');
  await type(page, 'Rate', '60');
  await type(page, 'Packet size', '200');
  await page.getByRole('switch', { name: 'A budget for each channel' }).click();
  await type(page, 'Rate on channel 2', '15');
  await settled(page);
  await expect(forecast(page)).toContainText('Nothing arrives 0.25% of the time');
  // The clip lasts two seconds.
  const { protection } = (await runCopiedCommand(app)).result;
  expect(protection.wireBytes[0]).toBeLessThanOrEqual(7500);
  expect(protection.wireBytes[1]).toBeLessThanOrEqual(3750);
  expect(protection.wireBytes[0]).toBeGreaterThan(6000);

  await page.getByRole('radio', { name: 'kB', exact: true }).check();
  await expect(field(page, 'Size on channel 1')).toHaveValue('7.5');
});
