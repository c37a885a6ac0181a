/** What the name of a raw video file says of it, by the habits of the standard test sets: `Tango_3840x2160_60fps_10bit_420.yuv`. */
import type { Playback, Ratio } from '../../../src-core/signal/picture.ts';
import { parseRatio } from '../ratio.ts';
import { parsePixelFormat, type PixelFormat } from './pixel-format.ts';

export const NAMED_SIZES: ReadonlyMap<string, readonly [number, number]> = new Map(
  Object.entries({
    sqcif: [128, 96],
    qcif: [176, 144],
    cif: [352, 288],
    '4cif': [704, 576],
    '16cif': [1408, 1152],
    qsif: [176, 120],
    sif: [352, 240],
    '4sif': [704, 480],
    qqvga: [160, 120],
    qvga: [320, 240],
    vga: [640, 480],
    svga: [800, 600],
    xga: [1024, 768],
    '360p': [640, 360],
    '540p': [960, 540],
    '720p': [1280, 720],
    '1080p': [1920, 1080],
    '1080i': [1920, 1080],
    fhd: [1920, 1080],
    '1440p': [2560, 1440],
    '2160p': [3840, 2160],
    uhd: [3840, 2160],
    '4k': [3840, 2160],
  } as const),
);

export const RAW_EXTENSIONS = 'yuv i420 yv12 nv12 nv21 p010 yuy2 yuyv uyvy cif qcif'.split(' ');

export interface NameHints {
  readonly size?: readonly [number, number];
  readonly layout?: PixelFormat;
  readonly depth?: number;
  readonly frameRate?: Ratio;
  readonly matrix?: Playback['matrix'];
}

const word = (pattern: string): RegExp => new RegExp(`(?<![a-z\\d])(?:${pattern})(?![a-z\\d])`);
const RATE = String.raw`(\d+(?:\.\d+)?)`;
const NAMED_SIZE = word(`(${[...NAMED_SIZES.keys()].join('|')})${RATE}?`);

/** NTSC's rates are written rounded, and sometimes without their point. */
const NTSC_RATES: Readonly<Record<string, number>> = { 23976: 24, 2398: 24, 2997: 30, 5994: 60 };

function rateOf(text = ''): Ratio | undefined {
  const whole = NTSC_RATES[text.replace(/(?<=^\d\d)\./, '')];
  return whole ? [1000 * whole, 1001] : parseRatio(text);
}

/** A bare number after the size is the rate, unless it is too odd for one: it may count frames or takes. */
function bareRate(text: string): Ratio | undefined {
  const rates = (text.match(/(?<![a-z\d])[1-9]\d+(?:\.\d+)?(?![a-z\d]|[-_ ]?(?:bit|frame))/g) ?? []).map(rateOf);
  return rates.find((rate) => rate && (rate[0] <= 120 * rate[1] || [144, 240].includes(rate[0] / rate[1])));
}

export function hintsIn(fileName: string): NameHints {
  const name = fileName.toLowerCase();
  const [sides, named] = [new RegExp(`(\\d+)[x×](\\d+)(?:[pi@]${RATE})?`).exec(name), NAMED_SIZE.exec(name)];
  const size = sides ? ([Number(sides[1]), Number(sides[2])] as const) : NAMED_SIZES.get(named?.[1] ?? '');
  const found = sides ?? named;
  const stated = new RegExp(`(?<!\\d[x×]?)${RATE}[-_ ]?(?:fps|hz)(?![a-z\\d])|fps[-_ ]?${RATE}`).exec(name);
  const frameRate =
    rateOf(stated?.[1] ?? stated?.[2] ?? sides?.[3] ?? named?.[2]) ??
    bareRate(found ? name.slice(found.index + found[0].length) : '');

  // A title may hold a word like "grey" too, so a format after the size counts before one in front of it.
  const [before, after] = [name.slice(0, found?.index ?? 0), name.slice(found?.index ?? 0)];
  const formatsIn = (words: string[]): PixelFormat[] => words.flatMap((each) => parsePixelFormat(each) ?? []);
  const titled = before.split(/[^a-z\d]+/).filter((each) => /\d|^[uyv]{4}$/.test(each));
  const layouts = [...formatsIn(after.split(/[^a-z\d]+/)), ...formatsIn(titled)];
  const depth = Number(word(String.raw`(8|9|1[0-6])[-_ ]?(?:bits?|b|le)`).exec(name)?.[1]) || undefined;
  const matrix = /bt\.?(601|709|2020)/.exec(name)?.[1];
  return {
    size,
    layout: layouts.find(({ packing }) => packing !== 'planar') ?? layouts.at(0),
    depth,
    frameRate,
    matrix: matrix ? (`bt${matrix}` as Playback['matrix']) : undefined,
  };
}
