/** Gets an image's samples out of sharp as they are stored, without its conversions. */
import type { Metadata, Sharp } from 'sharp';
import type { Shape } from '../../../src-core/signal/picture.ts';
import type { StoredImage, StoredSamples } from '../levels.ts';
import { halfFloat } from './npy.ts';
import type { Disguise, TiffLayout } from './tiff.ts';

const VIEWS = { uchar: Uint8Array, ushort: Uint16Array, uint: Uint32Array, float: Float32Array };
type Depth = keyof typeof VIEWS;

export async function rawSamples<Name extends Depth>(
  image: Sharp,
  depth: Name,
): Promise<InstanceType<(typeof VIEWS)[Name]>> {
  const { buffer, byteOffset, length } = await image.raw({ depth }).toBuffer();
  const View = VIEWS[depth];
  return new View(buffer as ArrayBuffer, byteOffset, length / View.BYTES_PER_ELEMENT) as never;
}

function undisguised(words: StoredSamples | Uint32Array, disguise: Disguise | undefined): StoredSamples {
  if (words instanceof Uint32Array) {
    const own = words.slice();
    if (disguise === 'float64BigEndian') Buffer.from(own.buffer).swap32().swap64();
    return new Float64Array(own.buffer);
  }
  if (disguise === 'int16') return Float32Array.from(new Int16Array(words.buffer, words.byteOffset, words.length));
  return disguise ? Float32Array.from(words, halfFloat) : words;
}

export async function readStored(
  load: () => Sharp,
  metadata: Metadata,
  shape: Shape,
  tiff?: TiffLayout,
): Promise<StoredImage> {
  const { space, channels } = metadata;
  const stated = tiff?.disguise?.startsWith('float64') ? 'uint' : metadata.depth;
  const depth = stated === 'uchar' || stated === 'ushort' || (stated === 'uint' && tiff?.disguise) ? stated : 'float';
  const untouched = (): Sharp => load().toColourspace(space);
  const colours = shape.colour === 'grey' ? 1 : 3;

  let words = await rawSamples(untouched(), depth);
  let bands: number = channels;
  if (space === 'b-w' && channels > 1) {
    // Of these, sharp gives one band at a time, and none beyond the fourth.
    const first = words;
    bands = Math.min(channels, 4);
    words = new VIEWS[depth](first.length * bands);
    for (let band = 0; band < bands; band++) {
      const plane = band === 0 ? first : await rawSamples(untouched().extractChannel(band as 1 | 2 | 3), depth);
      for (let i = 0; i < plane.length; i++) words[bands * i + band] = plane[i];
    }
  }
  // libvips inverts unsigned samples, which would hide how many bits are in use, and leaves the others alone.
  const isNegative = tiff?.whiteIsZero && (depth === 'ushort' || metadata.depth === 'float');
  if (isNegative && depth === 'ushort') for (let i = 0; i < words.length; i += bands) words[i] = ~words[i];
  const samples = undisguised(words, tiff?.disguise);
  if (tiff?.noData !== undefined && (samples instanceof Float32Array || samples instanceof Float64Array)) {
    const noData = samples instanceof Float32Array ? Math.fround(tiff.noData) : tiff.noData;
    for (let i = 0; i < samples.length; i++) if (samples[i] === noData) samples[i] = NaN;
  }
  const extra = tiff ? tiff.extras.indexOf(true) : metadata.hasAlpha ? 0 : -1;
  const alpha = extra + (tiff?.isGrey ? 1 : colours);
  return {
    ...shape,
    samples,
    bands,
    isNegative,
    alpha: extra >= 0 && alpha >= colours && alpha < bands ? alpha : undefined,
  };
}
