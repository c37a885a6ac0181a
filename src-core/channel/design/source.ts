/** Feeding an image or a clip to an encoder. */
import type { StoredDescription } from '../../codec/encode/encoder.ts';
import { BraidError } from '../../errors.ts';
import { isPlayable } from '../../format/header.ts';
import { checkSize } from '../../limits.ts';
import { checkPicture, checkShape } from '../../signal/check.ts';
import type { ClipFormat, Picture } from '../../signal/picture.ts';
import type { Subject } from './budget.ts';
import type { Encoding } from './results.ts';

/** An `Encoding` whose files are as its storage has them. */
export type StoredEncoding<File> = Omit<Encoding, 'descriptions'> & {
  readonly descriptions: readonly StoredDescription<File>[];
};

/** Takes groups of frames one by one, puts their coded bytes by, and at the end makes the files. */
export interface GroupEncoder<File = Uint8Array> {
  readonly groupLength: number;
  add(frames: readonly Picture[]): void;
  finish(): StoredEncoding<File>;
}

/** Refuses the clip's frame `number`, counting from 1, if it is not a picture of the clip's shape. */
export function checkFrame(frame: Picture, number: number, { width, height, colour, frames }: Subject): void {
  checkPicture(frame);
  if (number > (frames ?? Infinity))
    throw new BraidError('input', `The clip has more than the ${frames} frames that were stated.`);
  if (frame.width !== width || frame.height !== height || frame.colour !== colour) {
    throw new BraidError(
      'input',
      `Frame ${number} is ${frame.width}×${frame.height} ${frame.colour}, but the clip is ${width}×${height} ${colour}.`,
    );
  }
}

/** A clip as its format states it, checked. Its `length` is given only where the settings need it. */
export function subjectOf(format: ClipFormat, length: number | undefined): Subject & ClipFormat {
  checkShape(format);
  const { width, height, colour, playback } = format;
  if (!playback?.frameRate || !playback.pixelAspect || !isPlayable(playback)) {
    throw new BraidError('input', "The clip's frame rate, pixel aspect, rotation or colour description is not valid.");
  }
  if (length) checkSize(width, height, length);
  return { width, height, colour, playback, frames: length };
}

/** Groups of so many frames, and a shorter one at the end. */
export async function* groupsOf(
  frames: Iterable<Picture> | AsyncIterable<Picture>,
  length: number,
): AsyncGenerator<Picture[]> {
  const group: Picture[] = [];
  let count = 0;
  for await (const frame of frames) {
    count++;
    if (group.push(frame) === length) yield group.splice(0);
  }
  if (count === 0) throw new BraidError('input', 'The clip has no frames.');
  if (group.length > 0) yield group;
}

export async function addFrames(
  encoder: GroupEncoder<unknown>,
  subject: Subject,
  frames: Iterable<Picture> | AsyncIterable<Picture>,
): Promise<void> {
  let count = 0;
  for await (const group of groupsOf(frames, encoder.groupLength)) {
    for (const frame of group) checkFrame(frame, ++count, subject);
    encoder.add(group);
  }
}
