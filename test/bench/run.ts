/**
 * `npm run bench [NAME...] [FOLDER...]` runs every NAME.bench.ts here, or those named, each in a process of its own.
 * Folders, or single files, go to the benchmarks that import support/material.ts, in place of their standard material.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('.', import.meta.url));
const fileOf = (name: string) => join(folder, `${name}.bench.ts`);
const known = readdirSync(folder).flatMap((file) => (file.endsWith('.bench.ts') ? [file.slice(0, -9)] : []));
const takers = known.filter((name) => readFileSync(fileOf(name), 'utf8').includes('./support/material.ts'));

function refuse(message: string): never {
  console.error(message);
  process.exit(1);
}

/** npm starts a script at the project's root, and says in INIT_CWD where it was called. */
function pathOf(word: string) {
  const path = resolve(process.env.INIT_CWD ?? '.', word);
  if (word && existsSync(path)) return path;
  return refuse(`"${word}" is no benchmark, folder or file. The benchmarks are: ${known.join(', ')}.`);
}

const words = process.argv.slice(2);
const named = words.filter((word) => known.includes(word));
const material = words.filter((word) => !known.includes(word)).map(pathOf);
const able = material.length > 0 ? takers : known;
const unable = named.find((name) => !able.includes(name));
if (unable) refuse(`The benchmark "${unable}" has its own material. These take a folder: ${takers.join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of named.length > 0 ? named : able) {
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', fileOf(name), ...material], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
