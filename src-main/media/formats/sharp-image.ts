/** The image formats that go through sharp. Pictures come out as a viewer shows them: upright, 8-bit and in sRGB. */
import type { Metadata, Sharp } from 'sharp';
import { BraidError } from '../../../src-core/errors.ts';
import { checkSize } from '../../../src-core/limits.ts';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';
import { naming, unreadable } from '../file-errors.ts';
import { readInput } from '../input.ts';
import { SIXTEEN_BITS, toEightBits, type StoredImage } from '../levels.ts';
import { flattenRgba, TRANSPARENCY_NOTE } from '../pixels.ts';
import type { DeepSamples, ImageReader } from '../readers.ts';
import type { Warn } from '../source.ts';
import { cicpInPng, convertToSrgb, needingConversion } from './cicp.ts';
import { primaryItem } from './heif.ts';
import { rawSamples, readStored } from './sharp-bands.ts';
import { loadSharp } from './sharp-loader.ts';
import { prepareTiff, type TiffLayout } from './tiff.ts';

export interface SharpReader extends ImageReader {
  /** Pages of a document, or frames of an animation. Only the first is read. */
  readonly pages: number;
}

function firstLine(error: unknown): string {
  return (error as Error).message.split('\n')[0].replace(/^Input buffer (has corrupt header: ?)?|\.$/g, '');
}

function pipeline(image: Sharp, { hasProfile, depth }: Metadata, { colour }: Shape, hasAlpha: boolean): Sharp {
  // sharp takes a 16-bit picture with a profile into Display P3, and leaves it there unless told where to go next.
  if (hasProfile && depth === 'ushort' && colour === 'rgb') image.withIccProfile('srgb');
  // sharp takes any band beyond the colours for alpha.
  if (!hasAlpha) image.removeAlpha();
  // Raw grey output would drop the alpha channel.
  return image.toColourspace(colour === 'grey' && !hasAlpha ? 'b-w' : 'srgb');
}

/** A "grey" TIFF of three bands or more is most often colour from a program for maps. */
function shapeOf({ autoOrient, channels }: Metadata, tiff: TiffLayout | undefined): Shape {
  const width = autoOrient.width / (tiff?.disguise?.startsWith('float64') ? 2 : 1);
  const isGrey = tiff?.isGrey ? tiff.extras.length < 2 || tiff.extras.slice(0, 2).includes(true) : channels <= 2;
  return { width, height: autoOrient.height, colour: isGrey ? 'grey' : 'rgb' };
}

function scaleOf(
  { depth, space }: Metadata,
  label: string,
  tiff: TiffLayout | undefined,
): DeepSamples['scale'] | undefined {
  // AVIF's samples are stretched to 16 bits as they are decoded. Inks and Lab are no levels of light.
  if (depth === 'uchar' || label === 'AVIF' || /^(cmyk|lab)/.test(space)) return undefined;
  return depth === 'ushort' && !tiff?.disguise ? 'sixteenBits' : 'unknown';
}

function* notesOn(
  path: string,
  metadata: Metadata,
  { colour }: Shape,
  tiff: TiffLayout | undefined,
): Generator<string> {
  if (metadata.space === 'cmyk' && !metadata.hasProfile) {
    yield `${path} is CMYK without a colour profile, so its colours are those of a standard printing press.`;
  }
  if (tiff?.extras.includes(false)) {
    const use = !tiff.isGrey
      ? 'Only its colours are used'
      : colour === 'grey'
        ? 'Only the first is used'
        : 'The first three are taken for red, green and blue';
    yield `${path} has ${metadata.channels} bands. ${use}.`;
  }
}

/** The WebAssembly build has no fonts. */
function dropsText(svg: Buffer): boolean {
  return 'emscripten' in loadSharp().versions && /<(\w+:)?text[\s>]/.test(svg.toString('latin1'));
}

export async function openWithSharp(path: string, label: string, warn: Warn): Promise<SharpReader> {
  const sharp = loadSharp();
  const fail = (error: unknown): never => {
    throw unreadable(path, `this ${label} file is damaged, cut short or of an unusual kind (${firstLine(error)})`);
  };
  // sharp gets bytes, since libvips would take brackets in a name for options. Mere warnings, as of odd tags, pass.
  const bytes = readInput(path);
  const tiff = label === 'TIFF' ? prepareTiff(path, bytes) : undefined;
  const load = (ignoreIcc = false): Sharp =>
    sharp(bytes, { failOn: 'error', limitInputPixels: false, autoOrient: true, page: tiff?.page, ignoreIcc });

  const metadata = await load().metadata().catch(fail);
  const shape = shapeOf(metadata, tiff);
  naming(path, () => checkSize(shape.width, shape.height));
  for (const note of notesOn(path, metadata, shape, tiff)) warn(note);
  if (label === 'SVG' && dropsText(bytes)) {
    warn(
      `${path} has text, which is left out: this build has no fonts. Convert the text to paths, or use the command line.`,
    );
  }
  const stated = label === 'PNG' ? cicpInPng(bytes) : label === 'AVIF' ? primaryItem(bytes)?.cicp : undefined;
  const cicp = needingConversion(path, stated, warn);
  const stored = (): Promise<StoredImage> => readStored(() => load(true), metadata, shape, tiff).catch(fail);

  async function read(): Promise<Picture> {
    const flatten = (rgba: Uint8Array): Picture => flattenRgba(rgba, shape, () => warn(TRANSPARENCY_NOTE));
    const isDeep = metadata.depth === 'ushort';
    if (cicp) {
      const image = load(true)
        .toColourspace(isDeep ? 'rgb16' : 'srgb')
        .ensureAlpha();
      return flatten(convertToSrgb(await rawSamples(image, isDeep ? 'ushort' : 'uchar').catch(fail), cicp));
    }
    const hasAlpha = tiff ? tiff.extras.includes(true) : metadata.hasAlpha;
    if (tiff && tiff.extras.length > 1 && (tiff.isGrey || (hasAlpha && metadata.space !== 'cmyk'))) {
      const { picture, transparent } = toEightBits(await stored(), isDeep ? SIXTEEN_BITS : [0, 255]);
      if (transparent) warn(TRANSPARENCY_NOTE);
      return picture;
    }
    const samples = await rawSamples(pipeline(load(), metadata, shape, hasAlpha), 'uchar').catch(fail);
    return samples.length === sampleCount(shape) ? { ...shape, samples } : flatten(samples);
  }
  const scale = cicp ? undefined : scaleOf(metadata, label, tiff);
  const pages = (metadata.pages ?? 1) - (tiff?.page ?? 0);
  return {
    kind: 'image',
    label,
    shape,
    indexed: metadata.isPalette,
    pages,
    read,
    deep: scale && { scale, read: stored },
  };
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
