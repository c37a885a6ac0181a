import { lstatSync, mkdtempSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isRunning, removeIfPossible, WHOLLY } from '../media/cleanup.ts';

/** What cannot be deleted now is swept up by a later run. */
export async function discard(path: string): Promise<void> {
  await rm(path, WHOLLY).catch(() => undefined);
}

function sweep(): void {
  for (const name of readdirSync(tmpdir())) {
    const pid = /^braid-window-(\d+)-\w{6}$/.exec(name)?.[1];
    if (!pid || isRunning(Number(pid))) continue;
    const path = join(tmpdir(), name);
    if (lstatSync(path, { throwIfNoEntry: false })?.uid === (process.getuid?.() ?? 0)) void discard(path);
  }
}

/** A private temporary folder for this run. Making it deletes those left by runs that were killed. */
export function makeScratch(): { readonly path: string; remove(): void } {
  sweep();
  const path = mkdtempSync(join(tmpdir(), `braid-window-${process.pid}-`));
  return { path, remove: () => removeIfPossible(path) };
}
