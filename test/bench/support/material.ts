/** The images and clips that were named on a benchmark's command line, to be measured in place of the standard ones. */
import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CLIP_INPUTS, extensionOf, IMAGE_INPUTS } from '../../../src-main/media/extensions.ts';

const given = process.argv.slice(2);

/** The files directly in a folder, by name, without the hidden ones. A file stands for itself. */
function filesAt(path: string) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => !name.startsWith('.'))
    .sort()
    .map((name) => join(path, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

function givenFiles(kind: string, extensions: readonly string[]) {
  if (given.length === 0) return undefined;
  const paths = given.flatMap(filesAt).filter((path) => extensions.includes(extensionOf(path)));
  if (paths.length === 0) console.warn(`Skipping what needs ${kind}: there are none in ${given.join(', ')}.`);
  return paths.map((path) => ({ name: basename(path), path }));
}

/** Each gives `undefined` when nothing was named, and an empty list, with a word, when what was named has none. */
export const givenImages = () => givenFiles('images', IMAGE_INPUTS);
/** Raw video is left out, since it does not state its size. */
export const givenClips = () =>
  givenFiles(
    'clips',
    CLIP_INPUTS.filter((extension) => extension !== 'yuv'),
  );
