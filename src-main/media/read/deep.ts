/** Images whose samples have more than 8 bits or a sign. */
import { BraidError } from '../../../src-core/errors.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { inputName } from '../file-errors.ts';
import { chooseRange, extentOf, SIXTEEN_BITS, toEightBits, type Range, type StoredImage } from '../levels.ts';
import { TRANSPARENCY_NOTE } from '../pixels.ts';
import type { ImageReader, Reader } from '../readers.ts';
import type { Warn } from '../source.ts';

export function checkRangeApplies(path: string, reader: Reader, range: Range | undefined): void {
  if (!range || (reader.kind === 'image' && reader.deep)) return;
  const message = `A range is for images that store more than 8 bits unscaled, and ${inputName(path)} is not one.`;
  throw new BraidError('settings', message, 'range');
}

/** One range for all of these images, so that the frames of a sequence do not flicker. */
export async function commonRange(
  name: string,
  images: readonly ImageReader[],
  warn: Warn,
): Promise<Range | undefined> {
  const doubtful = images.flatMap(({ deep }) => (deep && deep.scale !== 'stated' ? [deep] : []));
  if (doubtful.length === 0) return undefined;
  const extents = [];
  for (const deep of doubtful) extents.push(extentOf(await deep.read()));
  const { range, remark } = chooseRange(
    extents,
    doubtful.every(({ scale }) => scale === 'sixteenBits'),
  );
  if (remark) warn(`${name} ${remark}`);
  return range;
}

/** The image in 8 bits: by this range, or else by one that suits it. */
export async function readLevelled(
  path: string,
  image: ImageReader,
  given: Range | undefined,
  warn: Warn,
): Promise<Picture> {
  const { deep } = image;
  if (!deep || (deep.scale === 'stated' && !given)) return image.read();
  let stored: Promise<StoredImage> | undefined;
  const read = (): Promise<StoredImage> => (stored ??= deep.read());
  const range = given ?? (await commonRange(path, [{ ...image, deep: { ...deep, read } }], warn)) ?? SIXTEEN_BITS;
  if (deep.scale === 'sixteenBits' && range.join() === SIXTEEN_BITS.join()) return image.read();

  const { picture, clipped, missing, transparent } = toEightBits(await read(), range);
  if (clipped) warn(`Samples outside the range from ${range.join(' to ')} are clipped.`);
  if (missing) warn('Samples that hold no data are made black.');
  if (transparent) warn(TRANSPARENCY_NOTE);
  return picture;
}
