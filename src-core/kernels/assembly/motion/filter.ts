// Interpolation between samples, and the windows with which blocks overlap.

/** The taps reach from two samples before a position to three after it. */
export const TAPS_BEFORE = 2;
export const EXTRA_SAMPLES = 5;

/** In 64ths, for each eighth of a sample. The filter for 8 − n is that for n reversed, and so its transpose. */
// prettier-ignore
const TAPS = memory.data<f32>([
  0, 0, 64, 0, 0, 0,
  1, -5, 62, 8, -3, 1,
  2, -9, 57, 17, -4, 1,
  2, -9, 49, 28, -7, 1,
  2, -9, 39, 39, -9, 2,
  1, -7, 28, 49, -9, 2,
  1, -4, 17, 57, -9, 2,
  1, -3, 8, 62, -5, 1,
]);

function tap(eighths: i32, index: i32): v128 {
  return f32x4.splat(load<f32>(TAPS + 24 * eighths + 4 * index) / 64);
}

/**
 * Filters `rows` rows of `width` floats, rounded up to four. `from` is where the first output's first tap lies, and
 * `along` the distance between taps. Strides are in bytes.
 */
export function interpolate(
  from: usize,
  fromStride: usize,
  along: usize,
  eighths: i32,
  to: usize,
  toStride: usize,
  width: i32,
  rows: i32,
): void {
  const t0 = tap(eighths, 0);
  const t1 = tap(eighths, 1);
  const t2 = tap(eighths, 2);
  const t3 = tap(eighths, 3);
  const t4 = tap(eighths, 4);
  const t5 = tap(eighths, 5);
  const bytes = <usize>(4 * width);
  if (along == 4) {
    for (let row = 0; row < rows; row++, from += fromStride, to += toStride) {
      for (let i: usize = 0; i < bytes; i += 16) {
        const at = from + i;
        const a = f32x4.add(f32x4.mul(t0, v128.load(at)), f32x4.mul(t1, v128.load(at, 4)));
        const b = f32x4.add(f32x4.mul(t2, v128.load(at, 8)), f32x4.mul(t3, v128.load(at, 12)));
        const c = f32x4.add(f32x4.mul(t4, v128.load(at, 16)), f32x4.mul(t5, v128.load(at, 20)));
        v128.store(to + i, f32x4.add(f32x4.add(a, c), b));
      }
    }
    return;
  }
  // Down a column, five of the six rows are still in registers.
  for (let i: usize = 0; i < bytes; i += 16) {
    let at = from + i;
    let r0 = v128.load(at);
    let r1 = v128.load((at += along));
    let r2 = v128.load((at += along));
    let r3 = v128.load((at += along));
    let r4 = v128.load((at += along));
    for (let out = to + i, end = out + toStride * rows; out < end; out += toStride) {
      const r5 = v128.load((at += along));
      const a = f32x4.add(f32x4.mul(t0, r0), f32x4.mul(t1, r1));
      const b = f32x4.add(f32x4.mul(t2, r2), f32x4.mul(t3, r3));
      const c = f32x4.add(f32x4.mul(t4, r4), f32x4.mul(t5, r5));
      v128.store(out, f32x4.add(f32x4.add(a, c), b));
      r0 = r1;
      r1 = r2;
      r2 = r3;
      r3 = r4;
      r4 = r5;
    }
  }
}

/** Where a position beyond a line of samples falls when the line is mirrored at both ends, over and over. */
export function mirrored(position: i32, length: i32): i32 {
  if (<u32>position < <u32>length) return position;
  const turn = (position < 0 ? -1 - position : position) % (2 * length);
  return turn < length ? turn : 2 * length - 1 - turn;
}

/** Rises from 0 to 1 across an edge. The two sides of an edge sum to 1, so the windows of any tiling do. */
function ramp(past: i32, overlap: i32): f32 {
  if (past < -overlap) return 0;
  if (past >= overlap) return 1;
  const t = (<f32>past + 0.5) / <f32>overlap;
  return 0.5 + t - 0.5 * t * abs(t);
}

/** The window, along one axis, of the block from `start` to `end`. It does not fall at the picture's edges. */
export function windowAt(position: i32, start: i32, end: i32, length: i32, overlap: i32): f32 {
  const rise: f32 = start > 0 ? inline.always(ramp(position - start, overlap)) : 1;
  return end < length ? rise - inline.always(ramp(position - end, overlap)) : rise;
}
