/**
 * Makes the command line's code cache. V8 compiles a function when it is first called, so the program is first taken
 * through a small encode and decode. It runs in a process of its own, since the program takes that over.
 */
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { compileProgram, PROGRAM_FILES } from '../../src-main/cli/program-script.ts';

const SIDE = 64;

const [source, cache] = PROGRAM_FILES.map((name) => resolve('dist/cli', name));
const script = compileProgram(source);
const folder = mkdtempSync(join(tmpdir(), 'braid-'));

async function run(...args: string[]): Promise<void> {
  process.argv.splice(2, Infinity, ...args);
  script.runInThisContext()(createRequire(source), source, dirname(source));
  await once(process, 'beforeExit');
}

try {
  const [input, output] = ['in.pgm', 'out.pgm'].map((name) => join(folder, name));
  const samples = Uint8Array.from({ length: SIDE * SIDE }, (_, i) => 128 + 99 * Math.sin((i * i) / 1e5));
  writeFileSync(input, Buffer.concat([Buffer.from(`P5 ${SIDE} ${SIDE} 255\n`), samples]));
  await run('encode', input, '-o', folder, '--psnr', '30,34');
  await run('decode', folder, '-o', output);
  writeFileSync(cache, script.createCachedData());
} finally {
  rmSync(folder, { recursive: true });
}
