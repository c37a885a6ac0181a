/** The layouts of uncompressed Y'CbCr frames, and their conversion to the 8-bit 4:2:0 or grey that Braid codes. */
import { BraidError } from '../../../src-core/errors.ts';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';

export type Sampling = '400' | '411' | '420' | '422' | '440' | '444';

export interface PixelFormat {
  readonly sampling: Sampling;
  /** Above 8, a sample takes two bytes. */
  readonly depth: number;
  /** `semiPlanar` has Cb and Cr in turn in one plane. In `yuyv` and `uyvy` they also take turns with luma. */
  readonly packing: 'planar' | 'semiPlanar' | 'yuyv' | 'uyvy';
  /** Whether Cr comes before Cb. */
  readonly swapped?: boolean;
  readonly bigEndian?: boolean;
  readonly fullRange?: boolean;
}

type Size = Pick<Shape, 'width' | 'height'>;

/** Pixels to a chroma sample, across and down. */
const SUBSAMPLING = { 400: [1, 1], 411: [4, 1], 420: [2, 2], 422: [2, 1], 440: [1, 2], 444: [1, 1] } as const;

const eightBit = (sampling: Sampling, packing: PixelFormat['packing'], swapped = false): PixelFormat => ({
  sampling,
  depth: 8,
  packing,
  swapped,
});
const FOURCCS = new Map(
  Object.entries({
    'iyuv yu12': eightBit('420', 'planar'),
    yv12: eightBit('420', 'planar', true),
    yv16: eightBit('422', 'planar', true),
    yv24: eightBit('444', 'planar', true),
    nv12: eightBit('420', 'semiPlanar'),
    nv21: eightBit('420', 'semiPlanar', true),
    nv16: eightBit('422', 'semiPlanar'),
    nv24: eightBit('444', 'semiPlanar'),
    nv42: eightBit('444', 'semiPlanar', true),
    'yuyv422 yuyv yuy2': eightBit('422', 'yuyv'),
    'yvyu422 yvyu': eightBit('422', 'yuyv', true),
    'uyvy422 uyvy': eightBit('422', 'uyvy'),
    'y800 y8': eightBit('400', 'planar'),
  }).flatMap(([names, format]) => names.split(' ').map((name) => [name, format] as const)),
);

/** Reads FFmpeg's name for a format, a FourCC, Y4M's tag, or the like of `422p10`. */
export function parsePixelFormat(text: string): PixelFormat | undefined {
  const name = text.toLowerCase();
  const bigEndian = name.endsWith('be');
  // P010 and its kin keep their bits at the top of the word, so all read as 16-bit.
  const [, family] = /^p([024])1[026](?:[lb]e)?$/.exec(name) ?? [];
  if (family)
    return {
      sampling: ({ 0: '420', 2: '422' } as const)[family] ?? '444',
      depth: 16,
      packing: 'semiPlanar',
      bigEndian,
    };
  const planar =
    /^(?:(yuvj?|[ip])?(400|411|42[02]|44[04])(?:jpeg|mpeg2|paldv|p(\d*))?|(?:gr[ae]y|mono)(\d*))(?:[lb]e)?$/.exec(name);
  if (!planar) return FOURCCS.get(name);
  const [sampling, depth] = [(planar[2] ?? '400') as Sampling, Number(planar[3] || planar[4] || 8)];
  if (depth < 8 || depth > 16) return undefined;
  return { sampling, depth, packing: 'planar', bigEndian, fullRange: planar[1] === 'yuvj' };
}

/** Such as `10-bit 4:2:2 (yuv422p10le)`. */
export function pixelFormatInWords({ sampling, depth, packing, swapped, bigEndian }: PixelFormat): string {
  const [layout, stem] = sampling === '400' ? ['grey', 'gray'] : [[...sampling].join(':'), `yuv${sampling}p`];
  const planar = swapped ? 'planar' : stem + (depth > 8 ? `${depth}${bigEndian ? 'be' : 'le'}` : '');
  const order = { planar, semiPlanar: 'semi-planar', yuyv: 'packed', uyvy: 'packed' }[packing];
  return `${depth}-bit ${layout} (${order}${swapped ? ', Cr first' : ''})`;
}

