import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path inside ../shared, the test material that is kept beside the project. */
export const sharedPath = (path: string) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** Whether ../shared is there. When it is not, says what has to be skipped; in CI, nothing may be. */
export function hasShared(needer: string) {
  if (existsSync(sharedPath('data'))) return true;
  if (process.env.BRAID_SKIP_NOTHING) throw new Error(`${needer} needs ../shared.`);
  console.warn(`Skipping ${needer}: ../shared is absent.`);
  return false;
}
