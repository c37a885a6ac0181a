/** The pictures that the descriptions were made from, and the checks that they are. */
import type { SideReconstruction } from '../../codec/fusion/side.ts';
import { BraidError } from '../../errors.ts';
import type { Header } from '../../format/description.ts';
import { checkPicture } from '../../signal/check.ts';
import { shapeInWords, type Picture, type Shape } from '../../signal/picture.ts';
import { psnrOf } from '../../signal/psnr.ts';

/** An image; or a clip, as a function that gives its frames from the first that was encoded, each time it is called. */
export type Original = Picture | (() => Iterable<Picture> | AsyncIterable<Picture>);

/**
 * How far a side reconstruction's error may lie from the stored figure, relative to it. The format holds it to about
 * 0.1%.
 */
const TOLERANCE = 0.01;

function mismatch(how: string): BraidError {
  return new BraidError('mismatch', `The source is not what these descriptions were made from: ${how}.`, 'source');
}

export function checkShape(header: Header, shape: Shape): void {
  const [given, encoded] = [shape, header].map(shapeInWords);
  if (given !== encoded)
    throw mismatch(
      `it is ${given}, and they are ${encoded}. If it was cropped or scaled to be encoded, do the same here`,
    );
}

/** Just as many frames as were encoded. */
export async function* framesOf(original: Original, header: Header): AsyncGenerator<Picture> {
  let count = 0;
  for await (const frame of typeof original === 'function' ? original() : [original]) {
    checkPicture(frame);
    checkShape(header, frame);
    yield frame;
    if (++count === header.frames) return;
  }
  throw mismatch(`it ends after ${count} of their ${header.frames} frames`);
}

/**
 * A complete side reconstruction knows its error against its source, and no other picture is likely to give the same.
 */
export function checkContent({ samples, distortion, channel }: SideReconstruction, source: Uint8Array): void {
  let sum = 0;
  for (let i = 0; i < source.length; i++) sum += (samples[i] / 32 + 128 - source[i]) ** 2;
  const measured = sum / source.length;
  // The second term allows for the side reconstruction's fixed point.
  if (Math.abs(Math.sqrt(measured) - Math.sqrt(distortion)) <= (TOLERANCE / 2) * Math.sqrt(distortion) + 1 / 64) return;
  const [found, stored] = [measured, distortion].map((error) => `${psnrOf(error).toFixed(1)} dB`);
  throw mismatch(`against it, description ${channel} has ${found} where the encoder measured ${stored}`);
}