export function codedShape({ width, height }: Size, { sampling }: PixelFormat): Shape {
  return { width, height, colour: sampling === '400' ? 'grey' : 'ycbcr420' };
}

/** Whether coding it loses bits or chroma. */
export function isFinerThanCoded({ sampling, depth }: PixelFormat): boolean {
  return depth > 8 || !['400', '420'].includes(sampling);
}

/** Where a component's samples lie in a frame, counted in samples. */
interface Component extends Size {
  readonly offset: number;
  readonly step: number;
  readonly rowStep: number;
}

function componentsOf({ width, height }: Size, { sampling, packing, swapped }: PixelFormat): Component[] {
  const luma = { width, height, offset: 0, step: 1, rowStep: width };
  if (sampling === '400') return [luma];
  const [across, down] = SUBSAMPLING[sampling];
  const size = { width: Math.ceil(width / across), height: Math.ceil(height / down) };
  const places = swapped ? [1, 0] : [0, 1];
  if (packing === 'planar' || packing === 'semiPlanar') {
    const [step, gap] = packing === 'planar' ? [1, size.width * size.height] : [2, 1];
    const chroma = places.map((place) => ({
      ...size,
      offset: width * height + place * gap,
      step,
      rowStep: step * size.width,
    }));
    return [luma, ...chroma];
  }
  const [rowStep, first] = [4 * size.width, packing === 'yuyv' ? 0 : 1];
  const chroma = places.map((place) => ({ ...size, offset: 1 - first + 2 * place, step: 4, rowStep }));
  return [{ ...luma, offset: first, step: 2, rowStep }, ...chroma];
}

export function frameBytesOf(size: Size, format: PixelFormat): number {
  const components = componentsOf(size, format);
  const isPacked = components[0].step > 1;
  const samples = isPacked
    ? components[0].rowStep * size.height
    : components.reduce((sum, { width, height }) => sum + width * height, 0);
  return samples * (format.depth > 8 ? 2 : 1);
}

function wordsOf(bytes: Buffer, { depth, bigEndian }: PixelFormat): Uint16Array {
  if (bigEndian) bytes.swap16();
  const words = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  let bits = 0;
  for (let i = 0; i < words.length; i++) bits |= words[i];
  if (bits >> depth === 0) return words;
  throw new BraidError(
    'input',
    `Its samples do not fit in ${depth} bits, so it has another pixel format.`,
    'pixelFormat',
  );
}

/** Takes over `bytes`. Finer chroma is averaged, and deeper samples are rounded. */
export function toCodedFrame(bytes: Buffer, size: Size, format: PixelFormat): Picture {
  const shape = codedShape(size, format);
  const { depth, sampling, packing, swapped } = format;
  if (!isFinerThanCoded(format) && packing === 'planar' && !swapped) {
    return { ...shape, samples: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) };
  }
  const stored = depth > 8 ? wordsOf(bytes, format) : bytes;
  const samples = new Uint8ClampedArray(sampleCount(shape));
  const scale = 2 ** (8 - depth) / 4;
  let at = 0;
  componentsOf(size, format).forEach(({ offset, step, rowStep }, index) => {
    const [[across, down], pixels] = index > 0 ? [SUBSAMPLING[sampling], 2] : [[1, 1], 1];
    // For each coded sample along a side, the stored ones under its first and its last pixel.
    const under = (side: number, ratio: number, stride: number): Int32Array[] =>
      [0, pixels - 1].map((inset) =>
        Int32Array.from(
          { length: Math.ceil(side / pixels) },
          (_, k) => stride * Math.floor(Math.min(pixels * k + inset, side - 1) / ratio),
        ),
      );
    const [[lefts, rights], [tops, bottoms]] = [under(size.width, across, step), under(size.height, down, rowStep)];
    for (let y = 0; y < tops.length; y++) {
      const [top, bottom] = [offset + tops[y], offset + bottoms[y]];
      for (let x = 0; x < lefts.length; x++) {
        const [left, right] = [lefts[x], rights[x]];
        samples[at++] =
          scale * (stored[top + left] + stored[top + right] + stored[bottom + left] + stored[bottom + right]);
      }
    }
  });
  return { ...shape, samples: new Uint8Array(samples.buffer) };
}
