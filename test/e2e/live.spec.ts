/** The Live view. Every packet here stays on the loopback interface. */
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { decodePackets } from '../../src-core/channel/index.ts';
import { expect, test } from './support/fixtures.ts';
import { projectPath } from './support/programs.ts';
import { caption, expectAccessible, field, open, psnrBetween, samplesOf, settled } from './support/window.ts';
import { shownPixels, SMALL, smallClip, smallPhoto, type } from './support/window.ts';

test('Try it here follows its cut switches while it runs', async ({ app }) => {
  const { page } = app;
  const photo = await smallPhoto(app);
  const source = await samplesOf(photo);
  await open(app, photo);
  await settled(page);
  await page.getByTitle('Show true pixels').click();
  await app.command('showLive');
  for (const path of [1, 2]) await type(page, `Loss on path ${path}`, '0');
  await page.getByRole('button', { name: 'Start' }).click();
  const reaches = (psnr: number) =>
    expect
      .poll(async () => Math.floor(psnrBetween(await shownPixels(page, SMALL), source)), { intervals: [100] })
      .toBe(psnr);
  await reaches(34);
  await expect(page.getByRole('table', { name: 'Paths' }).getByRole('row')).toHaveCount(3);
  await expectAccessible(page);

  await page.getByRole('switch', { name: 'Cut path 1' }).click();
  await expect(page.getByRole('row').nth(1).getByRole('cell').nth(1)).toHaveText('0');
  await reaches(30);
  await type(page, 'Loss on path 2', '100');
  await expect(caption(page, 'right')).toContainText('nothing came');
  await page.getByRole('switch', { name: 'Cut path 1' }).click();
  await reaches(30);
  await page.getByRole('button', { name: 'Stop' }).click();
});

test('an address is used only once the user allows it, to listen or to send', async ({ desktop: app }) => {
  const { page } = app;
  const key = join(app.folder, 'secret.key');
  writeFileSync(key, '3f1c9a7be2d04856b1a0c7d9e4f62358a9b8c7d6e5f40312');

  await test.step('a clip plays as it arrives, under a key', async () => {
    await page.getByRole('button', { name: 'Listen for a stream' }).click();
    await field(page, 'Listen on').fill('127.0.0.1:0');
    await app.pick([key], () => page.getByRole('button', { name: 'Choose a key…' }).click());
    await page.getByRole('button', { name: 'Start listening' }).click();
    await expect(page.getByRole('alert')).toContainText('did not allow');
    await app.answer({ agree: true });
    await page.getByRole('button', { name: 'Start listening' }).click();
    const address = /udp:\S+/.exec(await page.getByText(/^Listening on/).innerText())[0];
    const line = ['send', await smallClip(app), '--to', address, '--bitrate', '200k', '--key-file', key];
    await promisify(execFile)(process.execPath, [projectPath('dist/cli/braid.js'), ...line]);
    await expect(caption(page, 'right')).toContainText('Received');
    await expect(page.getByRole('table', { name: 'Paths' })).toContainText('udp://127.0.0.1');
    await page.getByRole('button', { name: 'Stop' }).click();
    await page.getByRole('button', { name: 'Use no key' }).click();
  });

  await test.step('what is sent decodes to the run, and the question is not repeated', async () => {
    const packets = [];
    const socket = createSocket('udp4').on('message', (packet) => packets.push(new Uint8Array(packet)));
    await once(socket.bind(0, '127.0.0.1').unref(), 'listening');
    const photo = await smallPhoto(app);
    await page.getByRole('radio', { name: 'Encode' }).click();
    await open(app, photo);
    await settled(page);
    await app.command('showLive');
    await page.getByRole('radio', { name: 'Send' }).check();
    await field(page, 'Send to').fill(`127.0.0.1:${socket.address().port}`);
    for (let time = 0; time < 2; time++) {
      await page.getByRole('button', { name: 'Send now' }).click();
      await expect(caption(page, 'right')).toContainText('Sent');
    }
    const asked = ['udp://127.0.0.1:0', 'udp://127.0.0.1:0', `udp://127.0.0.1:${socket.address().port}`];
    socket.close();
    expect(await app.messages()).toEqual(asked.map((address) => expect.stringContaining(address)));
    expect(
      psnrBetween([...decodePackets(packets).pictures()][0].samples, await samplesOf(photo)),
    ).toBeGreaterThanOrEqual(34);
  });
});
