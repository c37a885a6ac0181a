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

/** Where package managers put programs. An app that is started from a desktop does not get the shell's PATH. */
export function usualFolders(platform: NodeJS.Platform, { LOCALAPPDATA, ProgramData }: NodeJS.ProcessEnv): string[] {
  const home = homedir();
  if (platform === 'darwin')
    return ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin', join(home, '.nix-profile/bin')];
  if (platform !== 'win32')
    return ['/home/linuxbrew/.linuxbrew/bin', join(home, '.local/bin'), join(home, '.nix-profile/bin')];
  return [
    ...(LOCALAPPDATA ? [join(LOCALAPPDATA, 'Microsoft', 'WinGet', 'Links')] : []),
    ...(ProgramData ? [join(ProgramData, 'chocolatey', 'bin')] : []),
    join(home, 'scoop', 'shims'),
  ];
}

/** On PATH, among a desktop package's resources, or in the usual folders. */
function installed(program: Program): string | undefined {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  const { resourcesPath } = process as { resourcesPath?: string };
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder)),
    ...(resourcesPath ? [join(resourcesPath, 'ffmpeg')] : []),
    ...usualFolders(process.platform, process.env),
  ];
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

/** The program that `FFMPEG_PATH` or `FFPROBE_PATH` names, else one that is installed, else the one that npm supplies. */
export function locate(program: Program): string {
  const variable = `${program.toUpperCase()}_PATH`;
  const named = process.env[variable];
  const path = named || (installed(program) ?? packaged(program));
  if (path && isRunnable(path)) return path;
  const advice = named
    ? `${variable} names ${named}, which cannot be run`
    : `Install it, so that ${program} is on PATH`;
  throw new BraidError('input', `This format needs FFmpeg, which was not found. ${advice}.`);
}
