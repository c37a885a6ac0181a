/** Feeding an image or a clip to an encoder. */
import { BraidError } from '../../errors.ts';
import { checkPicture } from '../../signal/check.ts';
import type { Picture } from '../../signal/picture.ts';
import type { Subject } from './budget.ts';
import type { Encoding } from './results.ts';

/** Takes groups of frames one by one, keeps only their coded bytes, and at the end makes the files. */
export interface GroupEncoder {
  readonly groupLength: number;
  add(frames: readonly Picture[]): void;
  finish(): Encoding;
}

export async function encodeFrames(
  encoder: GroupEncoder,
  { width, height, colour, frames: length }: Subject,
  frames: Iterable<Picture> | AsyncIterable<Picture>,
): Promise<Encoding> {
  const group: Picture[] = [];
  let count = 0;
  for await (const frame of frames) {
    checkPicture(frame);
    if (++count > (length ?? Infinity))
      throw new BraidError('input', `The clip has more than the ${length} frames that were stated.`);
    if (frame.width !== width || frame.height !== height || frame.colour !== colour) {
      throw new BraidError(
        'input',
        `Frame ${count} is ${frame.width}×${frame.height} ${frame.colour}, but the clip is ${width}×${height} ${colour}.`,
      );
    }
    if (group.push(frame) === encoder.groupLength) encoder.add(group.splice(0));
  }
  if (count === 0) throw new BraidError('input', 'The clip has no frames.');
  if (group.length > 0) encoder.add(group);
  return encoder.finish();
}
