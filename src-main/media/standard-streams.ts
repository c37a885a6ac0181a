/** `-` in place of a path: standard input or standard output. */
import { appendFileSync, mkdtempSync, readSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { BraidError } from '../../src-core/errors.ts';
import { afterDeath, removeIfPossible } from './cleanup.ts';
import { errorCode, onFile, STANDARD_STREAM, unreadable } from './file-errors.ts';

const CHUNK_BYTES = 1 << 20;
const RETRY_MS = 5;

/** Bytes that `peekStandardInput` has seen, and that are still to be taken. */
let ahead: Buffer = Buffer.alloc(0);
let spooled: string | undefined;

function readSome(buffer: Buffer, at: number): number {
  for (;;) {
    try {
      return readSync(0, buffer, at, buffer.length - at, null);
    } catch (error) {
      // Windows tells of a pipe's end by an error, and a parent may hand over a pipe that does not block.
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** The next bytes of standard input: fewer than asked for only at its end. */
function takeStandardInput(length: number): Buffer {
  if (isatty(0)) throw unreadable(STANDARD_STREAM, 'it is a terminal. Pipe a file into it');
  const buffer = Buffer.allocUnsafeSlow(length);
  let filled = ahead.copy(buffer);
  ahead = ahead.subarray(filled);
  onFile('read', STANDARD_STREAM, () => {
    for (let count = 1; count > 0 && filled < length; filled += count) count = readSome(buffer, filled);
  });
  return buffer.subarray(0, filled);
}

/** The same, but they will come again. */
export function peekStandardInput(length: number): Buffer {
  const bytes = takeStandardInput(length);
  ahead = Buffer.concat([bytes, ahead]);
  return bytes;
}

/** The rest of standard input, as it comes. */
export async function* streamStandardInput(): AsyncGenerator<Buffer> {
  yield takeStandardInput(ahead.length);
  yield* process.stdin;
}

/** A private folder that goes when this process does. */
export function temporaryFolder(): string {
  const folder = onFile('write', tmpdir(), () => mkdtempSync(join(tmpdir(), 'braid-stream-')));
  const release = afterDeath('rm -rf "$1"', folder);
  process.on('exit', () => {
    removeIfPossible(folder);
    release();
  });
  return folder;
}

/** Where a path's bytes are. Standard input is copied to a temporary file, since most readers must seek. */
export function locationOf(path: string): string {
  if (path !== STANDARD_STREAM) return path;
  if (spooled) return spooled;
  const copy = join(temporaryFolder(), 'input');
  for (;;) {
    const chunk = takeStandardInput(CHUNK_BYTES);
    onFile('write', copy, () => appendFileSync(copy, chunk));
    if (chunk.length < CHUNK_BYTES) return (spooled = copy);
  }
}

export function checkStandardOutput(): void {
  if (!isatty(1)) return;
  throw new BraidError('output', 'Standard output is a terminal. Pipe it to a program or a file.');
}

/** Writes parts as they come. A reader such as `head` may leave early, and then the rest are never made. */
export async function writeStandardOutput(parts: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
  checkStandardOutput();
  for await (const part of parts) {
    const error = await new Promise((settle) => process.stdout.write(part, settle));
    if (error) return;
  }
}
