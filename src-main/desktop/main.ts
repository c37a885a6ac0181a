/** The entry of the desktop app: one instance, one window, and nothing left behind when it quits. */
import { app } from 'electron';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { unpacked } from '../host/installed.ts';
import { Preferences, preferencesFolder } from '../host/preferences.ts';
import { makeScratch } from '../host/scratch.ts';
import { JobPool } from '../jobs/runtime/pool.ts';
import { DesktopApp } from './app.ts';
import { launchUtilityProcess } from './launcher.ts';
import { lockDown } from './security.ts';

/** File managers hand over a selection one file at a time. Files that come this close together are opened together. */
const TOGETHER_MS = 250;

/** Linux desktops give files as `file:` addresses. Unpackaged, the first argument is the app itself. */
function filesOnCommandLine(): string[] {
  const words = process.argv.slice(1);
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const names = words.filter((word, index) => index > end || !word.startsWith('-'));
  const paths = names.map((name) => (name.startsWith('file://') ? fileURLToPath(name) : resolve(name)));
  return process.defaultApp ? paths.slice(paths.indexOf(resolve(app.getAppPath())) + 1) : paths;
}

async function start(files: readonly string[]): Promise<void> {
  let desktop: DesktopApp | undefined = undefined;
  let timer: NodeJS.Timeout | undefined;
  const arrived = [...files];
  const openSoon = (paths: readonly string[]): void => {
    arrived.push(...paths);
    clearTimeout(timer);
    timer = setTimeout(() => desktop?.open(arrived.splice(0)), TOGETHER_MS);
  };
  app.on('second-instance', (_event, _words, _folder, data) => openSoon(z.array(z.string()).catch([]).parse(data)));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openSoon([path]);
  });
  app.on('window-all-closed', () => app.quit());
  app.setAboutPanelOptions({
    applicationName: 'Braid',
    applicationVersion: app.getVersion(),
    copyright: 'Multiple-description image and video coding. MIT licence.',
    iconPath: unpacked('assets/icon.png'),
  });

  await app.whenReady();
  const scratch = makeScratch();
  const pool = new JobPool(launchUtilityProcess);
  app.on('will-quit', () => {
    pool.close();
    scratch.remove();
  });
  // Ctrl-C in a terminal is not a moment for questions.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => desktop?.closeNow());
  desktop = new DesktopApp({ pool, preferences: new Preferences(), scratch: scratch.path });
  desktop.open(arrived.splice(0));
}

app.setPath('userData', resolve(preferencesFolder()));
lockDown();
const files = filesOnCommandLine();
if (app.requestSingleInstanceLock(files)) void start(files);
else app.quit();
