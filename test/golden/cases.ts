/** Reads the golden encodes. README.md describes their folders. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openSource } from '../../src-main/media/read/open.ts';

const GOLDEN = fileURLToPath(new URL('.', import.meta.url));

async function picturesIn(path: string) {
  const source = await openSource(path, {}, () => undefined);
  const pictures = [];
  for await (const picture of source.frames()) pictures.push(picture);
  return { ...source.info, pictures };
}

export function goldenCase(name: string) {
  const folder = join(GOLDEN, name);
  const paths = (pattern: RegExp) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .sort()
      .map((file) => join(folder, file));
  const files = paths(/\.braid$/);
  return {
    name,
    folder,
    files,
    descriptions: files.map((file) => readFileSync(file)),
    readJson: (file: string) => JSON.parse(readFileSync(join(folder, file), 'utf8')),
    /** Gives nothing where the case has no such file. */
    readPictures: async (stem: 'central' | 'source') => paths(new RegExp(`^${stem}\\.`)).map(picturesIn)[0],
  };
}

/** Those of version 1. */
export const goldenCases = () =>
  readdirSync(GOLDEN, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() && entry.name !== 'version-2' ? goldenCase(entry.name) : [],
  );

export const samplesOf = (pictures) => Buffer.concat([...pictures].map(({ samples }) => samples));

export const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
