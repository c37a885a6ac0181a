import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type * as z from 'zod';

/** Where this user's preferences are kept: `BRAID_HOME`, or else the system's usual place. */
export function preferencesFolder(): string {
  const { BRAID_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (BRAID_HOME) return BRAID_HOME;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Braid');
  return join((process.platform === 'win32' ? APPDATA : XDG_CONFIG_HOME) || join(homedir(), '.config'), 'Braid');
}

/** Small values that outlast a run. They are a convenience, so a file that is damaged or read-only stops nothing. */
export class Preferences {
  private readonly values: Map<string, unknown>;

  constructor(private readonly path = join(preferencesFolder(), 'preferences.json')) {
    try {
      this.values = new Map(Object.entries(JSON.parse(readFileSync(path, 'utf8')) as object));
    } catch {
      this.values = new Map();
    }
  }

  get<Value>(key: string, schema: z.ZodType<Value>): Value | undefined {
    return schema.safeParse(this.values.get(key)).data;
  }

  set(key: string, value: unknown): void {
    this.values.set(key, value);
    const draft = `${this.path}.${process.pid}`;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(draft, JSON.stringify(Object.fromEntries(this.values), undefined, 2));
      renameSync(draft, this.path);
    } catch (error) {
      console.warn(`The preferences could not be saved: ${(error as Error).message}`);
    }
  }
}
