/** `npm run build [-- PART...]` builds everything into dist/, or only the parts named. The kernels always come first. */
import { buildKernels } from './build/kernels.ts';

const bundles = (): Promise<typeof import('./build/bundles.ts')> => import('./build/bundles.ts');

/** Each part loads its own tools, so that a partial build is quick. */
const PARTS: Record<string, () => Promise<void>> = {
  kernels: async () => undefined,
  library: async () => (await bundles()).buildLibrary(),
  cli: async () => (await bundles()).buildCommandLine(),
  jobs: async () => (await bundles()).buildJobProcess(),
  hosts: async () => (await bundles()).buildHosts(),
  renderer: async () => (await import('./build/renderer.ts')).buildRenderer(),
};
const APP = ['jobs', 'hosts', 'renderer'];

const named = process.argv.slice(2).flatMap((name) => (name === 'app' ? APP : [name]));
const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". Choose from: app, ${Object.keys(PARTS).join(', ')}.`);
  process.exit(1);
}

await buildKernels();
for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
  await PARTS[name]().catch((error: Error) => {
    console.error(`Building "${name}" failed. ${error.message}`);
    process.exitCode = 1;
  });
}
