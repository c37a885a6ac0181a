/** Writes images. The extension picks the format; standard output gets PNG. */
import { BraidError } from '../../../src-core/errors.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { extensionOf, IMAGE_OUTPUTS, type ImageOutput } from '../extensions.ts';
import { STANDARD_STREAM } from '../file-errors.ts';
import { checkStandardOutput, writeStandardOutput } from '../standard-streams.ts';
import { checkOutputs, writeFiles } from './output.ts';
import { greyToRgb, toGrey } from '../pixels.ts';
import { encodePnm } from '../formats/pnm.ts';

export interface WriteOptions {
  /** Whether to replace existing files. */
  readonly force?: boolean;
  /** From 1 to 100, for the lossy formats. */
  readonly quality?: number;
}

/** The one of `formats` that a path's extension names. */
export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((known) => known === extensionOf(path));
  if (format) return format;
  const choices = formats.map((known) => `.${known}`).join(', ');
  throw new BraidError('output', `Cannot tell what format to write ${path} in. End its name with one of ${choices}.`);
}

/** A grey or RGB picture as the parts of a file. PGM takes a colour picture's luma. */
export async function encodeImage(picture: Picture, format: ImageOutput, quality?: number): Promise<Uint8Array[]> {
  if (format === 'pgm') return encodePnm(toGrey(picture));
  if (format === 'ppm') return encodePnm(greyToRgb(picture));
  if (format === 'pnm') return encodePnm(picture);
  const { encodeWithSharp } = await import('../formats/sharp-image.ts');
  return [await encodeWithSharp(picture, format === 'jpg' ? 'jpeg' : format === 'tif' ? 'tiff' : format, quality)];
}

/** Refuses, before the work is done, a path that `writeImage` would refuse. */
export function checkImageOutput(path: string, force = false): void {
  if (path === STANDARD_STREAM) return checkStandardOutput();
  formatOf(path, IMAGE_OUTPUTS);
  checkOutputs([path], force);
}

export async function writeImage(path: string, picture: Picture, { force, quality }: WriteOptions = {}): Promise<void> {
  if (path === STANDARD_STREAM) return writeStandardOutput(await encodeImage(picture, 'png'));
  writeFiles([{ path, data: await encodeImage(picture, formatOf(path, IMAGE_OUTPUTS), quality) }], force);
}
