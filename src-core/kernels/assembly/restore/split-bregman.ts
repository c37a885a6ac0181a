// The steps of split Bregman for weighted TV (Yan 2014, chapters 5 and 6).
import { Grid, nextRow, planeBytes, planeWeight, previousRow } from './parts/grid';
import { storeSome } from '../parts/tails';

/**
 * On `members` runs of floats, `stride` bytes apart, that shrink as one vector: takes the differences in `field`,
 * shrinks v = w·field + e by `threshold` to d, leaves e = v − d, and replaces the differences by w·(d − e).
 */
export function bregmanShrink(
  field: usize,
  errors: usize,
  weights: usize,
  count: usize,
  members: usize,
  stride: usize,
  threshold: f32,
): void {
  const end: usize = 4 * count;
  const radius = f32x4.splat(threshold);
  for (let i: usize = 0; i < end; i += 16) {
    const stop = i + members * stride;
    let squares = f32x4.splat(0);
    for (let at = i; at < stop; at += stride) {
      const v = f32x4.add(f32x4.mul(v128.load(weights + at), v128.load(field + at)), v128.load(errors + at));
      squares = f32x4.add(squares, f32x4.mul(v, v));
    }
    const share = f32x4.div(radius, f32x4.pmax(radius, f32x4.sqrt(squares)));
    for (let at = i; at < stop; at += stride) {
      const w = v128.load(weights + at);
      const v = f32x4.add(f32x4.mul(w, v128.load(field + at)), v128.load(errors + at));
      const e = f32x4.mul(share, v);
      inline.always(storeSome(errors + at, e, end - i));
      inline.always(storeSome(field + at, f32x4.mul(w, f32x4.sub(v, f32x4.add(e, e))), end - i));
    }
  }
}

/** The same for single entries, with the weights on the threshold: v = field + e, and the field becomes d − e. */
export function bregmanClip(field: usize, errors: usize, weights: usize, count: usize, threshold: f32): void {
  const end: usize = 4 * count;
  const wide = f32x4.splat(threshold);
  for (let i: usize = 0; i < end; i += 16) {
    const radius = f32x4.mul(wide, v128.load(weights + i));
    const v = f32x4.add(v128.load(field + i), v128.load(errors + i));
    const e = f32x4.pmax(f32x4.pmin(v, radius), f32x4.neg(radius));
    inline.always(storeSome(errors + i, e, end - i));
    inline.always(storeSome(field + i, f32x4.sub(v, f32x4.add(e, e)), end - i));
  }
}

/** Sets the weights of `members` runs to (‖differences‖ + ε)^exponent. */
export function bregmanWeights(
  field: usize,
  weights: usize,
  count: usize,
  members: usize,
  stride: usize,
  epsilon: f32,
  exponent: f32,
): void {
  for (let i: usize = 0; i < 4 * count; i += 4) {
    const stop = i + members * stride;
    let squares: f32 = 0;
    for (let at = i; at < stop; at += stride) squares += load<f32>(field + at) * load<f32>(field + at);
    const weight = Mathf.pow(sqrt(squares) + epsilon, exponent);
    for (let at = i; at < stop; at += stride) store<f32>(weights + at, weight);
  }
}

/**
 * Half a Gauss–Seidel sweep on (fidelity + DᵀW²D)x = target in two dimensions, over the pixels of one colour of a
 * chessboard, which do not depend on each other. The weights must be 0 at the far edges.
 */
export function bregmanSweep(
  layout: usize,
  first: usize,
  rows: usize,
  x: usize,
  target: usize,
  weights: usize,
  fidelity: f32,
  parity: usize,
): void {
  const grid = changetype<Grid>(layout);
  const bytes: usize = 4 * grid.width;
  const axisBytes = grid.planes * planeBytes(grid);
  for (let plane: usize = 0; plane < grid.planes; plane++) {
    const scale = f32x4.splat(1 / (planeWeight(grid, plane) * planeWeight(grid, plane)));
    const own = f32x4.mul(scale, f32x4.splat(fidelity));
    for (let row = first; row < first + rows; row++) {
      const start = plane * planeBytes(grid) + row * bytes;
      const up = previousRow(grid, 1, row);
      const down = nextRow(grid, 1, row);
      const chosen = (row + parity) & 1 ? i32x4(0, -1, 0, -1) : i32x4(-1, 0, -1, 0);
      let previous = f32x4.splat(0);
      let previousEast = previous;
      for (let at = start; at < start + bytes; at += 16) {
        const here = v128.load(x + at);
        const east = squared(v128.load(weights + at));
        const west = v128.shuffle<f32>(previousEast, east, 3, 4, 5, 6);
        const south = squared(v128.load(weights + axisBytes + at));
        const north = squared(v128.load(weights + axisBytes + at + up));
        // Past the last pixel lies anything at all, and 0 times that need not be 0.
        let sum = v128.andnot(f32x4.mul(east, v128.load(x + at, 4)), f32x4.eq(east, f32x4.splat(0)));
        sum = f32x4.add(sum, f32x4.mul(west, v128.shuffle<f32>(previous, here, 3, 4, 5, 6)));
        sum = f32x4.add(sum, f32x4.mul(south, v128.load(x + at + down)));
        sum = f32x4.add(sum, f32x4.mul(north, v128.load(x + at + up)));
        sum = f32x4.add(sum, f32x4.mul(scale, v128.load(target + at)));
        const solved = f32x4.div(sum, f32x4.add(own, f32x4.add(f32x4.add(east, west), f32x4.add(south, north))));
        inline.always(storeSome(x + at, v128.bitselect(solved, here, chosen), start + bytes - at));
        previous = here;
        previousEast = east;
      }
    }
  }
}

function squared(lanes: v128): v128 {
  return f32x4.mul(lanes, lanes);
}
