/** Names of numbered images, for reading and for writing. */
import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { extensionOf, IMAGE_INPUTS } from './extensions.ts';
import { onFile, unreadable } from './file-errors.ts';

/** What comes before and after the number in a file's name. */
interface Family {
  readonly prefix: string;
  readonly suffix: string;
}

export interface NumberedFiles {
  /** What the files have in common, to name the clip after. */
  readonly name: string;
  /** In the order of their numbers. */
  readonly paths: readonly string[];
  /** How many numbers between the first and the last have no file. */
  readonly gaps: number;
}

/** Reads a name like `frame%04d.png`. */
function parsePattern(path: string): (Family & { readonly digits: number }) | undefined {
  const match = /^(.*)%(0\d)?d(.*)$/s.exec(basename(path));
  return match ? { prefix: match[1], digits: Number(match[2] ?? 1), suffix: match[3] } : undefined;
}

export function isPattern(path: string): boolean {
  return parsePattern(path) !== undefined;
}

/** Splits a name at the last number before its extension. */
function familyOf(name: string): Family | undefined {
  const match = /^(.*?)\d+(\D*(?:\.\w+)?)$/s.exec(name);
  return match ? { prefix: match[1], suffix: match[2] } : undefined;
}

function namesIn(folder: string): string[] {
  return onFile('read', folder, () => readdirSync(folder));
}

function membersOf(folder: string, { prefix, suffix }: Family): NumberedFiles {
  const members = namesIn(folder)
    .filter((name) => name.startsWith(prefix) && name.endsWith(suffix))
    .map((name) => ({ name, digits: name.slice(prefix.length, name.length - suffix.length) }))
    .filter(({ digits }) => /^\d+$/.test(digits))
    .map(({ name, digits }) => ({ path: join(folder, name), number: Number(digits) }))
    .sort((a, b) => a.number - b.number);
  if (members.length === 0) throw unreadable(join(folder, `${prefix}%d${suffix}`), 'no numbered file matches it');
  return {
    name: prefix.replace(/[\s._(-]+$/, '') || basename(resolve(folder)),
    paths: members.map(({ path }) => path),
    gaps: members[members.length - 1].number - members[0].number + 1 - members.length,
  };
}

/** The files that match a pattern, or that are numbered like the file given. */
export function filesLike(path: string): NumberedFiles {
  const family = parsePattern(path) ?? familyOf(basename(path));
  if (!family) throw unreadable(path, 'its name has no number, so it is no part of a sequence');
  return membersOf(dirname(path), family);
}

/** The one run of numbered images in a folder. */
export function filesInFolder(folder: string): NumberedFiles {
  const images = namesIn(folder).filter((name) => !name.startsWith('.') && IMAGE_INPUTS.includes(extensionOf(name)));
  const families = new Map(
    images.flatMap((name) => familyOf(name) ?? []).map((family) => [`${family.prefix}%d${family.suffix}`, family]),
  );
  if (families.size === 0) throw unreadable(folder, 'it is a folder with no numbered images in it');
  if (families.size === 1) return membersOf(folder, [...families.values()][0]);
  const examples = [...families.keys()].slice(0, 2).join(' or ');
  throw unreadable(folder, `it holds several sequences. Name one with a pattern, such as ${examples}`);
}

/** Paths for frames, numbered from `first`: by the pattern in `path`, or else as `NAME-0001.png`. */
export function framePaths(path: string, first: number, count: number): string[] {
  const name = basename(path);
  const dot = name.lastIndexOf('.');
  const { prefix, digits, suffix } = parsePattern(path) ?? {
    prefix: `${name.slice(0, dot)}-`,
    digits: Math.max(4, String(first + count - 1).length),
    suffix: name.slice(dot),
  };
  return Array.from({ length: count }, (_, index) =>
    join(dirname(path), prefix + String(first + index).padStart(digits, '0') + suffix),
  );
}
