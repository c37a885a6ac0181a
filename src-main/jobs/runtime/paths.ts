/** Turns the window's handles into paths on the way into a job, and paths back into handles on the way out. */
import { basename, join, sep } from 'node:path';
import { BraidError } from '../../../src-core/errors.ts';
import { plainName } from './names.ts';
import type { PathFields } from './entry.ts';
import type { Order } from './messages.ts';

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}

function replaceAt(value: unknown, keys: readonly string[], replace: (text: string) => string): unknown {
  if (Array.isArray(value)) return value.map((item) => replaceAt(item, keys, replace));
  if (keys.length === 0) return typeof value === 'string' ? replace(value) : value;
  const [key, ...rest] = keys;
  return isRecord(value) && key in value ? { ...value, [key]: replaceAt(value[key], rest, replace) } : value;
}

function asksForNeighbours(value: unknown): boolean {
  return isRecord(value) && (value.sequence === true || Object.values(value).some(asksForNeighbours));
}

/** Refuses a request that would read anything but its handles, or write outside its folder. */
export function withPaths({ request, paths, folder }: Order, { reads = [], writes = [] }: PathFields): unknown {
  if (asksForNeighbours(request)) throw new BraidError('input', 'Open all the frames of a sequence together.');
  const read = (handle: string): string => {
    if (!Object.hasOwn(paths, handle)) throw new BraidError('input', 'That file is no longer open. Open it again.');
    return paths[handle];
  };
  const write = (name: string): string => (name === '.' ? folder.path : join(folder.path, plainName(name)));
  const readable = reads.reduce((value, field) => replaceAt(value, field.split('.'), read), request);
  return writes.reduce((value, field) => replaceAt(value, field.split('.'), write), readable);
}

/** A text that is a path becomes its handle. Within a sentence, a path shrinks to the file's name. */
export function withoutPaths({ paths, folder }: Order, text: string): string {
  if (!text.includes(sep)) return text;
  const handle = Object.keys(paths).find((known) => paths[known] === text);
  if (handle) return handle;
  if (text === folder.path) return folder.handle;
  if (text === join(folder.path, basename(text))) return `${folder.handle}/${basename(text)}`;
  return Object.values(paths).reduce(
    (shorter, path) => shorter.replaceAll(path, () => basename(path)),
    text.replaceAll(folder.path + sep, ''),
  );
}
