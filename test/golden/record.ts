/** `tsx test/golden/record.ts RELEASE` writes what the built checkout RELEASE does, for the tests to hold this tree to. */
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { observeFlags, observeReports } from '../unit/release/commands.ts';
import { observeExports, observeTypes } from '../unit/release/modules.ts';
import { observeRoutes } from '../unit/release/routes.ts';
import { goldenCases } from './cases.ts';
import { observeLosses, observeSimulations } from './losses.ts';

if (process.argv.length !== 3) {
  console.error('Give the folder of a release that has been built.');
  process.exit(1);
}
const root = resolve(process.argv[2]);
const load = (name: string) => import(pathToFileURL(join(root, 'dist/library', name)).href);
const braid = { ...(await load('index.js')), ...(await load('channel.js')) };

async function save(filepath: string, value: unknown) {
  writeFileSync(filepath, await format(JSON.stringify(value), { ...(await resolveConfig(filepath)), filepath }));
}

for (const { folder, descriptions, readPictures } of goldenCases()) {
  await save(join(folder, 'losses.json'), observeLosses(braid, descriptions));
  const source = await readPictures('source');
  if (!source) continue;
  await save(join(folder, 'simulations.json'), await observeSimulations(braid, descriptions, source.pictures));
}
await save(fileURLToPath(new URL('../unit/release/surface.json', import.meta.url)), {
  exports: observeExports(root),
  types: observeTypes(root),
  flags: await observeFlags(root),
  reports: await observeReports(root),
  routes: await observeRoutes(root),
});
