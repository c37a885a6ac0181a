/** Optional repairs after decoding. They change the pixels, so the bounds of the encode no longer vouch for them. */
import { decodeLayer } from '../codec/decode.ts';
import type { Reception } from '../codec/reception.ts';
import { segmentNumber, TILE_OVERLAP, tilesOf } from '../format/tiles.ts';
import { planesOf } from '../signal/geometry.ts';
import type { Picture } from '../signal/picture.ts';
import { fillHoles } from './pictures/fill.ts';
import { copyOf, planeWeightsOf, readPlanes, writePlanes, type Area } from './pictures/planes.ts';
import { tvDenoiseWeighted } from './tv/penalised.ts';

export interface MendOptions {
  /** Fill the tiles that no description delivered, and no earlier frame stands in for, from the pixels around them. */
  readonly inpaint?: boolean;
  /** Smooth by total variation the tiles that only one of several descriptions delivered. */
  readonly clean?: boolean;
}

/** A lost tile is large, and more iterations than this bring its fill no closer to the truth. */
const FILL_ITERATIONS = 10;
/**
 * The weight of the clean-up, as a share of the side's root mean square error. Part of that error is there to cancel the
 * other descriptions', and TV removes some of it. Three times this gains more where the bounds are far apart, but loses
 * where they are close.
 */
const CLEANING = 0.14;

/** What to do to each frame of a group. */
interface Repairs {
  readonly lost: Area[];
  readonly sides: { readonly tile: Area; readonly distortion: number }[];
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
  for (const { tile, distortion } of sides) {
    const weight = (CLEANING * Math.sqrt(distortion)) / planeWeights[0];
    const [x, y] = [tile.left, tile.top].map((start) => (start > 0 ? TILE_OVERLAP / 2 : 0));
    const right = tile.width - (tile.left + tile.width < from.width ? TILE_OVERLAP / 2 : 0);
    const bottom = tile.height - (tile.top + tile.height < from.height ? TILE_OVERLAP / 2 : 0);
    const inner = { left: tile.left + x, top: tile.top + y, width: right - x, height: bottom - y };
    writePlanes(to, tvDenoiseWeighted(readPlanes(from, tile), { weight, planeWeights, accuracy: 0.01 }), tile, inner);
  }
}

function repairsFor({ header, descriptions }: Reception, group: number, options: MendOptions): Repairs {
  const carriers = (number: number): Reception['descriptions'] =>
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
    const distortion =
      options.clean && first && !second && header.channels > 1 && decodeLayer(first, number)?.distortion;
    if (distortion) repairs.sides.push({ tile, distortion });
  });
  return repairs;
}

/** Repairs the frames that `decodeFrames(reception, start)` gives. Those that need no repair pass through untouched. */
export function* mendFrames(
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
    const mended = repairs.sides.length + repairs.lost.length > 0 ? copyOf(frame) : frame;
    clean(frame, mended, repairs.sides);
    if (repairs.lost.length > 0) fill(mended, repairs.lost);
    yield mended;
  }
}
