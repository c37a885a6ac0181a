/**
 * A cutout of what descriptions decode to, with their side reconstructions still apart, so that any subset is quick to
 * fuse.
 */
import { fuseFrame } from './fuse.ts';
import type { DecodedGroup } from '../codec/fusion/side.ts';
import { Canvas } from '../codec/decode/stitching.ts';
import { TILE_OVERLAP, type Tile } from '../format/tiles.ts';
import { sampleCount, type Picture, type Shape } from '../signal/picture.ts';
import type { Subset } from '../signal/subsets.ts';
import {
  blankPicture,
  cutSamples,
  intersection,
  pastePicture,
  reducedShape,
  type Cutout,
  type Region,
} from './cutout.ts';

/** One tile, or a piece of one, and where its corner is. Tiles stay apart since each has its own fusion weights. */
export interface Part {
  readonly x: number;
  readonly y: number;
  /** It has a single tile. */
  readonly group: DecodedGroup;
}

export interface SideCutout extends Shape {
  /** Row by row. */
  readonly parts: readonly Part[];
  /** Whether the parts overlap as tiles do. Reduced ones only meet: there a cross-fade would not show. */
  readonly overlapping: boolean;
}

/** A tile as far as the middle of each overlap, where it meets its neighbours. */
export function coreOf({ left, top, width, height }: Tile, whole: Shape): Region {
  const half = TILE_OVERLAP / 2;
  const [x, y] = [left, top].map((edge) => (edge > 0 ? edge + half : 0));
  const right = left + width < whole.width ? left + width - half : whole.width;
  const bottom = top + height < whole.height ? top + height - half : whole.height;
  return { x, y, width: right - x, height: bottom - y };
}

/** What a cutout takes of a tile. A sliver that lies wholly in an overlap is left to the neighbour. */
export function shareOf(tile: Region, cutout: Cutout, overlapping: boolean): Region | undefined {
  const share = intersection(tile, cutout);
  const isSliver = (side: 'width' | 'height'): boolean =>
    share !== undefined && share[side] <= TILE_OVERLAP && share[side] < cutout[side];
  return overlapping && (isSliver('width') || isSliver('height')) ? undefined : share;
}

/** A share of a part and a run of its frames, reduced and placed as in the cutout. */
export function cutPart({ x, y, group }: Part, share: Region, cutout: Cutout, start: number, frames: number): Part {
  const { geometry } = group;
  const { reduction } = cutout;
  const own = { ...share, x: share.x - x, y: share.y - y, reduction };
  const shape = reducedShape(geometry, own);
  const [before, after] = [sampleCount(geometry), sampleCount(shape)];
  const sides = group.tiles[0].map((side) => {
    const samples = new Int16Array(after * frames);
    for (let frame = 0; frame < frames; frame++) {
      cutSamples(side.samples.subarray((start + frame) * before), geometry, own, samples.subarray(frame * after));
    }
    return { ...side, samples };
  });
  return {
    x: (share.x - cutout.x) / reduction,
    y: (share.y - cutout.y) / reduction,
    group: {
      ...group,
      geometry: { ...shape, frames },
      tileSize: Math.max(shape.width, shape.height),
      tiles: [sides],
    },
  };
}

/** A region of one frame, not reduced any further. */
export function cropSides({ parts, colour, overlapping }: SideCutout, region: Region, frame: number): SideCutout {
  const cutout = { ...region, reduction: 1 };
  const cropped = parts.flatMap((part) => {
    const share = shareOf({ ...part.group.geometry, x: part.x, y: part.y }, cutout, overlapping);
    return share ? [cutPart(part, share, cutout, frame, 1)] : [];
  });
  return { width: region.width, height: region.height, colour, overlapping, parts: cropped };
}

/**
 * Unreduced, these are the decoder's own pixels, but for where the cutout's edge cuts through an overlap. What no
 * received description has is mid-grey.
 */
export function fuseCutout(layered: SideCutout, frame: number, received: Subset): Picture {
  const pieces = layered.parts.map(({ group }) => fuseFrame(group, frame, received) ?? blankPicture(group.geometry));
  if (pieces.length === 1) return pieces[0];
  const canvas = new Canvas(layered);
  layered.parts.forEach(({ x, y }, index) => {
    const piece = pieces[index];
    if (layered.overlapping) canvas.paste({ ...piece, left: x, top: y }, piece.samples);
    else pastePicture(piece, canvas.picture, x, y);
  });
  return canvas.picture;
}
