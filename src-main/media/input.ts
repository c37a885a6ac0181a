import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { onFile, unreadable } from './file-errors.ts';
import { locationOf } from './standard-streams.ts';

/** Enough for any header that Braid parses itself. */
const HEAD_BYTES = 1 << 16;

/** A file that exists and is not empty. */
export interface InputFile {
  readonly path: string;
  /** In bytes. */
  readonly size: number;
  /** Its first bytes. */
  readonly head: Buffer;
}

/** Pipes and devices are refused, since reading one may never end. */
function sizeOf(path: string): number {
  const stats = statSync(locationOf(path));
  if (!stats.isFile()) throw unreadable(path, stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  return stats.size;
}

export function readInput(path: string): Buffer {
  return onFile('read', path, () => (sizeOf(path) > 0 ? readFileSync(locationOf(path)) : Buffer.alloc(0)));
}

export function inspectInput(path: string): InputFile {
  return onFile('read', path, () => {
    const size = sizeOf(path);
    if (size === 0) throw unreadable(path, 'it is empty');
    const head = Buffer.alloc(Math.min(size, HEAD_BYTES));
    const descriptor = openSync(locationOf(path), 'r');
    try {
      return { path, size, head: head.subarray(0, readSync(descriptor, head)) };
    } finally {
      closeSync(descriptor);
    }
  });
}
