import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Node reads these certificates whenever it starts, which is none of Braid's work.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Debian's own Python, which sees the python3-* packages. */
export const PYTHON = process.env.BRAID_PYTHON ?? '/usr/bin/python3';
export const CLI = fileURLToPath(new URL('../../../dist/cli/braid.js', import.meta.url));

/** Runs a program to its end and gives its standard output. */
export function run(program: string, ...args: string[]) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return stdout;
}

export const braid = (...args: string[]) => run(process.execPath, CLI, ...args);

/** Whether a peer is installed; says so when it is not. */
export function hasProgram(program: string, ...probe: string[]) {
  const { error, status } = spawnSync(program, probe.length > 0 ? probe : ['-h']);
  const found = !error && (probe.length === 0 || status === 0);
  if (!found) console.warn(`Skipping what needs ${[program, ...probe].join(' ')}: it is not installed.`);
  return found;
}

/** A folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'braid-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
