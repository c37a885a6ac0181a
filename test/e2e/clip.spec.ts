import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { locate } from '../../src-main/media/ffmpeg/locate.ts';
import { expect, samplePath, test } from './support/fixtures.ts';
import {
  choose,
  expectAccessible,
  inspect,
  open,
  psnrBetween,
  samplesOf,
  settled,
  shownPixels,
  smallClip,
  type,
} from './support/window.ts';

const SIZE = { width: 128, height: 96 };

test('a clip is encoded and played, and loses a channel while it plays @both', async ({ app }) => {
  const { page } = app;
  const clip = join(app.folder, 'holiday-clip.mp4');
  const small = ['-frames:v', '24', '-vf', `scale=${SIZE.width}:${SIZE.height},setsar=1`, '-crf', '12'];
  execFileSync(locate('ffmpeg'), ['-v', 'error', '-i', samplePath('fly-by.mp4'), ...small, clip]);
  await open(app, clip);
  await type(page, 'First frame', '4');
  await settled(page);
  await inspect(page);
  const scrubber = page.getByRole('slider', { name: 'Frame', exact: true });
  await expect(scrubber).toHaveAttribute('max', '19');
  const first = await shownPixels(page, SIZE);

  await page.keyboard.press('Space');
  await page.keyboard.press('2');
  await expect(page.getByRole('switch', { name: 'Channel 2' })).not.toBeChecked();
  // Into the second group.
  await page.waitForFunction((input) => Number((input as HTMLInputElement).value) > 16, await scrubber.elementHandle());
  await page.getByRole('button', { name: 'Pause' }).click();

  await scrubber.fill('17');
  await page.getByRole('button', { name: 'Next frame' }).click();
  await expect(scrubber).toHaveValue('18');
  await settled(page);
  const shown = await shownPixels(page, SIZE);
  const [frame] = await app.saved(1, () => choose(page, 'Export', 'This frame…'));
  const exported = await samplesOf(frame);
  // They differ only in how chroma is spread over its pixels.
  expect(psnrBetween(shown, exported)).toBeGreaterThan(38);
  expect(psnrBetween(first, exported)).toBeLessThan(30);

  await page.getByRole('tab', { name: 'PSNR per frame' }).click();
  const [table] = await app.saved(1, () => choose(page, 'Export PSNR per frame', 'CSV'));
  expect(readFileSync(table, 'utf8').trim().split('\n')).toHaveLength(1 + 3 * 20);
  await expectAccessible(page);

  await app.resize(1024, 640);
  expect(await page.getByRole('heading', { level: 1 }).evaluate((name) => name.scrollWidth - name.clientWidth)).toBe(0);
});

test('the convergence of a group that is solved twice is drawn once', async ({ app }) => {
  const { page } = app;
  // Only a clip of several tiles is ever solved twice, which takes too long here; so its steps are played twice.
  await page.evaluate(() => {
    const { run } = host;
    host.run = async (job, request, options) => {
      const heard = [];
      const onProgress = (update) => (heard.push(update), options?.onProgress?.(update));
      const outcome = await run(job, request, { ...options, onProgress });
      for (const update of heard) options?.onProgress?.(update);
      return outcome;
    };
  });
  await open(app, await smallClip(app));
  await page.getByRole('radio', { name: /^Sparse/ }).check();
  await settled(page);
  const [table] = await app.saved(1, () => choose(page, 'Export Convergence', 'CSV'));
  const iterations = readFileSync(table, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => Number(row.split(',')[1]));
  expect(iterations.length).toBeGreaterThan(1);
  expect(iterations).toEqual([...new Set(iterations)].sort((a, b) => a - b));
});
