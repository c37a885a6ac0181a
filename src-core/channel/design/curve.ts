/** Distortion–rate curves: the squared error of a group of frames against the bytes of a stream that arrive. */

/** Bytes, and the squared error that they leave. */
export type Point = readonly [bytes: number, error: number];

/** Each gap between a tile's points is cut into this many steps, when tiles take turns. */
const STEPS = 8;

/**
 * Joins points, in rising order of bytes, by power laws. Nothing of the first `head` bytes is of use without the rest,
 * and the first point is at 0 bytes.
 */
export function curveThrough(points: readonly Point[], head: number): (bytes: number) => number {
  // A power law has no beginning, so the bytes count from a little before the first.
  const offset = Math.max((points[1][0] - head) / 8, 1);
  const xs = points.map(([bytes]) => Math.log(Math.max(bytes - head, 0) + offset));
  let least = Infinity;
  const ys = points.map(([, error]) => (least = Math.min(least, Math.log(error + 1))));
  return (bytes) => {
    const x = Math.log(Math.max(bytes - head, 0) + offset);
    const after = xs.findIndex((own) => own > x);
    if (after < 0) return Math.expm1(least);
    return Math.expm1(
      ys[after - 1] + ((ys[after] - ys[after - 1]) * (x - xs[after - 1])) / (xs[after] - xs[after - 1]),
    );
  };
}

/** One tile's payload: what is indispensable of it, and points from none of it to all. */
export interface TileCurve {
  readonly head: number;
  readonly points: readonly Point[];
}

/** The payloads of a group's tiles as one embedded stream: all their heads, and then whichever bytes gain most. */
export class StreamCurve {
  readonly head: number;
  readonly length: number;
  private readonly heads: number[];
  private readonly curves: ((bytes: number) => number)[];
  /** In the stream's order. */
  private readonly steps: { tile: number; bytes: number; slope: number }[];

  constructor(tiles: readonly TileCurve[]) {
    this.heads = tiles.map(({ head }) => head);
    this.head = this.heads.reduce((sum, head) => sum + head);
    this.length = tiles.reduce((sum, { points }) => sum + points[points.length - 1][0], 0);
    this.curves = tiles.map(({ points, head }) => curveThrough(points, head));
    const steps = tiles.flatMap(({ points, head }, tile) => {
      const ends = points.slice(1).flatMap(([to], gap) => {
        const from = Math.max(points[gap][0], head);
        return Array.from({ length: STEPS }, (_, step) => Math.round(from + ((to - from) * (step + 1)) / STEPS));
      });
      const cuts = [...new Set([head, ...ends])];
      let slope = Infinity;
      return cuts.slice(1).map((to, i) => {
        const bytes = to - cuts[i];
        // A tile's own steps must stay in order, even where its curve is not convex.
        slope = Math.min(slope, (this.curves[tile](cuts[i]) - this.curves[tile](to)) / bytes);
        return { tile, bytes, slope };
      });
    });
    this.steps = steps.sort((a, b) => b.slope - a.slope);
  }

  /** How many of the stream's first bytes are each tile's. */
  lengthsAt(bytes: number): number[] {
    if (bytes < this.head) return this.heads.map(() => 0);
    const lengths = [...this.heads];
    for (
      let step = 0, left = bytes - this.head;
      step < this.steps.length && left > 0;
      left -= this.steps[step++].bytes
    ) {
      lengths[this.steps[step].tile] += Math.min(left, this.steps[step].bytes);
    }
    return lengths;
  }

  errorAt(bytes: number): number {
    return this.lengthsAt(bytes).reduce((sum, length, tile) => sum + this.curves[tile](length), 0);
  }
}
