import { app } from 'electron';
import { existsSync } from 'node:fs';
import * as z from 'zod';
import type { Preferences } from '../host/preferences.ts';

const MOST = 10;
const stored = z.array(z.array(z.string()).min(1));

/** What was opened lately, newest first. Files that were opened together are one item. */
export class RecentFiles {
  constructor(
    private readonly preferences: Preferences,
    private readonly onChange: () => void,
  ) {}

  /** Leaves out files that have gone. */
  list(): string[][] {
    const items = this.preferences.get('recent', stored) ?? [];
    return items.map((paths) => paths.filter((path) => existsSync(path))).filter((paths) => paths.length > 0);
  }

  add(paths: readonly string[]): void {
    if (paths.length === 0) return;
    const others = this.list().filter((item) => item.join('\0') !== paths.join('\0'));
    this.preferences.set('recent', [paths, ...others].slice(0, MOST));
    app.addRecentDocument(paths[0]);
    this.onChange();
  }

  clear(): void {
    this.preferences.set('recent', []);
    app.clearRecentDocuments();
    this.onChange();
  }
}
