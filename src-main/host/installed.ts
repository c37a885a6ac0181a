import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file that ships with Braid. The sources and the bundles both lie two folders below the root. */
export function installed(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** The same, for a file that programs other than Electron must read, and which a package keeps beside its archive. */
export function unpacked(path: string): string {
  return installed(path).replace(`${sep}app.asar${sep}`, `${sep}app.asar.unpacked${sep}`);
}

export const JOB_PROCESS = installed('dist/jobs/process.cjs');
