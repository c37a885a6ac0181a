/** The library's way in to the encoder: pictures in, the bytes of files out. */
import { encoderFor } from '../channel/design/encoder.ts';
import type { Encoding } from '../channel/design/results.ts';
import { needsLength, parseEncodeOptions, type EncodeOptions } from '../channel/design/settings.ts';
import { addFrames, subjectOf } from '../channel/design/source.ts';
import { IN_MEMORY } from '../codec/encode/storage.ts';
import type { ProgressListener } from '../codec/results.ts';
import { checkPicture } from '../signal/check.ts';
import type { ClipFormat, Picture } from '../signal/picture.ts';

/** Encodes an image into one description for each channel. Every bound is checked on the decoded 8-bit output. */
export function encodePicture(picture: Picture, options: EncodeOptions, onProgress?: ProgressListener): Encoding {
  const settings = parseEncodeOptions(options);
  checkPicture(picture);
  const { width, height, colour } = picture;
  const encoder = encoderFor({ width, height, colour, frames: 1 }, settings, IN_MEMORY, onProgress);
  encoder.add([picture]);
  return encoder.finish();
}

/**
 * Encodes a clip a group of frames at a time, so that only one group is ever in memory. Every bound holds in every
 * group. A frame's samples must stay unchanged until its group is done. A budget in bytes and the outage model need the
 * clip's length: give the frames as an array, or their number in the format.
 */
export async function encodeClip(
  format: ClipFormat & { readonly frames?: number },
  frames: Iterable<Picture> | AsyncIterable<Picture>,
  options: EncodeOptions,
  onProgress?: ProgressListener,
): Promise<Encoding> {
  const settings = parseEncodeOptions(options);
  const length = Array.isArray(frames) ? frames.length : format.frames;
  const subject = subjectOf(format, needsLength(settings) ? length : undefined);
  const encoder = encoderFor(subject, settings, IN_MEMORY, onProgress);
  await addFrames(encoder, subject, frames);
  return encoder.finish();
}
