import { TILE_OVERLAP } from '../../src-core/format/tiles.ts';
import { cutoutCovering, type Cutout, type Region } from '../../src-core/view/cutout.ts';
import { overviewOf, type Extent } from '../frames/frame-source.ts';

/** Enough for a 4K screen at true pixels. */
const MOST_PIXELS = 9_000_000;
/** A patch may be stretched this much before a sharper one is worth decoding. */
const TOLERATED_STRETCH = 1.4;

/** The cutout that shows a region sharply at a zoom, or nothing where the overview already does. */
export function detailFor(extent: Extent, visible: Region, zoom: number): Cutout | undefined {
  const reduction = 2 ** Math.max(0, Math.floor(Math.log2(TOLERATED_STRETCH / zoom)));
  // The edge of a cutout may lack the cross-fade between tiles, so it is kept out of sight.
  const { x, y, width, height } = visible;
  const padded = {
    x: x - TILE_OVERLAP,
    y: y - TILE_OVERLAP,
    width: width + 2 * TILE_OVERLAP,
    height: height + 2 * TILE_OVERLAP,
  };
  const cutout = cutoutCovering(extent, padded, MOST_PIXELS, reduction);
  return cutout.reduction < overviewOf(extent).reduction ? cutout : undefined;
}
