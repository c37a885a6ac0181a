/** What only the desktop app does: its sandbox, the system's files and menus, and its job processes. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { launchDesktop } from './support/desktop.ts';
import { drop, expect, needsElectron, samplePath, test } from './support/fixtures.ts';
import { environmentIn } from './support/folder.ts';
import { findElectron, projectPath, sandboxFlags } from './support/programs.ts';
import { settled, type } from './support/window.ts';

const jobProcesses = (electron) =>
  electron.evaluate(({ app }) =>
    app
      .getAppMetrics()
      .flatMap(({ name, serviceName, pid }) => (/Braid|node/i.test(`${name} ${serviceName}`) ? pid : [])),
  );

test('the page is shut in', async ({ desktop: { page, electron, errors } }) => {
  await test.step('it has no Node, and a bridge of three functions', async () => {
    const preferences = await electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webSecurity: true,
    });
    const found = await page.evaluate(() => [typeof require, typeof process, Object.keys(braidBridge).sort()]);
    expect(found).toEqual(['undefined', 'undefined', ['call', 'drop', 'listen']]);
  });

  await test.step('its calls are checked', async () => {
    const replies = await page.evaluate(async (path) => {
      const forged = Object.defineProperty(new File([], 'coffee.png'), 'path', { value: path });
      return [
        await braidBridge.call('gather', [path]),
        await braidBridge.call('setStatus', { enabled: 'all' }),
        await braidBridge.call('saveTo', { target: path, files: [] }),
        await braidBridge.drop(forged),
      ].map((reply) => reply.failure?.message ?? reply.value);
    }, samplePath('coffee.png'));
    const messages = ['no longer open', 'does not understand', 'Choose where'].map((text) =>
      expect.stringContaining(text),
    );
    expect(replies).toEqual([...messages, undefined]);
  });

  await test.step('another window is not answered, even with the same page and preload', async () => {
    const reply = await electron.evaluate(async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } });
      await other.loadURL('braid://app/');
      return other.webContents
        .executeJavaScript('braidBridge.call("recent").catch(String)')
        .finally(() => other.destroy());
    }, projectPath('dist/desktop/preload.cjs'));
    expect(reply).toContain('Refused');
  });

  await test.step('it gets no inline script, permission, connection, new window or other page', async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests))).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const outcome = await page.evaluate(async (url) => {
      document.head.append(Object.assign(document.createElement('script'), { text: 'globalThis.ran = true' }));
      const fetched = await fetch(url, { mode: 'no-cors' }).then(
        () => true,
        () => false,
      );
      const tried = { fetched, opened: open(url), permission: await Notification.requestPermission() };
      location.href = url;
      await new Promise((resolve) => setTimeout(resolve, 500));
      return { ...tried, ran: 'ran' in globalThis, at: location.href };
    }, `http://127.0.0.1:${server.address().port}/`);
    server.close();
    expect(outcome).toEqual({ fetched: false, opened: null, permission: 'denied', ran: false, at: 'braid://app/' });
    expect(requests).toBe(0);
    expect(errors.splice(0).join()).toContain('Content Security Policy');
  });
});

test('files are replaced only after a question, and jobs survive a crash', async ({ desktop, folder }) => {
  const { page, electron } = desktop;
  const input = await page.evaluate(async () => (await host.samples())[0].file.handle);
  const request = { input, gray: true, directory: '.', settings: { psnr: [20, 22], reweights: 0 } };

  /** Starts an encode of many seconds, and returns once it is at work. */
  const startLongEncode = () =>
    page.evaluate(
      (request) =>
        new Promise((working) => {
          globalThis.stopper = new AbortController();
          const settings = { psnr: [30, 32, 34, 36, 38, 40, 42, 44], reweights: 20, tolerance: 1e-6 };
          const options = { signal: stopper.signal, onProgress: ({ step }) => step && working() };
          globalThis.ending = host.run('encode', { ...request, settings }, options).catch(String);
        }),
      request,
    );

  await test.step('cancelling ends the process, and other jobs run meanwhile', async () => {
    await startLongEncode();
    expect(
      await page.evaluate(
        async (input) => (await host.run('prepare', { source: { input }, directory: '.' })).result.width,
        input,
      ),
    ).toBe(512);
    const before = await jobProcesses(electron);
    expect(await page.evaluate(() => (stopper.abort(), ending))).toContain('AbortError');
    await expect.poll(() => jobProcesses(electron)).not.toEqual(expect.arrayContaining(before));
  });

  await test.step('a killed job is reported', async () => {
    await startLongEncode();
    for (const pid of await jobProcesses(electron)) process.kill(pid, 'SIGKILL');
    expect(await page.evaluate(() => ending)).toContain('stopped unexpectedly');
  });

  await test.step('the next job works, and exporting it asks before replacing', async () => {
    const { files } = await page.evaluate((request) => host.run('encode', request), request);
    const save = () =>
      page.evaluate(
        (handles) => host.save(handles),
        files.map(({ handle }) => handle),
      );
    const [first, second] = files.map(({ name }) => join(folder, name));
    writeFileSync(second, 'older');

    await desktop.answer({ folder, agree: false });
    expect(await save()).toBeUndefined();
    expect(await desktop.messages()).toEqual(['Replace the existing astronaut.2of2.braid?']);
    expect(readFileSync(second, 'utf8')).toBe('older');
    expect(readdirSync(folder)).not.toContain(files[0].name);

    await desktop.answer({ agree: true });
    expect(await save()).toBe(folder);
    expect([first, second].map((path) => readFileSync(path).length)).toEqual(files.map(({ bytes }) => bytes));
  });
});

