/** Runs the built command line: `npm run build -- cli` comes first. */
import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

export const COMMAND = fileURLToPath(new URL('../../dist/cli/braid.js', import.meta.url));

/** Starts a program. `ended` comes when it has gone, and so has everything that shares its output. */
export function start(program: string, args: string[], { env, ...options }: SpawnOptions = {}) {
  const child = spawn(program, args, { env: { ...process.env, BRAID_THREADS: '1', ...env }, ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, ...output })) };
}

/** Gives a function that runs `braid` in a folder, with its arguments in a list or in one text. */
export function braidIn(cwd: string) {
  return (line: string | string[], env = {}) =>
    start(process.execPath, [COMMAND, ...(Array.isArray(line) ? line : line.split(' '))], { cwd, env }).ended;
}

/** The command failed, named the cause on standard error, and showed no stack trace. */
export function expectRefusal(result: { code: number; stdout: string; stderr: string }, cause: RegExp) {
  expect(result.stderr).toMatch(cause);
  expect(result.stderr).not.toMatch(/^\s+at |unexpectedly/m);
  expect(result).toMatchObject({ code: 1, stdout: '' });
}
