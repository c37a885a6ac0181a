/** The files that arguments stand for. Windows' shells leave wildcards to the program. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { BraidError } from '../../src-core/errors.ts';
import { extensionOf } from '../media/extensions.ts';
import { onFile, STANDARD_STREAM, unreadable } from '../media/file-errors.ts';
import { byName } from '../jobs/runtime/names.ts';

const WILDCARD = /[*?]/;
const FROM_CAMERA = /^(IMG|_MG|_?DSC[FN]?|PXL|DJI|GOPR)_?\d{4}/i;

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** As in a shell, a wildcard passes over hidden files, such as the `._` ones that macOS leaves on other disks. */
function entriesLike(folder: string, pattern: string): string[] {
  const source = pattern
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const matcher = new RegExp(
    `^${pattern.startsWith('.') ? '' : '(?!\\.)'}${source}$`,
    process.platform === 'win32' ? 'isu' : 'su',
  );
  const names = onFile('read', folder, () => readdirSync(folder)).filter((name) => matcher.test(name));
  return names.sort(byName).map((name) => join(folder, name));
}

/** A name that exists is never taken for a pattern. */
function matchesOf(path: string): string[] {
  if (existsSync(path)) return [path];
  if (!WILDCARD.test(path) || dirname(path) === path) return [];
  return matchesOf(dirname(path))
    .filter(isFolder)
    .flatMap((folder) => entriesLike(folder, basename(path)));
}

/** A pattern that matches nothing stays, to fail as a file that does not exist. */
export function expandWildcards(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const matches = WILDCARD.test(path) ? matchesOf(path) : [];
    return matches.length > 0 ? matches : [path];
  });
}

/** A folder is read as the frames of a clip, which is right for a time lapse and wrong for a day's photographs. */
export function noteOnFolder(path: string): string | undefined {
  if (!isFolder(path) || !entriesLike(path, '*').some((file) => FROM_CAMERA.test(basename(file)))) return undefined;
  return `The photographs in ${path} are taken for the frames of one clip. To encode each by itself, give ${join(path, '*')}`;
}

/** With wildcards expanded, and each folder replaced by the `.braid` files in it. */
export function descriptionPaths(paths: readonly string[]): string[] {
  return expandWildcards(paths).flatMap((path) => {
    if (path === STANDARD_STREAM || !isFolder(path)) return [path];
    const files = entriesLike(path, '*').filter((file) => extensionOf(file) === 'braid');
    if (files.length === 0) throw unreadable(path, 'it is a folder with no .braid file in it');
    return files;
  });
}

/** A folder often holds several encodes. To an error about that, this adds how to name one. */
export function withNamesOfEncodes(error: unknown, files: readonly string[]): unknown {
  const patterns = [...new Set(files.map((file) => file.replace(/\dof\d\.braid$/, '*.braid')))];
  const isMixed = error instanceof BraidError && error.code === 'mismatch';
  if (!isMixed || patterns.length < 2 || patterns.length === files.length) return error;
  return new BraidError('mismatch', `${error.message} Name one, such as ${patterns[0]} or ${patterns[1]}.`);
}