test('the app opens what it is given, asks before losing work, and remembers', async ({ folder }) => {
  needsElectron();
  const [first, second, third] = ['first.pgm', 'second é.pgm', 'third.pgm'].map((name) => join(folder, name));
  writeFileSync(
    first,
    Buffer.concat([Buffer.from('P5 32 32 255\n'), Buffer.from(Array.from({ length: 1024 }, (_, i) => i % 251))]),
  );
  for (const path of [second, third]) copyFileSync(first, path);

  const app = await launchDesktop(folder, [first]);
  const recent = (of) => of.page.evaluate(async () => (await host.recent()).map(([file]) => file.location));
  const shows = async (title) => {
    await expect(app.page).toHaveTitle(title);
    await settled(app.page);
  };
  await shows(/^first/);

  await test.step('a second launch hands its file to the first', async () => {
    const again = spawn(findElectron(), [...sandboxFlags, projectPath(''), second], {
      env: environmentIn(folder),
      stdio: 'ignore',
    });
    expect(await once(again, 'exit')).toEqual([0, null]);
    await shows(/^second é/);
  });

  await test.step('a dropped file is used where it lies', async () => {
    await type(app.page, 'Either channel', '28');
    await settled(app.page);
    await drop(app.page, [third]);
    await app.page.getByRole('button', { name: 'Discard' }).click();
    await shows(/^third/);
    await expect.poll(() => recent(app)).toEqual([third, second, first]);
  });

  await test.step('a picture can be pasted, and the command copied', async () => {
    await app.electron.evaluate(({ clipboard, nativeImage }, path) => {
      clipboard.writeImage(nativeImage.createFromPath(path).resize({ width: 48 }));
    }, samplePath('coffee.png'));
    await app.page.keyboard.press('ControlOrMeta+V');
    await shows(/^image/);
    await app.command('copyCommand');
    await expect.poll(() => app.electron.evaluate(({ clipboard }) => clipboard.readText())).toMatch(/^braid encode/);
  });

  await test.step('closing asks first, and then leaves no process or temporary file', async () => {
    await type(app.page, 'Either channel', '29');
    await settled(app.page);
    await app.resize(1000, 640);
    await app.answer({ agree: false });
    await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await expect.poll(app.messages).toContain('Close without exporting?');
    const pids = await jobProcesses(app.electron);
    expect(pids).not.toEqual([]);
    await app.close();
    for (const pid of pids) await expect.poll(() => isRunning(pid)).toBe(false);
    expect(readdirSync(join(folder, 'tmp')).filter((name) => name.startsWith('braid'))).toEqual([]);
  });

  await test.step('the next run has the same size and recent files', async () => {
    const next = await launchDesktop(folder);
    expect(await next.page.evaluate(() => innerWidth)).toBe(1000);
    expect(await recent(next)).toEqual([third, second, first]);
    await next.close();
  });
});

/** A process that has ended but not been waited for does not count. */
function isRunning(pid: number) {
  return /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout ?? '');
}
