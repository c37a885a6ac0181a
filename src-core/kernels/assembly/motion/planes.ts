// The 8-bit copies of a frame's luma on which motion is searched.
import { EXTRA_SAMPLES, filterAcross, PATCH_STRIDE, roundFilteredDown, TAPS_BEFORE } from './parts/filter';
import { gather } from './parts/mirror';
import { scratch } from '../parts/scratch';

const PATCH_COLUMNS = 96;

/**
 * Writes gain · luma + offset, mirrored out to `columns` × `rows` with its corner at (margin, margin), at `phases` ×
 * `phases` quarter-pixel positions: one plane for each, across before down. This call does the strip from `firstRow`,
 * and only the phases that are multiples of `phasesApart`.
 */
export function samplePhases(
  luma: usize,
  width: i32,
  height: i32,
  gain: f32,
  offset: f32,
  planes: usize,
  columns: i32,
  rows: i32,
  margin: i32,
  phases: i32,
  phasesApart: i32,
  firstRow: i32,
  rowCount: i32,
): void {
  const patchRows = rowCount + EXTRA_SAMPLES;
  const patch = scratch;
  const filtered = patch + PATCH_STRIDE * patchRows;
  for (let x = 0; x < columns; x += PATCH_COLUMNS) {
    const count = min(PATCH_COLUMNS, columns - x);
    gather(
      luma,
      width,
      height,
      x - margin - TAPS_BEFORE,
      firstRow - margin - TAPS_BEFORE,
      count + EXTRA_SAMPLES,
      patchRows,
      patch,
    );
    if (gain != 1 || offset != 0) {
      for (let at = patch; at < filtered; at += 16)
        v128.store(at, f32x4.add(f32x4.mul(v128.load(at), f32x4.splat(gain)), f32x4.splat(offset)));
    }
    for (let across = 0; across < phases; across += phasesApart) {
      filterAcross(across ? patch : patch + 4 * TAPS_BEFORE, PATCH_STRIDE, 2 * across, filtered, count, patchRows);
      for (let down = 0; down < phases; down += phasesApart) {
        const to = planes + <usize>columns * (rows * (phases * down + across) + firstRow) + x;
        roundFilteredDown(filtered, 2 * down, to, columns, count, rowCount);
      }
    }
  }
}

/** The mean of two runs of signed bytes, whose length is a multiple of 16. */
export function averagePlanes(to: usize, first: usize, second: usize, count: usize): void {
  const sign = i8x16.splat(-128);
  for (let i: usize = 0; i < count; i += 16) {
    const mean = i8x16.avgr_u(v128.xor(v128.load(first + i), sign), v128.xor(v128.load(second + i), sign));
    v128.store(to + i, v128.xor(mean, sign));
  }
}

/** Averages squares of four bytes. The result may be larger than half the source, whose edge then repeats. */
export function halvePlane(from: usize, width: i32, height: i32, to: usize, columns: i32, rows: i32): void {
  for (let y = 0; y < rows; y++) {
    const upper = from + <usize>width * min(2 * y, height - 1);
    const lower = from + <usize>width * min(2 * y + 1, height - 1);
    let x = 0;
    for (; x + 8 <= width >> 1; x += 8) {
      const pairs = i16x8.extadd_pairwise_i8x16_s(v128.load(upper + 2 * x));
      const sums = i16x8.add(pairs, i16x8.extadd_pairwise_i8x16_s(v128.load(lower + 2 * x)));
      const means = i16x8.shr_s(i16x8.add(sums, i16x8.splat(2)), 2);
      v128.store64_lane(to + y * columns + x, i8x16.narrow_i16x8_s(means, means), 0);
    }
    for (; x < columns; x++) {
      const a = min(2 * x, width - 1);
      const b = min(2 * x + 1, width - 1);
      const sum = <i32>load<i8>(upper + a) + load<i8>(upper + b) + load<i8>(lower + a) + load<i8>(lower + b);
      store<i8>(to + y * columns + x, (sum + 2) >> 2);
    }
  }
}
