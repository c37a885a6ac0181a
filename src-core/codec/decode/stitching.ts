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

/** Takes a run of finished samples: where it starts in the tile and in the frame, and its length. */
export type RunSink = (inTile: number, inFrame: number, length: number) => void;

/** Joins the tiles of one frame, given in order. It keeps only the edges that later tiles will fade in over. */
export class Stitcher {
  private readonly rightEdges: Uint8Array[] = [];
  private readonly bottomEdges: Uint8Array[] = [];

  constructor(private readonly frame: Shape) {}

  /** Fades the tile's samples, in place, in from its earlier neighbours, and hands on those that are now final. */
  add(tile: Tile, samples: Uint8Array, sink: RunSink): void {
    if (tile.width === this.frame.width && tile.height === this.frame.height) return sink(0, 0, samples.length);
    const hasRight = tile.left + tile.width < this.frame.width;
    const hasBelow = tile.top + tile.height < this.frame.height;
    rastersOf(this.frame, tile).forEach((raster, plane) => {
      const { width, height, frameWidth, depth, overlap } = raster;
      const edge = overlap * depth;
      const right = (this.rightEdges[plane] = tile.left > 0 ? this.rightEdges[plane] : new Uint8Array(edge * height));
      const bottom = (this.bottomEdges[plane] ??= new Uint8Array(overlap * frameWidth));
      const finalWidth = hasRight ? width - edge : width;
      for (let y = 0; y < height; y++) {
        const row = samples.subarray(raster.inTile + y * width, raster.inTile + (y + 1) * width);
        for (let x = 0; tile.left > 0 && x < edge; x++)
          row[x] = fade(right[y * edge + x], row[x], Math.floor(x / depth), overlap);
        if (hasRight) right.set(row.subarray(finalWidth), y * edge);
        if (tile.top > 0 && y < overlap) {
          for (let x = 0; x < finalWidth; x++)
            row[x] = fade(bottom[y * frameWidth + raster.left + x], row[x], y, overlap);
        }
        const intoEdge = hasBelow ? y - (height - overlap) : -1;
        if (intoEdge >= 0) bottom.set(row.subarray(0, finalWidth), intoEdge * frameWidth + raster.left);
        else sink(raster.inTile + y * width, raster.inFrame + y * frameWidth, finalWidth);
      }
    });
  }
}

/** A frame that is put together from its tiles, given in order. */
export class Canvas {
  readonly picture: Picture;
  private readonly stitcher: Stitcher;

  /** It paints over any `samples` that it is given. */
  constructor(
    { width, height, colour }: Shape,
    samples: Uint8Array = new Uint8Array(sampleCount({ width, height, colour })),
  ) {
    this.picture = { width, height, colour, samples };
    this.stitcher = new Stitcher(this.picture);
  }

  /** Changes `samples` along their left and top edges. */
  paste(tile: Tile, samples: Uint8Array): void {
    this.stitcher.add(tile, samples, (from, to, length) =>
      this.picture.samples.set(samples.subarray(from, from + length), to),
    );
  }
}
