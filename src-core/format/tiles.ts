/** How a picture is cut into tiles, and a clip into groups. A segment is one tile of one group. */
import type { Geometry } from '../signal/geometry.ts';
import type { Shape } from '../signal/picture.ts';

/** A tile size is a multiple of this. */
export const TILE_UNIT = 64;
/** Neighbouring tiles share this many pixels, across which the decoder fades from one to the other. */
export const TILE_OVERLAP = 16;

/** A rectangle of pixels, with the overlap on each side that has a neighbour. */
export interface Tile extends Shape {
  readonly left: number;
  readonly top: number;
}

export interface Tiling extends Shape {
  readonly tileSize: number;
}

/** Near-equal spans, which start at multiples of 8. */
function spansOf(length: number, tileSize: number): [start: number, length: number][] {
  const count = Math.ceil(length / tileSize);
  const cut = (index: number): number => 16 * Math.round((length * index) / count / 16);
  return Array.from({ length: count }, (_, index) => {
    const start = index === 0 ? 0 : cut(index) - TILE_OVERLAP / 2;
    return [start, (index === count - 1 ? length : cut(index + 1) + TILE_OVERLAP / 2) - start];
  });
}

/** Row by row. */
export function tilesOf({ width: across, height: down, colour, tileSize }: Tiling): Tile[] {
  const columns = spansOf(across, tileSize);
  return spansOf(down, tileSize).flatMap(([top, height]) =>
    columns.map(([left, width]) => ({ left, top, width, height, colour })),
  );
}

/** A shape that any one of the tiles fits in. */
export function largestTile({ width, height, colour, tileSize }: Tiling): Shape {
  const longest = (length: number): number => Math.max(...spansOf(length, tileSize).map(([, span]) => span));
  return { width: longest(width), height: longest(height), colour };
}

export interface Segmentation extends Tiling {
  readonly frames: number;
  readonly group: number;
}

export function groupCount({ frames, group }: Segmentation): number {
  return Math.ceil(frames / group);
}

export function tileCount({ width, height, tileSize }: Tiling): number {
  return Math.ceil(width / tileSize) * Math.ceil(height / tileSize);
}

export function segmentCount(layout: Segmentation): number {
  return groupCount(layout) * tileCount(layout);
}

export function segmentNumber(layout: Segmentation, group: number, tile: number): number {
  return group * tileCount(layout) + tile;
}

/** The place and size of a segment. */
export function segmentGeometry(
  layout: Segmentation,
  segment: number,
): Tile & Geometry & { readonly firstFrame: number } {
  const tiles = tilesOf(layout);
  const firstFrame = Math.floor(segment / tiles.length) * layout.group;
  return { ...tiles[segment % tiles.length], firstFrame, frames: Math.min(layout.group, layout.frames - firstFrame) };
}
