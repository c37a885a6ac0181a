/** Atomic output: files are written in a hidden folder beside their place, then moved there all together or not at all. */
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { BraidError } from '../../../src-core/errors.ts';
import { afterDeath, onInterrupt, removeIfPossible } from '../cleanup.ts';
import { errorCode, fileError, onFile } from '../file-errors.ts';

export interface OutputFile {
  readonly path: string;
  /** The content, whole or in parts. */
  readonly data: Uint8Array | string | readonly Uint8Array[];
}

function alreadyExists(path: string): BraidError {
  return new BraidError('output', `${path} already exists.`, 'force');
}

/** The folder and those of its ancestors that do not exist yet, deepest first. */
function missingFolders(folder: string): string[] {
  return fs.existsSync(folder) || dirname(folder) === folder ? [] : [folder, ...missingFolders(dirname(folder))];
}

/** Refuses, before the work is done, outputs that could not be written or would replace a file unasked. */
export function checkOutputs(paths: readonly string[], force = false): void {
  for (const path of paths) {
    onFile('write', path, () => {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (existing && !existing.isFile()) {
        const what = existing.isDirectory() ? 'a folder' : 'not a regular file';
        throw new BraidError('output', `Cannot write ${path}: it is ${what}.`);
      }
      if (existing && !force) throw alreadyExists(path);
      const place = resolve(path);
      const nearest = dirname(missingFolders(dirname(place)).at(-1) ?? place);
      // The trailing dot fails where a file stands in the way of a folder.
      fs.accessSync(`${nearest}/.`, fs.constants.W_OK);
    });
  }
}

interface Entry {
  /** As the user gave it. */
  readonly path: string;
  /** Where the file goes, with links followed. */
  readonly place: string;
  readonly draft: string;
}

/** Gives a file a second name, which fails if that is taken. Without hard links (FAT, some shares) it is moved. */
function linkOrMove(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch (error) {
    if (errorCode(error) === 'EEXIST' || fs.existsSync(to)) throw alreadyExists(to);
    fs.renameSync(from, to);
  }
}

class Staging {
  readonly entries: Entry[] = [];
  /** The hidden folder in each folder that gets a file. */
  readonly hidden = new Map<string, string>();
  /** Folders made for the output, deepest first. */
  readonly made: string[] = [];

  /** Makes room for a file, and gives the path to write its draft to. */
  add(path: string): string {
    return onFile('write', path, () => {
      const place = fs.existsSync(path) ? fs.realpathSync(path) : resolve(path);
      const draft = join(this.hiddenIn(dirname(place)), `${this.entries.length}.part`);
      this.entries.push({ path, place, draft });
      return draft;
    });
  }

  private hiddenIn(folder: string): string {
    let hidden = this.hidden.get(folder);
    if (!hidden) {
      const missing = missingFolders(folder);
      this.made.unshift(...missing);
      // On Windows even a recursive call throws for the root of a drive.
      if (missing.length > 0) fs.mkdirSync(folder, { recursive: true });
      hidden = fs.mkdtempSync(join(folder, '.braid-'));
      this.hidden.set(folder, hidden);
    }
    return hidden;
  }

  commit(force: boolean): void {
    const undo: (() => void)[] = [];
    try {
      for (const { path, place, draft } of this.entries) {
        onFile('write', path, () => {
          if (force && fs.existsSync(place)) {
            const kept = join(dirname(draft), `old-${basename(draft)}`);
            fs.chmodSync(draft, fs.statSync(place).mode);
            linkOrMove(place, kept);
            undo.unshift(() => fs.renameSync(kept, place));
            fs.renameSync(draft, place);
          } else {
            linkOrMove(draft, place);
            undo.unshift(() => fs.rmSync(place));
          }
        });
      }
    } catch (error) {
      for (const step of undo) step();
      throw error;
    }
  }

  /** Removes the drafts, and any folder that was made for files that never came. */
  readonly clear = (): void => {
    for (const hidden of this.hidden.values()) removeIfPossible(hidden);
    for (const folder of this.made) {
      if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
  };
}

function writeDraft(draft: string, { path, data }: OutputFile): void {
  const parts = typeof data === 'string' || data instanceof Uint8Array ? [data] : data;
  onFile('write', path, () => {
    fs.writeFileSync(draft, '');
    for (const part of parts) fs.appendFileSync(draft, part);
  });
}

/** Writes all of the files or none. Missing folders are made. */
export function writeFiles(files: readonly OutputFile[], force = false): void {
  const paths = files.map(({ path }) => path);
  checkOutputs(paths, force);
  const staging = new Staging();
  const release = onInterrupt(staging.clear);
  try {
    for (const file of files) writeDraft(staging.add(file.path), file);
    staging.commit(force);
  } finally {
    staging.clear();
    release();
  }
}

/**
 * Like `writeFiles`, for output that takes long: `write` fills a draft for each path, and may `add` more paths in the same
 * folders. Even SIGKILL leaves none.
 */
export async function streamFiles<Result>(
  paths: readonly string[],
  force: boolean,
  write: (drafts: readonly string[], add: (path: string) => string) => Promise<Result>,
): Promise<Result> {
  checkOutputs(paths, force);
  const staging = new Staging();
  const releases = [onInterrupt(staging.clear)];
  try {
    const drafts = paths.map((path) => staging.add(path));
    for (const hidden of staging.hidden.values()) {
      releases.push(afterDeath('rm -rf "$1" || rm -rf "$1"; shift; rmdir "$@"', hidden, ...staging.made));
    }
    const result = await write(drafts, (path) => {
      checkOutputs([path], force);
      return staging.add(path);
    });
    staging.commit(force);
    return result;
  } catch (error) {
    throw fileError(error, 'write', paths[0]);
  } finally {
    staging.clear();
    for (const release of releases) release();
  }
}
