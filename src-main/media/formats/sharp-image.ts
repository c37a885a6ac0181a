/** The image formats that go through sharp. Pictures come out as a viewer shows them: upright, 8-bit and in sRGB. */
import type { Metadata, Sharp } from 'sharp';
import { BraidError } from '../../../src-core/errors.ts';
import { checkSize } from '../../../src-core/limits.ts';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';
import { naming, unreadable } from '../file-errors.ts';
import { readInput } from '../input.ts';
import { flattenRgba, TRANSPARENCY_NOTE } from '../pixels.ts';
import type { ImageReader } from '../readers.ts';
import { loadSharp } from './sharp-loader.ts';
import type { Warn } from '../source.ts';

export interface SharpReader extends ImageReader {
  /** Pages of a document, or frames of an animation. Only the first is read. */
  readonly pages: number;
}

function firstLine(error: unknown): string {
  return (error as Error).message.split('\n')[0].replace(/^Input buffer (has corrupt header: ?)?|\.$/g, '');
}

function pipeline(image: Sharp, { hasAlpha, hasProfile, depth }: Metadata, { colour }: Shape): Sharp {
  // sharp takes a 16-bit picture with a profile into Display P3, and leaves it there unless told where to go next.
  if (hasProfile && depth === 'ushort' && colour === 'rgb') image.withIccProfile('srgb');
  // Raw grey output would drop the alpha channel.
  return image.toColourspace(colour === 'grey' && !hasAlpha ? 'b-w' : 'srgb').raw({ depth: 'uchar' });
}

export async function openWithSharp(path: string, label: string, warn: Warn): Promise<SharpReader> {
  const sharp = loadSharp();
  // sharp gets bytes, since libvips would take brackets in a name for options. Mere warnings, as of odd tags, pass.
  const load = (): Sharp => sharp(readInput(path), { failOn: 'error', limitInputPixels: false, autoOrient: true });
  const fail = (error: unknown): never => {
    if (label === 'HEIC') {
      throw unreadable(path, 'it is a HEIC photo, and Braid has no decoder for those. Export it as JPEG or PNG first');
    }
    throw unreadable(path, `this ${label} file is damaged, cut short or of an unusual kind (${firstLine(error)})`);
  };

  const metadata = await load().metadata().catch(fail);
  if (metadata.compression === 'hevc') fail(undefined);
  const { width, height } = metadata.autoOrient;
  naming(path, () => checkSize(width, height));
  if (!['uchar', 'ushort'].includes(metadata.depth)) {
    throw unreadable(path, 'its samples are floating-point, signed or 32-bit. Save it with 8 or 16 bits first');
  }
  if (metadata.space === 'cmyk' && !metadata.hasProfile) {
    warn(`${path} is CMYK without a colour profile, so its colours are those of a standard printing press.`);
  }
  const shape: Shape = { width, height, colour: metadata.channels <= 2 ? 'grey' : 'rgb' };

  async function read(): Promise<Picture> {
    const { buffer, byteOffset, length } = await pipeline(load(), metadata, shape).toBuffer().catch(fail);
    const samples = new Uint8Array(buffer, byteOffset, length);
    if (length === sampleCount(shape)) return { ...shape, samples };
    return flattenRgba(samples, shape, () => warn(TRANSPARENCY_NOTE));
  }
  return { kind: 'image', label, shape, indexed: metadata.isPalette, pages: metadata.pages ?? 1, read };
}

/** The bytes of a grey or RGB picture in one of sharp's formats. Without a quality, WebP is lossless. */
export async function encodeWithSharp(
  { width, height, colour, samples }: Picture,
  format: 'png' | 'jpeg' | 'webp' | 'avif' | 'tiff',
  quality?: number,
): Promise<Uint8Array> {
  const raw = { width, height, channels: colour === 'rgb' ? 3 : 1 } as const;
  const image = loadSharp()(samples, { raw, limitInputPixels: false });
  if (colour === 'grey') image.toColourspace('b-w');
  const options = {
    png: { adaptiveFiltering: true, compressionLevel: 4 },
    jpeg: { quality: quality ?? 95, chromaSubsampling: '4:4:4' },
    webp: { quality, lossless: quality === undefined },
    avif: { quality: quality ?? 90, effort: 2 },
    tiff: { compression: 'deflate' },
  } as const;
  try {
    return await image.toFormat(format, options[format]).toBuffer();
  } catch (error) {
    throw new BraidError('output', `Cannot write this picture as ${format.toUpperCase()}: ${firstLine(error)}.`);
  }
}
