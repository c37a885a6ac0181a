/** Between whole frames and their overlapping tiles. */
import { TILE_OVERLAP, type Tile } from '../../format/tiles.ts';
import { sampleCount, type Picture, type Shape } from '../../signal/picture.ts';

/** A tile's part of one array of rows: the grey plane, the interleaved RGB, or one plane of 4:2:0. In samples. */
interface Raster {
  /** Where the raster starts in the tile's samples, and where the tile starts in the frame's. */
  readonly inTile: number;
  readonly inFrame: number;
  readonly left: number;
  readonly width: number;
  readonly height: number;
  readonly frameWidth: number;
  /** Samples to a pixel, and pixels in the overlap. */
  readonly depth: number;
  readonly overlap: number;
}

function rastersOf(frame: Shape, tile: Tile): Raster[] {
  const depth = frame.colour === 'rgb' ? 3 : 1;
  let [inTile, planeStart] = [0, 0];
  return (frame.colour === 'ycbcr420' ? [1, 2, 2] : [1]).map((divisor) => {
    const [left, width, frameWidth] = [tile.left, tile.width, frame.width].map((x) => depth * Math.ceil(x / divisor));
    const height = Math.ceil(tile.height / divisor);
    const inFrame = planeStart + (tile.top / divisor) * frameWidth + left;
    const raster = { inTile, inFrame, left, width, height, frameWidth, depth, overlap: TILE_OVERLAP / divisor };
    inTile += width * height;
    planeStart += frameWidth * Math.ceil(frame.height / divisor);
    return raster;
  });
}

export function cropTile(frame: Picture, tile: Tile): Picture {
  if (tile.width === frame.width && tile.height === frame.height) return frame;
  const samples = new Uint8Array(sampleCount(tile));
  for (const { inTile, inFrame, width, height, frameWidth } of rastersOf(frame, tile)) {
    for (let y = 0, from = inFrame; y < height; y++, from += frameWidth) {
      samples.set(frame.samples.subarray(from, from + width), inTile + y * width);
    }
  }
  return { width: tile.width, height: tile.height, colour: tile.colour, samples };
}

/** A linear cross-fade, `position` pixels into an overlap. */
function fade(earlier: number, later: number, position: number, overlap: number): number {
  return Math.floor((earlier * (2 * (overlap - position) - 1) + later * (2 * position + 1) + overlap) / (2 * overlap));
}

/** Finished samples: where they start in the tile and in the frame, and how far apart their rows are in each. */
export interface Patch {
  readonly inTile: number;
  readonly inFrame: number;
  readonly width: number;
  readonly height: number;
  readonly tileWidth: number;
  readonly frameWidth: number;
}

/** Joins the tiles of one frame, given in order. It keeps only the edges that later tiles will fade in over. */
export class Stitcher {
  private readonly rightEdges: Uint8Array[] = [];
  private readonly bottomEdges: Uint8Array[] = [];

  constructor(private readonly frame: Shape) {}

  /** Fades the tile's samples, in place, in from its earlier neighbours, and says which are now final. */
  add(tile: Tile, samples: Uint8Array): Patch[] {
    const { length } = samples;
    if (tile.width === this.frame.width && tile.height === this.frame.height)
      return [{ inTile: 0, inFrame: 0, width: length, height: 1, tileWidth: length, frameWidth: length }];
    const hasRight = tile.left + tile.width < this.frame.width;
    const hasBelow = tile.top + tile.height < this.frame.height;
    return rastersOf(this.frame, tile).map(
      ({ inTile, inFrame, left, width, height, frameWidth, depth, overlap }, plane) => {
        const edge = overlap * depth;
        const right = (this.rightEdges[plane] = tile.left > 0 ? this.rightEdges[plane] : new Uint8Array(edge * height));
        const bottom = (this.bottomEdges[plane] ??= new Uint8Array(overlap * frameWidth));
        const [finalWidth, finalHeight] = [hasRight ? width - edge : width, hasBelow ? height - overlap : height];
        for (let y = 0, row = inTile; y < height; y++, row += width) {
          for (let x = 0; tile.left > 0 && x < edge; x++)
            samples[row + x] = fade(right[y * edge + x], samples[row + x], Math.floor(x / depth), overlap);
          for (let x = 0; hasRight && x < edge; x++) right[y * edge + x] = samples[row + finalWidth + x];
          for (let x = 0; tile.top > 0 && y < overlap && x < finalWidth; x++)
            samples[row + x] = fade(bottom[y * frameWidth + left + x], samples[row + x], y, overlap);
          if (y >= finalHeight)
            bottom.set(samples.subarray(row, row + finalWidth), (y - finalHeight) * frameWidth + left);
        }
        return { inTile, inFrame, width: finalWidth, height: finalHeight, tileWidth: width, frameWidth };
      },
    );
  }
}

/** Copies patches from a tile's samples to a frame's. */
export type PatchCopier = (patches: readonly Patch[], from: Uint8Array, to: Uint8Array) => void;

const copyRowByRow: PatchCopier = (patches, from, to) => {
  for (const { inTile, inFrame, width, height, tileWidth, frameWidth } of patches) {
    for (let y = 0, row = inTile; y < height; y++, row += tileWidth)
      to.set(from.subarray(row, row + width), inFrame + y * frameWidth);
  }
};

/** A frame that is put together from its tiles, given in order. */
export class Canvas {
  readonly picture: Picture;
  private readonly stitcher: Stitcher;

  /** It paints over any `samples` that it is given. */
  constructor(
    { width, height, colour }: Shape,
    samples: Uint8Array = new Uint8Array(sampleCount({ width, height, colour })),
    private readonly copy = copyRowByRow,
  ) {
    this.picture = { width, height, colour, samples };
    this.stitcher = new Stitcher(this.picture);
  }

  /** Changes `samples` along their left and top edges. */
  paste(tile: Tile, samples: Uint8Array): void {
    this.copy(this.stitcher.add(tile, samples), samples, this.picture.samples);
  }
}
