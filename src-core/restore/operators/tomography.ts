/** Parallel-beam tomography. Each measurement is a line integral, with lengths in pixels. */
import { BraidError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { checkRanges, checkTensor, formatShape, isShape, sizeOf, type Tensor } from '../tensor.ts';
import { spreadDirections, type Direction } from './directions.ts';
import type { Operator } from './operator.ts';
import { sparseMaps, type EntryWalk } from './sparse-matrix.ts';

export interface TomographyGeometry {
  /** Of the image or the volume. */
  readonly shape: readonly number[];
  /**
   * How many projections there are, spread evenly, or each one's own place. For an image those are angles in degrees:
   * at 0 the rays run down the columns, and at 90 along the rows. For a volume they are rows of (x, y, z).
   */
  readonly views: number | Tensor;
  /** Detectors along each side of a projection, a pixel apart and centred; by default `detectorsFor` the longest side. */
  readonly detectors?: number;
}

/** A view: the way its rays run, and the ways its detector's columns and rows follow each other. */
type View = readonly [ray: Direction, across: Direction, down: Direction];

/** Each entry of the matrix takes 16 bytes of the kernels' 4 GB. */
const MOST_ENTRIES = 200e6;
/** Shorter paths through a pixel are rounding errors at its corners. */
const SHORTEST_PATH = 1e-9;

/** Enough for the diagonal of a square, and as odd or even as its side, so that upright rays meet pixels' centres. */
export const detectorsFor = (side: number): number => side + 2 * Math.ceil((side * (Math.SQRT2 - 1)) / 2) + 2;

/** The inverse of `detectorsFor`: the largest side that so many detectors are enough for. */
export function sideFor(detectors: number): number {
  let side = Math.ceil(detectors / Math.SQRT2);
  while (side > 1 && detectorsFor(side) > detectors) side--;
  return side;
}

function planarView(degrees: number): View {
  const [cos, sin] = [Math.cos, Math.sin].map((turn) => Number(turn((degrees * Math.PI) / 180).toFixed(14)));
  return [[sin, cos, 0], [cos, -sin, 0], [0, 0, 0]]; // prettier-ignore
}

function spatialView(direction: Direction): View {
  const length = Math.hypot(...direction);
  if (length === 0) throw new BraidError('input', 'A direction of projection is (0, 0, 0).', 'views');
  const [x, y, z] = direction.map((part) => part / length);
  const level = Math.hypot(x, y);
  const [cos, sin] = level > 0 ? [y / level, x / level] : [1, 0];
  return [[x, y, z], [cos, -sin, 0], [-z * sin, -z * cos, level]]; // prettier-ignore
}

function viewsOf({ shape, views }: TomographyGeometry): View[] {
  if (typeof views === 'number') {
    checkRanges({ views }, { views: [1, 100_000, 'whole'] });
    if (shape.length === 3) return spreadDirections(views).map(spatialView);
    return Array.from({ length: views }, (_, index) => planarView((180 * index) / views));
  }
  checkTensor(views, 'list of views');
  const [count] = views.shape;
  if (formatShape(views.shape) !== formatShape(shape.length === 3 ? [count, 3] : [count])) {
    const wanted = shape.length === 3 ? 'a volume needs rows of (x, y, z)' : 'an image needs a list of angles';
    throw new BraidError('input', `The views have the shape ${formatShape(views.shape)}, but ${wanted}.`, 'views');
  }
  const { values } = views;
  if (shape.length === 2) return Array.from(values, planarView);
  return Array.from({ length: count }, (_, i) => spatialView([values[3 * i], values[3 * i + 1], values[3 * i + 2]]));
}

/** Follows a ray through the pixels of a box whose corner is at the origin, giving each pixel with the path through it. */
function trace(sides: Direction, origin: number[], ray: Direction, visit: (pixel: number, path: number) => void): void {
  let [time, exit] = [-Infinity, Infinity];
  for (let axis = 0; axis < 3; axis++) {
    if (ray[axis] === 0 && (origin[axis] < 0 || origin[axis] >= sides[axis])) return;
    if (ray[axis] === 0) continue;
    const [near, far] = [-origin[axis] / ray[axis], (sides[axis] - origin[axis]) / ray[axis]];
    time = Math.max(time, Math.min(near, far));
    exit = Math.min(exit, Math.max(near, far));
  }
  if (time >= exit) return;

  const cell = origin.map((start, axis) =>
    Math.min(Math.max(Math.floor(start + time * ray[axis]), 0), sides[axis] - 1),
  );
  const crossings = cell.map((place, axis) =>
    ray[axis] ? (place + Number(ray[axis] > 0) - origin[axis]) / ray[axis] : Infinity,
  );
  for (;;) {
    const first = crossings[0] < crossings[1] ? 0 : 1;
    const axis = crossings[first] < crossings[2] ? first : 2;
    const path = crossings[axis] - time;
    if (path > SHORTEST_PATH) visit((cell[2] * sides[1] + cell[1]) * sides[0] + cell[0], path);
    time = crossings[axis];
    crossings[axis] += 1 / Math.abs(ray[axis]);
    cell[axis] += ray[axis] > 0 ? 1 : -1;
    if (cell[axis] < 0 || cell[axis] >= sides[axis]) return;
  }
}

/** Gives the shape [views, detectors] for an image, and [views, detectors, detectors] for a volume. */
export function tomographyOperator(geometry: TomographyGeometry): Operator {
  const { shape, detectors = detectorsFor(Math.max(...shape)) } = geometry;
  if (!isShape(shape) || shape.length < 2 || shape.length > 3) {
    throw new BraidError('input', `The shape ${formatShape(shape)} is neither an image's nor a volume's.`);
  }
  checkRanges({ detectors }, { detectors: [1, 2 * LIMITS.side, 'whole'] });
  const views = viewsOf(geometry);
  const outputShape = [views.length, ...shape.slice(1).map(() => detectors)];
  const raysPerPixel = views.reduce((sum, [[x, y, z]]) => sum + Math.abs(x) + Math.abs(y) + Math.abs(z), 0);
  if (raysPerPixel * sizeOf(shape) + sizeOf(outputShape) > MOST_ENTRIES) {
    const limit = `the rays may cross at most ${MOST_ENTRIES / 1e6} million pixels in all`;
    throw new BraidError('limit', `${views.length} views of the shape ${formatShape(shape)} are too many: ${limit}.`);
  }

  const [width, height, depth = 1] = [...shape].reverse();
  const sides = [width, height, depth] as const;
  const perView = sizeOf(outputShape.slice(1));
  const middle = (detectors - 1) / 2;
  const walk: EntryWalk = (entry) => {
    let row = 0;
    const visit = (pixel: number, path: number): void => entry(row, pixel, path);
    for (const [ray, across, down] of views) {
      for (let i = 0; i < perView; i++, row++) {
        const [u, v] = [(i % detectors) - middle, Math.floor(i / detectors) - middle];
        trace(
          sides,
          sides.map((side, axis) => side / 2 + u * across[axis] + v * down[axis]),
          ray,
          visit,
        );
      }
    }
  };
  return { inputShape: shape, outputShape, prepare: () => sparseMaps(sizeOf(outputShape), sizeOf(shape), walk) };
}
