import { chromium, expect, type Download } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { COMMANDS } from '../../../src-main/host/commands.ts';
import { watchErrors, type App } from './app.ts';
import { environmentIn } from './folder.ts';
import { findChromium, projectPath } from './programs.ts';

/** Starts the built browser host, and opens its address in Chromium. */
export async function launchBrowser(folder: string): Promise<App> {
  const server = spawn(process.execPath, [projectPath('dist/browser/main.cjs')], {
    env: environmentIn(folder),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  const [printed] = await Promise.race([once(server.stdout, 'data'), ended]);
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
  const page = await browser.newPage({ viewport: { width: 1360, height: 830 } });
  const errors = watchErrors(page);
  await page.goto(/http:\S+/.exec(String(printed))?.[0] ?? 'the host printed no address');

  return {
    kind: 'browser',
    page,
    folder,
    errors,
    async pick(paths, action) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
      await chooser.setFiles(paths);
    },
    async saved(count, action) {
      const target = mkdtempSync(join(folder, 'saved-'));
      const downloads: Download[] = [];
      const note = (download: Download): void => void downloads.push(download);
      page.on('download', note);
      await action();
      await expect.poll(() => downloads, { timeout: 90_000 }).toHaveLength(count);
      page.off('download', note);
      const paths = downloads.map((download) => join(target, download.suggestedFilename()));
      await Promise.all(downloads.map((download, index) => download.saveAs(paths[index])));
      return paths.sort();
    },
    async command(command) {
      // The page takes a shortcut only while its command is enabled. This listener comes after the page's own.
      await page.evaluate(
        () => void (onkeydown = (event) => void Object.assign(globalThis, { taken: event.defaultPrevented })),
      );
      const use = async (): Promise<unknown> => {
        await page.keyboard.press(COMMANDS[command].keys.replace('Mod', 'ControlOrMeta'));
        return page.evaluate(() => Reflect.get(globalThis, 'taken'));
      };
      await expect.poll(use, { message: `the shortcut for ${command} is enabled`, timeout: 90_000 }).toBe(true);
    },
    resize: (width, height) => page.setViewportSize({ width, height }),
    async close() {
      await browser.close();
      server.kill();
      await ended;
    },
  };
}
