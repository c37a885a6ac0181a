import type { Picture, Playback, Shape } from '../../../src-core/signal/picture.ts';
import { CLIP_OUTPUTS, extensionOf, IMAGE_OUTPUTS, isImageOutput } from '../extensions.ts';
import { STANDARD_STREAM } from '../file-errors.ts';
import { framePaths } from '../numbering.ts';
import { DEFAULT_PLAYBACK } from '../readers.ts';
import type { Warn } from '../source.ts';
import { checkStandardOutput } from '../standard-streams.ts';
import { checkOutputs } from './output.ts';
import { checkImageOutput, formatOf, writeImage, type WriteOptions } from './image.ts';

/** An image, or a run of a clip's frames. */
export interface Pictures {
  readonly shape: Shape;
  /** Clips only. */
  readonly playback?: Playback;
  /** Not touched until the output is known to be writable. */
  readonly frames: Iterable<Picture> | AsyncIterable<Picture>;
  /** Absent if it is not known until they end. There must be at least one. */
  readonly count?: number;
  /** The place of the first frame in the whole clip, counting from 0. */
  readonly first: number;
}

/** Refuses, before the work is done, a path that `writePictures` would refuse for an image or for a clip. */
export function checkPicturesOutput(path: string, force = false): void {
  if (path === STANDARD_STREAM) return checkStandardOutput();
  const mayBeNumbered = isImageOutput(formatOf(path, [...IMAGE_OUTPUTS, ...CLIP_OUTPUTS]));
  checkOutputs([path, ...(mayBeNumbered ? framePaths(path, 1, 1) : [])], force);
}

/** Whether a clip goes to this path as it is. Each frame is then done with before the next is taken. */
export function isUncompressedClip(path: string): boolean {
  return path === STANDARD_STREAM || ['y4m', 'yuv'].includes(extensionOf(path));
}

/** Writes an image or a clip in any format, whether that is meant for images or for clips. Gives the paths written. */
export async function writePictures(
  path: string,
  pictures: Pictures,
  options: WriteOptions,
  warn: Warn,
): Promise<string[]> {
  const { shape, playback, frames, count, first } = pictures;
  const piped = playback ? 'y4m' : 'png';
  const format = path === STANDARD_STREAM ? piped : formatOf(path, [...IMAGE_OUTPUTS, ...CLIP_OUTPUTS]);
  if (format === 'pgm' && shape.colour !== 'grey') warn('PGM holds no colour, so only the luma is written.');
  if (!playback && isImageOutput(format)) {
    checkImageOutput(path, options.force);
    for await (const picture of frames) await writeImage(path, picture, options);
    return [path];
  }
  const { writeClip } = await import('./clip.ts');
  const clipFormat = { ...shape, playback: playback ?? { ...DEFAULT_PLAYBACK, range: 'full' as const } };
  return writeClip(path, { format: clipFormat, frames, count, first }, options, warn);
}
