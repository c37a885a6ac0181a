import { closeSync, existsSync, mkdtempSync, openSync, readSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { removeIfPossible } from '../cleanup.ts';
import { onFile } from '../file-errors.ts';

function nearestFolder(path: string): string {
  const folder = dirname(path);
  return existsSync(folder) || folder === path ? folder : nearestFolder(folder);
}

/**
 * Holds bytes on the disk of the file that they are meant for, since the system's temporary folder may be memory. It has
 * no name there, so nothing stays behind however the process ends.
 */
export class Spool {
  private readonly descriptor: number;
  private readonly folder: string;
  private length = 0;

  constructor(private readonly path: string) {
    const folder = onFile('write', path, () => mkdtempSync(join(nearestFolder(resolve(path)), '.braid-')));
    this.folder = folder;
    try {
      this.descriptor = onFile('write', path, () => openSync(join(folder, 'spool'), 'a+'));
    } finally {
      removeIfPossible(folder);
    }
  }

  /** Gives a function that reads the bytes back. */
  putBy(bytes: Uint8Array): () => Uint8Array {
    onFile('write', this.path, () => writeFileSync(this.descriptor, bytes));
    this.length += bytes.length;
    return this.readerOf(this.length - bytes.length, bytes.length);
  }

  close(): void {
    closeSync(this.descriptor);
    // Older Windows keeps an open file's name.
    removeIfPossible(this.folder);
  }

  private readerOf(start: number, length: number): () => Uint8Array {
    return () =>
      onFile('write', this.path, () => {
        const bytes = new Uint8Array(length);
        if (readSync(this.descriptor, bytes, 0, length, start) < length)
          throw new Error('its temporary file was cut short');
        return bytes;
      });
  }
}
