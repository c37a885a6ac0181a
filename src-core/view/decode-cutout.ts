/** Decodes only the tiles that a cutout touches, one at a time, so that memory follows the cutout's size. */
import { segmentBlocks, segmentCoefficientMap } from '../codec/decode/coefficient-map.ts';
import type { Reception } from '../codec/decode/reception.ts';
import { decodeSides } from '../codec/decode/segment.ts';
import type { SideReconstruction } from '../codec/fusion/side.ts';
import { BraidError } from '../errors.ts';
import type { Description, Header } from '../format/description.ts';
import { segmentGeometry, segmentNumber, tilesOf } from '../format/tiles.ts';
import { scoped } from '../kernels/memory.ts';
import type { Picture } from '../signal/picture.ts';
import {
  blankPicture,
  contains,
  cutPicture,
  intersection,
  pastePicture,
  reducedShape,
  wholeOf,
  type Region,
  type Slice,
} from './cutout.ts';
import { coreOf, cutPart, shareOf, type SideCutout } from './side-cutout.ts';

/** The segments that a slice needs, each with the slice's share of it. */
function sharesOf(
  header: Header,
  { cutout, start, frames }: Slice,
  overlapping: boolean,
): { segment: number; share: Region }[] {
  const group = Math.floor(start / header.group);
  if (!contains(wholeOf(header), cutout) || start + frames > Math.min(header.frames, (group + 1) * header.group)) {
    throw new BraidError('settings', 'That is not a part of one group of this encode.');
  }
  return tilesOf(header).flatMap((tile, index) => {
    const region = overlapping ? { ...tile, x: tile.left, y: tile.top } : coreOf(tile, header);
    const share = shareOf(region, cutout, overlapping);
    return share ? [{ segment: segmentNumber(header, group, index), share }] : [];
  });
}

function sidesOf({ header, segments }: Description, number: number): SideReconstruction[] {
  const parts = [{ header, segment: segments.get(number) }];
  return scoped(() =>
    decodeSides(parts, segmentGeometry(header, number), 'in any subset').map((side) => ({
      ...side,
      samples: side.samples.slice(),
    })),
  );
}

export function decodeSlice({ header, descriptions }: Reception, slice: Slice): SideCutout {
  const { cutout, start, frames } = slice;
  const { tileSize, sideBounds } = header;
  const overlapping = cutout.reduction === 1;
  const parts = sharesOf(header, slice, overlapping).map(({ segment, share }) => {
    const { left, top, firstFrame, ...geometry } = segmentGeometry(header, segment);
    const tiles = [descriptions.flatMap((description) => sidesOf(description, segment))];
    const tile = { x: left, y: top, group: { geometry, tileSize, sideBounds, tiles } };
    return cutPart(tile, share, cutout, start - firstFrame, frames);
  });
  return { ...reducedShape(header, cutout), overlapping, parts };
}

/** For each frame of a slice, a grey picture that is bright where the description keeps a coefficient. */
export function coefficientSlice(description: Description, slice: Slice): Picture[] {
  const { header } = description;
  const { reduction, x, y } = slice.cutout;
  const maps = Array.from({ length: slice.frames }, () => blankPicture(reducedShape({ colour: 'grey' }, slice.cutout)));
  for (const { segment, share } of sharesOf(header, slice, false)) {
    const { left, top, firstFrame } = segmentGeometry(header, segment);
    const own = { ...share, x: share.x - left, y: share.y - top, reduction };
    maps.forEach((map, frame) => {
      const piece = cutPicture(segmentCoefficientMap(description, segment, slice.start + frame - firstFrame), own);
      // Averaging would fade a lone coefficient out of sight.
      if (reduction > 1) piece.samples.set(piece.samples.map((level) => Math.sqrt(255 * level)));
      pastePicture(piece, map, (share.x - x) / reduction, (share.y - y) / reduction);
    });
  }
  return maps;
}

/**
 * For each frame of a slice: the left, top, width and height, in pixels of the whole picture, of each block that the
 * description's first plane has in the cutout. A segment in another dictionary has none.
 */
export function partitionSlice(description: Description, slice: Slice): Int32Array[] {
  const { header } = description;
  const frames = Array.from({ length: slice.frames }, (): number[] => []);
  for (const { segment, share } of sharesOf(header, slice, false)) {
    const { left, top, firstFrame } = segmentGeometry(header, segment);
    const played = segmentBlocks(description, segment)?.slice(slice.start - firstFrame) ?? [];
    played.slice(0, slice.frames).forEach((blocks, frame) => {
      for (let at = 0; at < blocks.length; at += 4) {
        const [x, y, width, height] = blocks.subarray(at, at + 4);
        const shown = intersection({ x: x + left, y: y + top, width, height }, share);
        if (shown) frames[frame].push(shown.x, shown.y, shown.width, shown.height);
      }
    });
  }
  return frames.map((blocks) => Int32Array.from(blocks));
}
