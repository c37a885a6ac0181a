/** Import `test` from here. `app` is Braid in the host of the current project; `desktop` is for Electron alone. */
import { test as base, expect } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { App } from './app.ts';
import { launchBrowser } from './browser.ts';
import { launchDesktop, type DesktopApp } from './desktop.ts';
import { findChromium, findElectron, hasDisplay, projectPath } from './programs.ts';

export { drop, type App } from './app.ts';
export { expect };

export const samplePath = (name: 'astronaut.png' | 'coffee.png' | 'fly-by.mp4') =>
  projectPath(`assets/samples/${name}`);

/** Skips the test, with a word, where something is missing. In CI, nothing may be. */
export function needs(present: unknown, what: string) {
  if (present) return;
  if (process.env.BRAID_SKIP_NOTHING) throw new Error(`This test needs ${what}.`);
  console.warn(`Skipping "${base.info().title}": it needs ${what}.`);
  base.skip();
}

export function needsElectron() {
  needs(findElectron(), 'Electron’s binary, which `npm start` downloads');
  needs(hasDisplay(), 'a display or Xvfb');
}

export const test = base.extend<{ folder: string; app: App; desktop: DesktopApp }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async folder({}, use) {
    // Short, because Electron keeps a socket below it.
    const folder = mkdtempSync(join(tmpdir(), 'braid-e2e-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  },
  async app({ folder }, use, info) {
    const inBrowser = info.project.name === 'browser';
    if (inBrowser) needs(findChromium(), 'Chromium, on PATH or in BRAID_CHROMIUM');
    else needsElectron();
    const app = await (inBrowser ? launchBrowser(folder) : launchDesktop(folder));
    await use(app);
    if (info.status !== info.expectedStatus) {
      await app.page.screenshot({ path: info.outputPath('failure.png'), timeout: 5000 }).catch(() => undefined);
    }
    await app.close();
    expect(app.errors).toEqual([]);
  },
  desktop: ({ app }, use) => use(app as DesktopApp),
});
