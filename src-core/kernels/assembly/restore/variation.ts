// The discrete gradient D and the total variation. A field (u) holds a signal's worth of floats for each axis.
// Each kernel works on the rows from `first`, counted through all the slices of a volume.
import { Grid, planeBytes, planeWeight, previousRow, rowDifferences, termPitch } from './parts/grid';
import { storeSome } from '../parts/tails';
import { laneSum } from '../parts/lanes';
import { held, scratch } from '../parts/scratch';

/** u = Dx */
export function tvDifferences(layout: usize, first: usize, rows: usize, x: usize, u: usize): void {
  const grid = changetype<Grid>(layout);
  const bytes: usize = 4 * grid.width;
  for (let row = first; row < first + rows; row++) {
    rowDifferences(grid, x, row);
    for (let term: usize = 0; term < grid.axes * grid.planes; term++) {
      const from = scratch + term * termPitch(grid);
      const to = u + term * planeBytes(grid) + row * bytes;
      for (let i: usize = 0; i < bytes; i += 16) inline.always(storeSome(to + i, v128.load(from + i), bytes - i));
    }
  }
}

/** The sum over the pixels of the Huber function of ‖Dx‖, which is quadratic up to μ. */
export function tvValue(layout: usize, first: usize, rows: usize, x: usize, mu: f32): f64 {
  const grid = changetype<Grid>(layout);
  const pitch = termPitch(grid);
  const end = scratch + grid.axes * grid.planes * pitch;
  const knee = f32x4.splat(mu);
  const curve = f32x4.splat(mu > 0 ? <f32>0.5 / mu : 0);
  let sum: f64 = 0;
  for (let row = first; row < first + rows; row++) {
    rowDifferences(grid, x, row);
    let lanes = f32x4.splat(0);
    for (let i: usize = 0; i < pitch; i += 16) {
      let squares = f32x4.splat(0);
      for (let at = scratch + i; at < end; at += pitch) {
        squares = f32x4.add(squares, f32x4.mul(v128.load(at), v128.load(at)));
      }
      const norm = f32x4.sqrt(squares);
      const inner = f32x4.pmin(norm, knee);
      lanes = f32x4.add(lanes, f32x4.add(f32x4.sub(norm, inner), f32x4.mul(curve, f32x4.mul(inner, inner))));
    }
    sum += laneSum(lanes);
  }
  return sum;
}

/** A row of `tvAscend` for a grey picture, in one pass. */
function ascendPairs(across: usize, down: usize, dx: usize, dy: usize, bytes: usize, keep: v128, step: v128): void {
  const one = held(1);
  for (let i: usize = 0; i < bytes; i += 16) {
    const a = f32x4.add(f32x4.mul(keep, v128.load(across + i)), f32x4.mul(step, v128.load(dx + i)));
    const b = f32x4.add(f32x4.mul(keep, v128.load(down + i)), f32x4.mul(step, v128.load(dy + i)));
    const cut = f32x4.div(one, f32x4.sqrt(f32x4.pmax(one, f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)))));
    inline.always(storeSome(across + i, f32x4.mul(a, cut), bytes - i));
    inline.always(storeSome(down + i, f32x4.mul(b, cut), bytes - i));
  }
}

/** u = keep·u + step·Dx, with each pixel's vector then cut back to a length of 1. */
export function tvAscend(layout: usize, first: usize, rows: usize, x: usize, u: usize, keep: f32, step: f32): void {
  const grid = changetype<Grid>(layout);
  const bytes: usize = 4 * grid.width;
  const pitch = termPitch(grid);
  const stride = planeBytes(grid);
  const terms = grid.axes * grid.planes;
  const start = scratch;
  const lengths = start + terms * pitch;
  const wideKeep = held(keep);
  const wideStep = held(step);
  const one = held(1);
  for (let row = first; row < first + rows; row++) {
    rowDifferences(grid, x, row);
    if (terms == 2) {
      ascendPairs(u + row * bytes, u + stride + row * bytes, start, start + pitch, bytes, wideKeep, wideStep);
      continue;
    }
    for (let term: usize = 0; term < terms; term++) {
      const moved = start + term * pitch;
      const old = u + term * stride + row * bytes;
      for (let i: usize = 0; i < bytes; i += 16) {
        const value = f32x4.add(f32x4.mul(wideKeep, v128.load(old + i)), f32x4.mul(wideStep, v128.load(moved + i)));
        const square = f32x4.mul(value, value);
        v128.store(moved + i, value);
        v128.store(lengths + i, term == 0 ? square : f32x4.add(square, v128.load(lengths + i)));
      }
    }
    for (let i: usize = 0; i < bytes; i += 16) {
      v128.store(lengths + i, f32x4.div(one, f32x4.sqrt(f32x4.pmax(one, v128.load(lengths + i)))));
    }
    for (let term: usize = 0; term < terms; term++) {
      const moved = start + term * pitch;
      const to = u + term * stride + row * bytes;
      for (let i: usize = 0; i < bytes; i += 16) {
        inline.always(storeSome(to + i, f32x4.mul(v128.load(moved + i), v128.load(lengths + i)), bytes - i));
      }
    }
  }
}

/** target = keep·base + factor·Dᵀu */
export function tvAdjoint(
  layout: usize,
  first: usize,
  rows: usize,
  target: usize,
  keep: f32,
  base: usize,
  factor: f32,
  u: usize,
): void {
  const grid = changetype<Grid>(layout);
  const bytes: usize = 4 * grid.width;
  const axisBytes = grid.planes * planeBytes(grid);
  const isVolume = grid.axes == 3;
  const wideKeep = held(keep);
  for (let plane: usize = 0; plane < grid.planes; plane++) {
    const wideFactor = held(factor * planeWeight(grid, plane));
    for (let row = first; row < first + rows; row++) {
      const at = plane * planeBytes(grid) + row * bytes;
      const across = u + at;
      const down = across + axisBytes;
      const deep = down + axisBytes;
      const above = down + previousRow(grid, 1, row);
      const before = deep + previousRow(grid, 2, row);
      let left = v128.load32_splat(across + bytes - 4);
      for (let i: usize = 0; i < bytes; i += 16) {
        const here = v128.load(across + i);
        let sum = f32x4.sub(v128.shuffle<f32>(left, here, 3, 4, 5, 6), here);
        sum = f32x4.add(sum, f32x4.sub(v128.load(above + i), v128.load(down + i)));
        if (isVolume) sum = f32x4.add(sum, f32x4.sub(v128.load(before + i), v128.load(deep + i)));
        sum = f32x4.mul(wideFactor, sum);
        if (keep != 0) sum = f32x4.add(sum, f32x4.mul(wideKeep, v128.load(base + at + i)));
        inline.always(storeSome(target + at + i, sum, bytes - i));
        left = here;
      }
    }
  }
}
