import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path inside ../shared, the test material that is kept beside the project. */
export const sharedPath = (path: string) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** Whether ../shared is there. When it is not, says what has to be skipped. */
export function hasShared(needer: string) {
  if (existsSync(sharedPath('data'))) return true;
  console.warn(`Skipping ${needer}: ../shared is absent. See docs/benchmarks/README.md.`);
  return false;
}
