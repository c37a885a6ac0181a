// A step of descent whose length varies from cell to cell.
import { keepSome, storeSome } from '../parts/tails';
import { CELL } from './parts/field';

/** In a plane, target += gradient × the cell's float in `lengths`, which has `columns` of them to a row. */
export function descendPlane(
  target: usize,
  gradient: usize,
  lengths: usize,
  columns: i32,
  width: i32,
  height: i32,
  halved: i32,
): void {
  const shift = ctz(CELL) - halved;
  for (let y = 0; y < height; y++, target += 4 * width, gradient += 4 * width) {
    const row = lengths + 4 * (y >> shift) * columns;
    for (let x = 0; x < width; x += 4) {
      const move = f32x4.mul(v128.load32_splat(row + 4 * (x >> shift)), v128.load(gradient + 4 * x));
      inline.always(storeSome(target + 4 * x, f32x4.add(v128.load(target + 4 * x), move), 4 * (width - x)));
    }
  }
}

/** Raises each cell's float in `peaks` to the largest of its pixels. */
export function raiseCellPeaks(peaks: usize, plane: usize, width: i32, height: i32): void {
  const columns = (width + CELL - 1) / CELL;
  for (let y = 0; y < height; y++, plane += 4 * width) {
    for (let x = 0, at = peaks + 4 * (y / CELL) * columns; x < width; x += CELL, at += 4) {
      let lanes = inline.always(keepSome(v128.load(plane + 4 * x), 4 * (width - x)));
      if (x + 4 < width)
        lanes = f32x4.pmax(lanes, inline.always(keepSome(v128.load(plane + 4 * x, 16), 4 * (width - x - 4))));
      lanes = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
      lanes = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 1, 0, 3, 2));
      v128.store32_lane(at, f32x4.pmax(lanes, v128.load32_zero(at)), 0);
    }
  }
}
