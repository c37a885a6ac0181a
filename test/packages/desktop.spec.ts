/** Packages the unpacked Linux app, moves it away from the checkout, and works it with no FFmpeg on PATH. */
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { watchErrors } from '../e2e/support/app.ts';
import { expect, needs, needsElectron, samplePath, test } from '../e2e/support/fixtures.ts';
import { environmentIn } from '../e2e/support/folder.ts';
import { projectPath, sandboxFlags } from '../e2e/support/programs.ts';

/** With its fuses blown, the app has no inspector for Playwright to launch it by, so the page is reached over CDP. */
async function connect(log) {
  await expect.poll(log).toMatch(/ws:\S+\n/);
  const [context] = (await chromium.connectOverCDP(/ws:\S+/.exec(log())[0], { noDefaults: true })).contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  await page.waitForFunction(() => 'host' in globalThis);
  return page;
}

/** Encodes a sample, decodes it to `output`, and opens that again. */
async function roundTrip({ kind, frames, output }) {
  const { file } = (await host.samples()).find((sample) => sample.kind === kind);
  const encoded = await host.run('encode', {
    input: file.handle,
    frames,
    directory: '.',
    settings: { psnr: [25, 28] },
  });
  const decoded = await host.run('decode', { files: encoded.files.map(({ handle }) => handle), output });
  const { result } = await host.run('prepare', { source: { input: decoded.files[0].handle }, directory: '.' });
  return { met: encoded.result.subsets.map(({ psnr, bound }) => psnr >= bound), ...result };
}

test('the packaged app encodes an image and a clip', async ({ folder }) => {
  needs(process.platform === 'linux', 'Linux');
  needsElectron();
  const builder = ['electron-builder', '--config', 'electron.config.ts', '--dir', `-c.directories.output=${folder}`];
  execFileSync('npx', builder, { cwd: projectPath('') });
  const program = join(folder, 'linux-unpacked', 'braid-desktop');

  const [off, on] = ['0', '1'].map((state) => state.charCodeAt(0));
  expect(await getCurrentFuseWire(program)).toMatchObject({
    [FuseV1Options.RunAsNode]: off,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: off,
    [FuseV1Options.EnableNodeCliInspectArguments]: off,
    [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: on,
    [FuseV1Options.OnlyLoadAppFromAsar]: on,
  });
  expect(readdirSync(join(folder, 'linux-unpacked', 'resources'))).toEqual(
    expect.arrayContaining(['LICENSE', 'NOTICE.md', 'licences']),
  );

  const env = {
    ...environmentIn(folder),
    PATH: folder,
    BRAID_HOME: 'relative',
    BRAID_THREADS: '2',
    NODE_DEBUG: 'worker',
  };
  const child = spawn(program, [...sandboxFlags, '--remote-debugging-port=0', samplePath('coffee.png')], {
    cwd: folder,
    env,
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  try {
    const page = await connect(() => log);
    const errors = watchErrors(page);
    await expect(page).toHaveTitle(/^coffee/);
    const met = [true, true, true];
    expect(await page.evaluate(roundTrip, { kind: 'image', output: 'out.png' })).toMatchObject({
      met,
      format: 'PNG',
      width: 512,
    });
    expect(await page.evaluate(roundTrip, { kind: 'clip', frames: 4, output: 'out.mp4' })).toMatchObject({
      met,
      frames: 4,
      width: 480,
    });
    const heic = [...readFileSync(projectPath('test/unit/media/fixtures/phone.heic'))];
    const opened = await page.evaluate(async (bytes) => {
      const [{ handle }] = await host.adopt([new File([Uint8Array.from(bytes)], 'phone.heic')]);
      return (await host.run('prepare', { source: { input: handle }, directory: '.' })).result;
    }, heic);
    expect(opened).toMatchObject({ format: 'HEIC', width: 96 });
    expect(errors).toEqual([]);
    // The first worker of a job process is the kernels' thread.
    expect(log).toContain('[1] is setting up worker');
    expect(log).not.toContain('A thread failed');
  } finally {
    child.kill();
    if (child.exitCode === null) await once(child, 'exit');
  }
  expect(readdirSync(env.TMPDIR).filter((name) => name.startsWith('braid'))).toEqual([]);
});
