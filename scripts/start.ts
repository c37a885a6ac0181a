/** `npm start [-- FILE...]` opens the desktop app. Where it cannot, or with `--browser`, it serves the same window. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { sandboxRemedy } from './sandbox.ts';

/** An exit with an error this soon means that Electron cannot run here, not that the app failed. */
const START_MS = 10_000;
const DOWNLOAD_MS = 300_000;
const ELECTRON_NODE = '22.12';

const words = process.argv.slice(2);
/** npm runs scripts in the package's folder, not the user's. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
const files = words.filter((word) => word !== '--browser').map(fromUser);
if (process.env.BRAID_HOME) process.env.BRAID_HOME = fromUser(process.env.BRAID_HOME);
let interrupted = false;

/** Says whether the program ended well. */
async function run(program: string, args: readonly string[]): Promise<boolean> {
  // Editors that are built on Electron leave this set in their terminals.
  const child = spawn(program, args, { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      interrupted = true;
      child.kill(signal);
    });
  }
  const [code] = await once(child, 'exit').catch(() => [1]);
  return code === 0 || interrupted;
}

/** The electron package fetches its binary the first time that it is asked for the path. */
function findElectron(): string | undefined {
  console.log('Looking for Electron, which is downloaded the first time…');
  const asked = spawnSync(process.execPath, ['-p', 'require("electron")'], { encoding: 'utf8', timeout: DOWNLOAD_MS });
  const path = asked.stdout.trim().split('\n').at(-1);
  return asked.status === 0 && path && existsSync(path) ? path : undefined;
}

/** Runs the desktop app to its end, or says why it cannot. */
async function runDesktop(): Promise<string | undefined> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'There is no display';
  const electron = findElectron();
  if (!electron) {
    if (process.versions.node.localeCompare(ELECTRON_NODE, 'en', { numeric: true }) < 0) {
      console.log(`Electron asks for Node ${ELECTRON_NODE} or later, and this is ${process.versions.node}.`);
    }
    return 'Electron’s binary could not be found or downloaded';
  }
  const started = Date.now();
  // Chromium refuses to run as root with its sandbox on.
  if (await run(electron, [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), '.', ...files])) return undefined;
  if (Date.now() - started < START_MS) {
    const remedy = sandboxRemedy(electron);
    if (remedy) console.log(remedy);
    return 'Electron did not start';
  }
  process.exitCode = 1;
  return undefined;
}

async function runBrowserHost(): Promise<void> {
  if (files.length > 0) console.log('A browser takes files only by upload: open them from the page.');
  if (!(await run(process.execPath, ['dist/browser/main.cjs']))) process.exitCode = 1;
}

const obstacle = words.includes('--browser') ? undefined : await runDesktop();
if (obstacle) console.log(`${obstacle}, so the window is served to a browser instead.`);
if (obstacle || words.includes('--browser')) await runBrowserHost();
