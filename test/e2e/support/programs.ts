/** Where the programs that the end-to-end tests drive are, if this machine has them. */
import { chromium } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sharedPath } from '../../support/shared.ts';

export const projectPath = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export function onPath(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** The runtime named by the environment, or the one that `npm start` downloaded, or the one in ../shared. */
export function findElectron() {
  const named = projectPath('node_modules/electron/path.txt');
  const tool = sharedPath('tools/electron-runtime');
  if (
    !process.env.ELECTRON_OVERRIDE_DIST_PATH &&
    !existsSync(named) &&
    existsSync(tool) &&
    process.platform === 'linux'
  ) {
    process.env.ELECTRON_OVERRIDE_DIST_PATH = spawnSync('bash', [tool], { encoding: 'utf8' }).stdout.trim();
  }
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH || projectPath('node_modules/electron/dist');
  const path = join(folder, existsSync(named) ? readFileSync(named, 'utf8') : 'electron');
  return existsSync(path) ? path : undefined;
}

export function findChromium() {
  const own = chromium.executablePath();
  return (
    process.env.BRAID_CHROMIUM ??
    onPath('chromium', 'chromium-browser', 'google-chrome') ??
    (existsSync(own) ? own : undefined)
  );
}

export const hasDisplay = () => process.platform !== 'linux' || Boolean(process.env.DISPLAY);

/** Chromium refuses to run as root with its sandbox on. */
export const sandboxFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
