import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

/** An environment that keeps Braid's preferences and temporary files inside `folder`. */
export function environmentIn(folder: string): Record<string, string> {
  const tmp = join(folder, 'tmp');
  mkdirSync(tmp, { recursive: true });
  const inherited = Object.entries(process.env).filter(([name]) => name !== 'ELECTRON_RUN_AS_NODE');
  return { ...Object.fromEntries(inherited), BRAID_HOME: join(folder, 'home'), TMPDIR: tmp, TEMP: tmp };
}
