// The 8-bit copies of a frame's luma on which motion is searched.
import { EXTRA_SAMPLES, interpolate, mirrored, TAPS_BEFORE } from './motion/filter';
import { scratch } from './shared/scratch';

/** Rounds `count` floats, a multiple of eight, to signed bytes. */
function narrow(from: usize, to: usize, count: i32): void {
  const magic = f32x4.splat(12582912);
  for (let i = 0; i < count; i += 8) {
    const low = i32x4.sub(f32x4.add(v128.load(from + 4 * i), magic), magic);
    const high = i32x4.sub(f32x4.add(v128.load(from + 4 * i, 16), magic), magic);
    const words = i16x8.narrow_i32x4_s(low, high);
    v128.store64_lane(to + i, i8x16.narrow_i16x8_s(words, words), 0);
  }
}

/**
 * Writes gain · luma, mirrored out to `columns` × `rows` with its corner at (margin, margin), at `phases` × `phases`
 * quarter-pixel positions: one plane for each, across before down. This call does the strip from `firstRow`.
 */
export function samplePhases(
  luma: usize,
  width: i32,
  height: i32,
  gain: f32,
  planes: usize,
  columns: i32,
  rows: i32,
  margin: i32,
  phases: i32,
  firstRow: i32,
  rowCount: i32,
): void {
  const stride = <usize>(4 * (columns + 8));
  const source = scratch;
  const lowered = source + stride * (rowCount + EXTRA_SAMPLES);
  const line = lowered + stride * rowCount;
  for (let row = 0; row < rowCount + EXTRA_SAMPLES; row++) {
    const from = luma + 4 * <usize>width * mirrored(firstRow + row - margin - TAPS_BEFORE, height);
    for (let i = 0; i < columns + 8; i++) {
      const x = inline.always(mirrored(i - margin - TAPS_BEFORE, width));
      store<f32>(source + stride * row + 4 * i, gain * load<f32>(from + 4 * x));
    }
  }
  for (let down = 0; down < phases; down++) {
    interpolate(source, stride, stride, 2 * down, lowered, stride, columns + 8, rowCount);
    for (let across = 0; across < phases; across++) {
      for (let row = 0; row < rowCount; row++) {
        interpolate(lowered + stride * row, 0, 4, 2 * across, line, 0, columns, 1);
        narrow(line, planes + <usize>columns * (rows * (phases * down + across) + firstRow + row), columns);
      }
    }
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
