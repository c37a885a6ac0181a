import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { fileError, onFile, STANDARD_STREAM, unreadable } from './file-errors.ts';
import { locationOf, peekStandardInput, streamStandardInput } from './standard-streams.ts';

/** Enough for any header that Braid parses itself. */
const HEAD_BYTES = 1 << 16;
/** Enough to tell a format, and little enough not to keep a live stream waiting. */
const STREAM_HEAD_BYTES = 4096;

/** A file that exists and is not empty. */
export interface InputFile {
  readonly path: string;
  /** In bytes. It is Infinity for standard input that is read as it comes, once and in order. */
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

/** A file's first bytes, up to `length`. */
export function readStart({ path, size }: Omit<InputFile, 'head'>, length: number): Buffer {
  return onFile('read', path, () => {
    const start = Buffer.alloc(Math.min(size, length));
    const descriptor = openSync(locationOf(path), 'r');
    try {
      return start.subarray(0, readSync(descriptor, start));
    } finally {
      closeSync(descriptor);
    }
  });
}

export function inspectInput(path: string): InputFile {
  const size = onFile('read', path, () => sizeOf(path));
  if (size === 0) throw unreadable(path, 'it is empty');
  return { path, size, head: readStart({ path, size }, HEAD_BYTES) };
}

export function inspectStream(): InputFile {
  const head = peekStandardInput(STREAM_HEAD_BYTES);
  if (head.length === 0) throw unreadable(STANDARD_STREAM, 'it is empty');
  return { path: STANDARD_STREAM, size: Infinity, head };
}

/** Gives the bytes at a position, in memory of their own: fewer than asked for at the end. */
export type ReadAt = (position: number, length: number) => Promise<Buffer>;

/** The positions must not go back. It waits without holding up the event loop, which a live sender needs. */
function streamReader(chunks: AsyncIterator<Buffer>): ReadAt {
  const held: Buffer[] = [];
  let [start, end] = [0, 0];
  return async (position, length) => {
    for (;;) {
      while (held.length > 0 && start + held[0].length <= position) start += held.splice(0, 1)[0].length;
      const next = end < position + length ? await chunks.next() : undefined;
      if (!next || next.done) break;
      held.push(next.value);
      end += next.value.length;
    }
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, end - position)));
    held.reduce((filled, chunk, index) => filled + chunk.copy(bytes, filled, index === 0 ? position - start : 0), 0);
    return bytes;
  };
}

/** Keeps the file open for as long as the items that `read` makes of it are being taken. */
export async function* withReader<Item>(
  { path, size }: InputFile,
  read: (readAt: ReadAt) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const chunks = size === Infinity ? streamStandardInput() : undefined;
  let file: FileHandle | undefined;
  try {
    if (chunks) return yield* read(streamReader(chunks));
    const handle = (file = await open(locationOf(path)));
    yield* read(async (position, length) => {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafeSlow(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
    });
  } catch (error) {
    throw fileError(error, 'read', path);
  } finally {
    await chunks?.return(undefined);
    await file?.close();
  }
}
