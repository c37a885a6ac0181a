import { concatenate } from '../../format/bytes.ts';

export interface FileInMaking<File> {
  append(bytes: Uint8Array): void;
  close(): File;
}

/**
 * Where an encoder puts its bytes. A file's header and checksums depend on all of the encode, so each payload is put by
 * as it is made, and the files are written in one pass at the end.
 */
export interface Storage<File extends { readonly length: number }> {
  /** Gives a function that reads the bytes back. */
  putBy(bytes: Uint8Array): () => Uint8Array;
  /** Of a description, counting from 0. */
  open(index: number): FileInMaking<File>;
}

export const IN_MEMORY: Storage<Uint8Array> = {
  putBy: (bytes) => () => bytes,
  open() {
    const parts: Uint8Array[] = [];
    return { append: (bytes) => void parts.push(bytes), close: () => concatenate(parts) };
  },
};
