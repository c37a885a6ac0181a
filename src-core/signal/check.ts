import { BraidError } from '../errors.ts';
import { checkSize } from '../limits.ts';
import { sampleCount, type Picture, type Shape } from './picture.ts';

export function checkShape({ width, height, colour }: Shape): void {
  checkSize(width, height);
  if (!['grey', 'rgb', 'ycbcr420'].includes(colour)) {
    throw new BraidError('input', `"${colour}" is not a colour layout. Choose grey, rgb or ycbcr420.`);
  }
}

export function checkPicture(picture: Picture): void {
  checkShape(picture);
  const { width, height, colour, samples } = picture;
  if (!ArrayBuffer.isView(samples) || samples.BYTES_PER_ELEMENT !== 1) {
    throw new BraidError('input', "A picture's samples must be a Uint8Array.");
  }
  if (samples.length !== sampleCount(picture)) {
    const wanted = `A ${colour} picture of ${width}×${height} has ${sampleCount(picture)} samples`;
    throw new BraidError('input', `${wanted}, not ${samples.length}.`);
  }
}
