import { BraidError } from '../../errors.ts';
import { isPlayable } from '../../format/header.ts';
import { checkPicture, checkShape } from '../../signal/check.ts';
import type { ClipFormat, Picture } from '../../signal/picture.ts';
import { Encoder } from './encoder.ts';
import type { Encoding, ProgressListener } from '../results.ts';
import { planEncode } from './plan.ts';
import { parseEncodeOptions, type EncodeOptions } from '../settings.ts';

/** Encodes an image into one description for each channel. Every bound is checked on the decoded 8-bit output. */
export function encodePicture(picture: Picture, options: EncodeOptions, onProgress?: ProgressListener): Encoding {
  const settings = parseEncodeOptions(options);
  checkPicture(picture);
  const encoder = new Encoder(planEncode(picture, undefined, settings), onProgress);
  encoder.add([picture]);
  return encoder.finish();
}

/**
 * Encodes a clip a group of frames at a time, so that only one group is ever in memory. Every bound holds in every
 * group. A frame's samples must stay unchanged until its group is done.
 */
export async function encodeClip(
  format: ClipFormat,
  frames: Iterable<Picture> | AsyncIterable<Picture>,
  options: EncodeOptions,
  onProgress?: ProgressListener,
): Promise<Encoding> {
  const settings = parseEncodeOptions(options);
  checkShape(format);
  if (!format.playback?.frameRate || !format.playback.pixelAspect || !isPlayable(format.playback)) {
    throw new BraidError('input', "The clip's frame rate, pixel aspect, rotation or colour description is not valid.");
  }
  const plan = planEncode(format, format.playback, settings);
  const encoder = new Encoder(plan, onProgress);
  const group: Picture[] = [];
  let count = 0;
  for await (const frame of frames) {
    checkPicture(frame);
    count++;
    if (frame.width !== format.width || frame.height !== format.height || frame.colour !== format.colour) {
      throw new BraidError(
        'input',
        `Frame ${count} is ${frame.width}×${frame.height} ${frame.colour}, but the clip is ${format.width}×${format.height} ${format.colour}.`,
      );
    }
    if (group.push(frame) === plan.common.group) encoder.add(group.splice(0));
  }
  if (count === 0) throw new BraidError('input', 'The clip has no frames.');
  if (group.length > 0) encoder.add(group);
  return encoder.finish();
}
