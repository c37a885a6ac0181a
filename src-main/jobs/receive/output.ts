/** Writes what a receiver plays: an image again whenever it improves, and a clip as it comes. */
import { existsSync } from 'node:fs';
import { format as formatPath, parse } from 'node:path';
import type { Played } from '../../../src-core/channel/live/playout.ts';
import { shapeInWords, type Picture } from '../../../src-core/signal/picture.ts';
import { STANDARD_STREAM } from '../../media/file-errors.ts';
import type { Warn } from '../../media/source.ts';
import type { WriteOptions } from '../../media/write/image.ts';
import { writePictures } from '../../media/write/pictures.ts';

const formatOf = ({ width, height, colour, playback }: Played): string =>
  JSON.stringify([width, height, colour, playback]);

/** `photo.png`, then `photo-2.png` and so on, passing over names that are taken. */
function furtherName(path: string, used: readonly string[]): string {
  const { dir, name, ext } = parse(path);
  for (let number = 2; ; number++) {
    const further = formatPath({ dir, name: `${name}-${number}`, ext });
    if (!used.includes(further) && !existsSync(further)) return further;
  }
}

/**
 * Gives the paths written. Another image, or a clip of another shape, gets a file of its own. A pipe takes one kind.
 */
export async function writePlayed(
  output: string,
  played: AsyncIterable<Played>,
  options: WriteOptions,
  warn: Warn,
): Promise<string[]> {
  const items = played[Symbol.asyncIterator]();
  const [names, written]: string[][] = [[], []];
  const isPiped = output === STANDARD_STREAM;
  let next = await items.next();

  /** Until a clip of another shape comes. It goes on through a sender's restart. */
  async function* framesLike(first: Played): AsyncGenerator<Picture> {
    for (; !next.done && formatOf(next.value) === formatOf(first); next = await items.next())
      yield* next.value.pictures;
  }

  async function writeImage(path: string, first: Played): Promise<string[]> {
    let [files, latest]: [string[], Played] = [[], first];
    const write = (force?: boolean): Promise<string[]> =>
      writePictures(path, { shape: latest, frames: latest.pictures, first: 0, count: 1 }, { ...options, force }, warn);
    for (; !next.done && next.value.id === first.id && !next.value.playback; next = await items.next()) {
      latest = next.value;
      // A pipe cannot be written again, so it waits for the whole image, or for all that will come.
      if (!isPiped || latest.state === 'whole') files = await write(options.force || files.length > 0);
    }
    return files.length > 0 ? files : write();
  }

  try {
    for (let kind: Played | undefined; !next.done;) {
      const first = next.value;
      if (isPiped && kind && (kind.playback || first.playback)) {
        if (!kind.playback || formatOf(kind) !== formatOf(first))
          warn(`The stream has changed to ${shapeInWords(first)}, which the pipe cannot take.`);
        break;
      }
      kind = first;
      const path = isPiped || names.length === 0 ? output : furtherName(output, names);
      if (path !== output) warn(`Another ${first.playback ? 'clip' : 'image'} is coming. It goes to ${path}.`);
      names.push(path);
      const clip = { shape: first, playback: first.playback, frames: framesLike(first), first: 0, count: undefined };
      written.push(...(await (first.playback ? writePictures(path, clip, options, warn) : writeImage(path, first))));
    }
  } finally {
    await items.return?.();
  }
  return written;
}
