import { decodeSide } from '../../src-core/codec/decode/decoder.ts';
import type { DecodedGroup } from '../../src-core/codec/fusion/side.ts';
import type { Description } from '../../src-core/format/description.ts';
import { segmentGeometry, segmentNumber, tilesOf } from '../../src-core/format/tiles.ts';

/** The unfused side reconstructions of every tile in the first group of frames. */
export function firstGroupOf(descriptions: Description[]): DecodedGroup {
  const [{ header }] = descriptions;
  const { width, height, colour, tileSize, sideBounds } = header;
  const { frames } = segmentGeometry(header, 0);
  const tiles = tilesOf(header).map((_, tile) =>
    descriptions.flatMap((description) => decodeSide(description, segmentNumber(header, 0, tile)) ?? []),
  );
  return { geometry: { width, height, colour, frames }, tileSize, sideBounds, tiles };
}
