/**
 * Compiles the AssemblyScript kernels into src-core/kernels/generated: the binary as text, so that it loads the same
 * way everywhere, and its exports as a type. The exports of every file in assembly/ are kernels, except in the
 * folders named `parts`, which hold what kernels are made of.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('../../src-core/kernels', import.meta.url));
const sources = readdirSync(join(folder, 'assembly'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .sort()
  .map((name) => join(folder, 'assembly', name));
const entries = sources.filter((file) => basename(dirname(file)) !== 'parts');

async function compile(): Promise<Uint8Array> {
  const flags =
    '-O3 --noAssert --disableWarning 112 --runtime stub --use abort= --enable simd --enable threads --importMemory --sharedMemory ' +
    '--initialMemory 16 --maximumMemory 65536 --noExportMemory --outFile kernels.wasm';
  const { default: asc } = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  const { error } = await asc.main([...entries.map((file) => relative('.', file)), ...flags.split(' ')], {
    stderr: process.stderr,
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error || !binary) throw new Error('The kernels did not compile.');
  return binary;
}

/** Every WebAssembly value that a kernel takes or returns is a number to JavaScript. */
function signatures(file: string): string[] {
  const declarations = readFileSync(file, 'utf8').matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm);
  return [...declarations].map(([, name, parameters, result]) => {
    const typed = [...parameters.matchAll(/(\w+):/g)].map(([, parameter]) => `${parameter}: number`);
    return `  ${name}(${typed.join(', ')}): ${result === 'void' ? 'void' : 'number'};`;
  });
}

/** A hash of all that the binary depends on: the sources, this script and the compiler's version. */
function fingerprint(): string {
  const compiler = createRequire(import.meta.url).resolve('assemblyscript/package.json');
  const hash = createHash('sha256');
  for (const file of [...sources, fileURLToPath(import.meta.url), compiler]) hash.update(readFileSync(file));
  return hash.digest('hex');
}

export async function buildKernels(): Promise<void> {
  const target = join(folder, 'generated/binary.ts');
  const stamp = `// Generated from ${fingerprint()}\n`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) return;
  const binary = await compile();
  mkdirSync(join(folder, 'generated'), { recursive: true });
  writeFileSync(
    target,
    `${stamp}export const BINARY: string = '${Buffer.from(binary).toString('base64')}';\n\n` +
      `export interface Kernels {\n${entries.flatMap(signatures).join('\n')}\n}\n`,
  );
}
