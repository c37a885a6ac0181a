import { cutoutCovering, type Cutout, type Region } from '../../src-core/view/cutout.ts';
import { overviewOf, type Extent } from './footage.ts';

/** Enough for a 4K screen at true pixels. */
const MOST_PIXELS = 9_000_000;
/** A patch may be stretched this much before a sharper one is worth decoding. */
const TOLERATED_STRETCH = 1.4;

/** The cutout that shows a region sharply at a zoom, or nothing where the overview already does. */
export function detailFor(extent: Extent, visible: Region, zoom: number): Cutout | undefined {
  const reduction = 2 ** Math.max(0, Math.floor(Math.log2(TOLERATED_STRETCH / zoom)));
  const cutout = cutoutCovering(extent, visible, MOST_PIXELS, reduction);
  return cutout.reduction < overviewOf(extent).reduction ? cutout : undefined;
}
