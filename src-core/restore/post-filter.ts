/**
 * Post-filters: optional repairs after decoding. They change the pixels, so the bounds of the encode no longer vouch
 * for them.
 */
import { readBraidFiles } from '../channel/packets/file.ts';
import { receiveFiles } from '../channel/read.ts';
import { decodeSide } from '../codec/decode/decoder.ts';
import { decodingOf, type Decoding } from '../codec/decode/decoding.ts';
import type { Reception } from '../codec/decode/reception.ts';
import type { Description } from '../format/description.ts';
import { segmentNumber, TILE_OVERLAP, tilesOf } from '../format/tiles.ts';
import { planesOf } from '../signal/geometry.ts';
import type { Picture } from '../signal/picture.ts';
import { meanSquaredErrorAt } from '../signal/psnr.ts';
import { fillHoles } from './pictures/fill.ts';
import { copyOf, planeWeightsOf, readPlanes, writePlanes, type Area } from './pictures/planes.ts';
import { tvDenoiseWeighted } from './tv/penalised.ts';

export interface MendOptions {
  /** Fill the tiles that no description delivered, and no earlier frame stands in for, from the pixels around them. */
  readonly inpaint?: boolean;
  /** Smooth by total variation the tiles that only one of several descriptions delivered. */
  readonly clean?: boolean;
}

/** A lost tile is large, and its fill is a guess that more iterations hardly improve. */
const FILL_ITERATIONS = 20;
/**
 * The clean-up's weight, as a share of a side's root mean square error: if all of that were to cancel, and if unknown.
 */
const [FULL_CLEANING, SAFE_CLEANING] = [0.5, 0.1];

/** A smaller weight moves no sample by half a level. */
const FAINTEST_WEIGHT = 0.1;

/** What to do to each frame of a group. */
interface Repairs {
  readonly lost: Area[];
  readonly sides: { readonly tile: Area; readonly weight: number }[];
}

/** The parts of a picture that are pictures themselves, sharing its samples: the planes of 4:2:0, or else all of it. */
function partsOf(picture: Picture): Picture[] {
  if (picture.colour !== 'ycbcr420') return [picture];
  return planesOf({ ...picture, frames: 1 }).map(({ offset, width, height }) => ({
    width,
    height,
    colour: 'grey',
    samples: picture.samples.subarray(offset, offset + width * height),
  }));
}

/** The decoder fades a lost tile's grey into its neighbours, so their overlap is filled too. */
function fill(picture: Picture, lost: readonly Area[]): void {
  partsOf(picture).forEach((part, index) => {
    const scaled = (place: number): number => Math.ceil(place / (index > 0 ? 2 : 1));
    const missing = new Uint8Array(part.width * part.height);
    for (const { left, top, width, height } of lost) {
      for (let y = scaled(top); y < scaled(top + height); y++) {
        missing.fill(1, y * part.width + scaled(left), y * part.width + scaled(left + width));
      }
    }
    if (missing.includes(0)) fillHoles(part, missing, FILL_ITERATIONS);
  });
}

/** Of a clip's planes, only the luma is cleaned. Tiles meet in the middle of their overlap. */
function clean(source: Picture, target: Picture, sides: Repairs['sides']): void {
  const [[from], [to]] = [partsOf(source), partsOf(target)];
  const planeWeights = planeWeightsOf(from);
  for (const { tile, weight: lumaWeight } of sides) {
    const weight = lumaWeight / planeWeights[0];
    const [x, y] = [tile.left, tile.top].map((start) => (start > 0 ? TILE_OVERLAP / 2 : 0));
    const right = tile.width - (tile.left + tile.width < from.width ? TILE_OVERLAP / 2 : 0);
    const bottom = tile.height - (tile.top + tile.height < from.height ? TILE_OVERLAP / 2 : 0);
    const inner = { left: tile.left + x, top: tile.top + y, width: right - x, height: bottom - y };
    writePlanes(to, tvDenoiseWeighted(readPlanes(from, tile), { weight, planeWeights, accuracy: 0.01 }), tile, inner);
  }
}

/**
 * Part of a side's error is there only to cancel that of the other descriptions, and TV takes that part for noise. The
 * further the central bound lies above the side's, the larger it is. The power is fitted to photos, for both methods.
 */
function cleaningWeight(description: Description, segment: number): number {
  const side = decodeSide(description, segment);
  if (!side) return 0;
  const { centralBound, sideBounds, channel } = description.header;
  if (centralBound === undefined || !side.complete) return SAFE_CLEANING * Math.sqrt(side.distortion);
  const cancelling = Math.max(1 - meanSquaredErrorAt(centralBound) / meanSquaredErrorAt(sideBounds[channel - 1]), 0);
  return FULL_CLEANING * cancelling ** 1.5 * Math.sqrt(side.distortion);
}

function repairsFor({ header, descriptions }: Reception, group: number, options: MendOptions): Repairs {
  const carriers = (number: number): Description[] =>
    descriptions.filter(({ segments }) => (segments.get(number)?.payload.length ?? 0) > 0);
  const repairs: Repairs = { lost: [], sides: [] };
  tilesOf(header).forEach((tile, index) => {
    const number = segmentNumber(header, group, index);
    const [first, second] = carriers(number);
    if (options.inpaint && !first) {
      let earlier = group - 1;
      while (earlier >= 0 && carriers(segmentNumber(header, earlier, index)).length === 0) earlier--;
      if (earlier < 0) repairs.lost.push(tile);
    }
    const weight = options.clean && first && !second && header.channels > 1 ? cleaningWeight(first, number) : 0;
    if (weight > FAINTEST_WEIGHT) repairs.sides.push({ tile, weight });
  });
  return repairs;
}

/** Repairs the frames that `decodeFrames(reception, start)` gives. Those that need no repair pass through untouched. */
export function* postFilterFrames(
  reception: Reception,
  frames: Iterable<Picture>,
  options: MendOptions,
  start = 0,
): Generator<Picture> {
  let repairs: Repairs | undefined;
  let index = start;
  for (const frame of frames) {
    const { group } = reception.header;
    if (!repairs || index % group === 0) repairs = repairsFor(reception, Math.floor(index / group), options);
    index++;
    const filtered = repairs.sides.length + repairs.lost.length > 0 ? copyOf(frame) : frame;
    clean(frame, filtered, repairs.sides);
    if (repairs.lost.length > 0) fill(filtered, repairs.lost);
    yield filtered;
  }
}

/** The codec's `decode`, with repairs. */
export function decodeMended(descriptions: readonly Uint8Array[], options: MendOptions): Decoding {
  const reception = receiveFiles(readBraidFiles(descriptions));
  const decoding = decodingOf(reception);
  return {
    ...decoding,
    pictures: (start = 0) => postFilterFrames(reception, decoding.pictures(start), options, start),
  };
}
