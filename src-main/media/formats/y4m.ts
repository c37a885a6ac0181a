/** The headers of YUV4MPEG2. */
import { BraidError } from '../../../src-core/errors.ts';
import { checkSize } from '../../../src-core/limits.ts';
import type { ClipFormat, Playback } from '../../../src-core/signal/picture.ts';
import { parseRatio } from '../ratio.ts';
import { DEFAULT_PLAYBACK } from '../readers.ts';
import { parsePixelFormat, type PixelFormat } from './pixel-format.ts';

export const FRAME_MARKER = Buffer.from('FRAME\n');
/** The longest header of a file or a frame that is read, in bytes. */
export const LONGEST_HEADER = 1024;

const SITING_TAGS = { centre: '420jpeg', left: '420mpeg2', topLeft: '420paldv' } as const;
const SITINGS = Object.keys(SITING_TAGS) as Playback['chromaSiting'][];

export interface Y4mHeader {
  readonly format: ClipFormat;
  /** In bytes. */
  readonly length: number;
  /** How the frames are stored. It is absent where they need FFmpeg: for deinterlacing, or for their alpha plane. */
  readonly stored?: PixelFormat;
}

function fault(reason: string): BraidError {
  return new BraidError('input', `The Y4M header ${reason}.`);
}

export function parseY4mHeader(head: Buffer): Y4mHeader {
  const end = head.subarray(0, LONGEST_HEADER).indexOf('\n');
  if (end < 0) throw fault('has no end');
  const [magic, ...fields] = head.toString('latin1', 0, end).trimEnd().split(/ +/);
  if (magic !== 'YUV4MPEG2') throw fault('does not begin with YUV4MPEG2');
  const field = (tag: string): string | undefined => fields.find((text) => text.startsWith(tag))?.slice(tag.length);

  const [width, height] = ['W', 'H'].map((tag) => {
    if (!/^\d+$/.test(field(tag) ?? '')) throw fault(`has no valid ${tag === 'W' ? 'width' : 'height'}`);
    return Number(field(tag));
  });
  checkSize(width, height);
  // A ratio of zeros means that it is unknown.
  const rate = field('F') ?? '0:0';
  if (rate !== '0:0' && !parseRatio(rate)) throw fault('has no valid frame rate');
  const layout = field('C') ?? '420';
  if (!/^(?:mono\d*|4(?:11|20|22|44)(?:jpeg|mpeg2|paldv|alpha|p\d+)?)$/.test(layout)) {
    throw fault('names an unknown colour layout');
  }

  const grey = layout.startsWith('mono');
  const siting = SITINGS.find((name) => SITING_TAGS[name] === layout);
  const playback: Playback = {
    ...DEFAULT_PLAYBACK,
    frameRate: parseRatio(rate) ?? DEFAULT_PLAYBACK.frameRate,
    pixelAspect: parseRatio(field('A')) ?? DEFAULT_PLAYBACK.pixelAspect,
    range: (field('XCOLORRANGE=') ?? (grey ? 'FULL' : 'LIMITED')) === 'FULL' ? 'full' : 'limited',
    chromaSiting: siting ?? (layout.startsWith('422') ? 'left' : DEFAULT_PLAYBACK.chromaSiting),
  };
  return {
    format: { width, height, colour: grey ? 'grey' : 'ycbcr420', playback },
    length: end + 1,
    stored: /^[tb]/.test(field('I') ?? '') ? undefined : parsePixelFormat(layout),
  };
}

/** The frame header that `bytes` begin with, if any. In a mixed clip, its I tag says how the frame was scanned. */
export function parseFrameHeader(bytes: Buffer): { length: number; interlaced: boolean } | undefined {
  const text = /^FRAME(?: [^\n]*)?\n/.exec(bytes.toString('latin1'))?.[0];
  return text === undefined ? undefined : { length: text.length, interlaced: / I.i/.test(text) };
}

/** Y4M has no field for rotation or for the colour matrix. */
export function formatY4mHeader({ width, height, colour, playback }: ClipFormat): Buffer {
  const { frameRate, pixelAspect, chromaSiting, range } = playback;
  const layout = colour === 'grey' ? 'mono' : SITING_TAGS[chromaSiting];
  const fields = `W${width} H${height} F${frameRate.join(':')} Ip A${pixelAspect.join(':')} C${layout}`;
  return Buffer.from(`YUV4MPEG2 ${fields} XCOLORRANGE=${range.toUpperCase()}\n`);
}
