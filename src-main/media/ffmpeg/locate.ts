import { accessSync, chmodSync, constants, copyFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { BraidError } from '../../../src-core/errors.ts';

export type Program = 'ffmpeg' | 'ffprobe';

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(program: Program): string | undefined {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name)).find(isRunnable);
}

/** A runnable copy in the user's cache, for an installation that we may not change. */
function cachedCopy(program: Program, path: string): string {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'braid');
  const copy = join(folder, `${program}-${statSync(path).size}`);
  if (isRunnable(copy)) return copy;
  const draft = `${copy}.${process.pid}`;
  mkdirSync(folder, { recursive: true });
  copyFileSync(path, draft);
  chmodSync(draft, 0o755);
  renameSync(draft, copy);
  return copy;
}

/** A packaged binary as it can be run: outside Electron's archive, and with the exec bit that an install may skip. */
export function makeRunnable(program: Program, packagedPath: string): string {
  const path = packagedPath.replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');
  try {
    if (!isRunnable(path)) chmodSync(path, 0o755);
    return path;
  } catch {
    return cachedCopy(program, path);
  }
}

function packaged(program: Program): string | undefined {
  try {
    const installer = createRequire(import.meta.url)(`@${program}-installer/${program}`) as { path: string };
    return makeRunnable(program, installer.path);
  } catch {
    return undefined;
  }
}

/** The program that `FFMPEG_PATH` or `FFPROBE_PATH` names, else the one on PATH, else the one packaged with Braid. */
export function locate(program: Program): string {
  const variable = `${program.toUpperCase()}_PATH`;
  const named = process.env[variable];
  const path = named || (onPath(program) ?? packaged(program));
  if (path && isRunnable(path)) return path;
  const advice = named
    ? `${variable} names ${named}, which cannot be run`
    : `Install it, so that ${program} is on PATH`;
  throw new BraidError('input', `This format needs FFmpeg, which was not found. ${advice}.`);
}
