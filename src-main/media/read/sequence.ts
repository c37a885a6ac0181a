import type { ClipFormat, Picture } from '../../../src-core/signal/picture.ts';
import { unreadable } from '../file-errors.ts';
import type { NumberedFiles } from '../numbering.ts';
import type { Range } from '../levels.ts';
import { checkRangeApplies, commonRange, readLevelled } from './deep.ts';
import { openFile } from './open-file.ts';
import { greyToRgb } from '../pixels.ts';
import { DEFAULT_PLAYBACK, type ClipReader, type ImageReader } from '../readers.ts';
import type { Warn } from '../source.ts';
import { RGB_CLIP_COLOURS, toYcbcr } from '../ycbcr.ts';

/** How many frames, spread over a sequence of deep images, are read to choose its range. */
const FRAMES_FOR_RANGE = 8;

/** Numbered images as a clip: grey if all of them are, and otherwise in 4:2:0. */
export async function openSequence(
  { paths, gaps }: NumberedFiles,
  given: Range | undefined,
  warn: Warn,
): Promise<ClipReader> {
  async function openFrame(path: string): Promise<ImageReader> {
    const reader = await openFile(path, {}, warn);
    if (reader.kind === 'clip') throw unreadable(path, 'it is a clip, and a sequence takes only images');
    return reader;
  }
  const first = await openFrame(paths[0]);
  const { width, height } = first.shape;
  let grey = true;
  for (let i = 0; grey && i < paths.length; i++) grey = (await openFrame(paths[i])).shape.colour === 'grey';
  checkRangeApplies(paths[0], first, given);
  const every = Math.ceil(paths.length / FRAMES_FOR_RANGE);
  const sampled = first.deep && !given ? paths.filter((_, index) => index % every === 0) : [];
  const range = given ?? (await commonRange('The sequence', await Promise.all(sampled.map(openFrame)), warn));
  if (gaps > 0) warn(`The sequence skips ${gaps} of its numbers. The frames that are there follow one another.`);

  async function* read(start: number): AsyncGenerator<Picture> {
    for (const path of paths.slice(start)) {
      const frame = await openFrame(path);
      if (frame.shape.width !== width || frame.shape.height !== height) {
        throw unreadable(
          path,
          `it is ${frame.shape.width}×${frame.shape.height}, but the first frame is ${width}×${height}`,
        );
      }
      const picture = await readLevelled(path, frame, range, warn);
      yield grey ? picture : toYcbcr(greyToRgb(picture));
    }
  }
  const shape: ClipFormat = grey
    ? { width, height, colour: 'grey', playback: { ...DEFAULT_PLAYBACK, range: 'full' } }
    : { width, height, colour: 'ycbcr420', playback: { ...DEFAULT_PLAYBACK, ...RGB_CLIP_COLOURS } };
  return { kind: 'clip', label: `${first.label} sequence`, shape, frames: paths.length, estimated: false, read };
}
