/** HEIC, through libheif compiled to WebAssembly: the libvips that comes with sharp has no HEVC decoder. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { checkSize } from '../../../src-core/limits.ts';
import type { Picture, Shape } from '../../../src-core/signal/picture.ts';
import { naming, unreadable } from '../file-errors.ts';
import { readInput } from '../input.ts';
import { flattenRgba, TRANSPARENCY_NOTE } from '../pixels.ts';
import type { ImageReader } from '../readers.ts';
import type { Warn } from '../source.ts';
import { convertToSrgb, needingConversion } from './cicp.ts';
import { primaryItem } from './heif.ts';
import { loadSharp } from './sharp-loader.ts';
import { tiffWithProfile } from './tiff.ts';

/** An object inside the library. */
type Handle = object;

/** A call that fails gives this in place of its result. */
interface Failure {
  readonly code?: object;
  readonly message?: string;
}

interface Decoded extends Failure {
  readonly image: Handle;
  readonly channels: readonly { width: number; height: number; stride: number; data: Uint8Array }[];
}

/** The C interface. The package's own wrapper prints its errors on standard output. */
interface Libheif {
  readonly heif_error_Ok: object;
  readonly heif_colorspace_RGB: object;
  readonly heif_chroma_interleaved_RGBA: object;
  heif_context_alloc(): Handle;
  heif_context_free(context: Handle): void;
  heif_context_read_from_memory(context: Handle, bytes: Uint8Array): Failure;
  heif_js_context_get_list_of_top_level_image_IDs(context: Handle): number[];
  heif_js_context_get_image_handle(context: Handle, id: number): Handle & Failure;
  heif_image_handle_get_width(image: Handle): number;
  heif_image_handle_get_height(image: Handle): number;
  heif_image_handle_release(image: Handle): void;
  heif_js_decode_image2(image: Handle, space: object, chroma: object): Decoded | Promise<Decoded>;
  heif_image_release(image: Handle): void;
}

let loaded: Libheif | undefined;

function loadLibheif(): Libheif {
  const load = createRequire(import.meta.url);
  const create = load('libheif-js/libheif-wasm/libheif.js') as (options: { wasmBinary: Uint8Array }) => Libheif;
  return (loaded ??= create({ wasmBinary: readFileSync(load.resolve('libheif-js/libheif-wasm/libheif.wasm')) }));
}

function damaged(path: string, detail = 'it names no primary image'): Error {
  return unreadable(path, `this HEIC file is damaged, cut short or of an unusual kind (${detail.trim()})`);
}

async function withImage<Result>(
  path: string,
  id: number,
  work: (heif: Libheif, image: Handle, context: Handle) => Result | Promise<Result>,
): Promise<Result> {
  const heif = loadLibheif();
  const context = heif.heif_context_alloc();
  try {
    const { code, message } = heif.heif_context_read_from_memory(context, readInput(path));
    if (code !== heif.heif_error_Ok) throw damaged(path, message);
    const image = heif.heif_js_context_get_image_handle(context, id);
    if (image.code) throw damaged(path, image.message);
    try {
      return await work(heif, image, context);
    } finally {
      heif.heif_image_handle_release(image);
    }
  } finally {
    heif.heif_context_free(context);
  }
}

async function decodeRgba(path: string, heif: Libheif, image: Handle, shape: Shape): Promise<Uint8Array> {
  const decoded = await heif.heif_js_decode_image2(image, heif.heif_colorspace_RGB, heif.heif_chroma_interleaved_RGBA);
  if (decoded.code) throw damaged(path, decoded.message);
  try {
    const [{ width, height, stride, data }] = decoded.channels;
    if (width !== shape.width || height !== shape.height) throw damaged(path, 'its picture is not of the size stated');
    const rgba = new Uint8Array(4 * width * height);
    for (let y = 0; y < height; y++) rgba.set(data.subarray(y * stride, y * stride + 4 * width), 4 * width * y);
    return rgba;
  } finally {
    heif.heif_image_release(decoded.image);
  }
}

/** The primary image, upright and in sRGB. */
export async function openHeic(path: string, warn: Warn): Promise<ImageReader> {
  const item = primaryItem(readInput(path));
  if (!item) throw damaged(path);
  const { id, profile, isGrey } = item;
  const [width, height, count] = await withImage(path, id, (heif, image, context) => [
    heif.heif_image_handle_get_width(image),
    heif.heif_image_handle_get_height(image),
    heif.heif_js_context_get_list_of_top_level_image_IDs(context).length,
  ]);
  naming(path, () => checkSize(width, height));
  if (count > 1) warn(`${path} holds ${count} images. Only the primary one is used.`);
  const cicp = needingConversion(path, item.cicp, warn);
  const shape: Shape = { width, height, colour: isGrey ? 'grey' : 'rgb' };

  async function read(): Promise<Picture> {
    const rgba = await withImage(path, id, (heif, image) => decodeRgba(path, heif, image, shape));
    const picture = flattenRgba(cicp ? convertToSrgb(rgba, cicp) : rgba, shape, () => warn(TRANSPARENCY_NOTE));
    if (!profile || isGrey) return picture;
    const tagged = tiffWithProfile(width, height, picture.samples, profile);
    const converting = loadSharp()(tagged, { failOn: 'error', limitInputPixels: false, unlimited: true });
    const { buffer, byteOffset, length } = await converting.raw().toBuffer();
    return { ...shape, samples: new Uint8Array(buffer, byteOffset, length) };
  }
  return { kind: 'image', label: 'HEIC', shape, read };
}
