// Operators and elementwise steps of the inverse problems.
import { storeSome } from '../parts/tails';
import { dot } from '../signal/vector';

/** target = x·y, entry by entry. */
export function multiplyEntries(target: usize, x: usize, y: usize, count: usize): void {
  const end: usize = 4 * count;
  for (let i: usize = 0; i < end; i += 16) {
    inline.always(storeSome(target + i, f32x4.mul(v128.load(x + i), v128.load(y + i)), end - i));
  }
}

export function clampEntries(x: usize, count: usize, least: f32, most: f32): void {
  const end: usize = 4 * count;
  const low = f32x4.splat(least);
  const high = f32x4.splat(most);
  for (let i: usize = 0; i < end; i += 16) {
    inline.always(storeSome(x + i, f32x4.pmin(f32x4.pmax(v128.load(x + i), low), high), end - i));
  }
}

/** Rows of a dense matrix times x. */
export function denseRows(entries: usize, columns: usize, x: usize, target: usize, rows: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    store<f32>(target + 4 * row, <f32>dot(entries + 4 * row * columns, x, columns));
  }
}

/** Rows of a sparse matrix times x. An entry is a column's offset in bytes, then its value; `starts` count entries. */
export function sparseRows(starts: usize, entries: usize, x: usize, target: usize, rows: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    let at = entries + 8 * load<usize>(starts + 4 * row);
    const end = entries + 8 * load<usize>(starts + 4 * row, 4);
    let lanes = f32x4.splat(0);
    for (; at + 32 <= end; at += 32) {
      let picked = v128.load32_zero(x + load<usize>(at));
      picked = v128.load32_lane(x + load<usize>(at, 8), picked, 1);
      picked = v128.load32_lane(x + load<usize>(at, 16), picked, 2);
      picked = v128.load32_lane(x + load<usize>(at, 24), picked, 3);
      lanes = f32x4.add(lanes, f32x4.mul(picked, v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 1, 3, 5, 7)));
    }
    lanes = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
    let sum = f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1);
    for (; at < end; at += 8) sum += load<f32>(x + load<usize>(at)) * load<f32>(at, 4);
    store<f32>(target + 4 * row, sum);
  }
}

/** Each target pixel is a weighted sum of source pixels. A tap is an offset in bytes, then its weight. */
export function sumTaps(
  source: usize,
  sourceWidth: usize,
  target: usize,
  width: usize,
  rows: usize,
  taps: usize,
  count: usize,
): void {
  const bytes: usize = 4 * width;
  for (let row: usize = 0; row < rows; row++, source += 4 * sourceWidth, target += bytes) {
    for (let i: usize = 0; i < bytes; i += 64) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let tap = taps; tap < taps + 8 * count; tap += 8) {
        const at = source + i + load<usize>(tap);
        const weight = v128.load32_splat(tap, 4);
        a = f32x4.add(a, f32x4.mul(weight, v128.load(at)));
        b = f32x4.add(b, f32x4.mul(weight, v128.load(at, 16)));
        c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 32)));
        d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 48)));
      }
      const left = bytes - i;
      inline.always(storeSome(target + i, a, left));
      if (left > 16) inline.always(storeSome(target + i + 16, b, left - 16));
      if (left > 32) inline.always(storeSome(target + i + 32, c, left - 32));
      if (left > 48) inline.always(storeSome(target + i + 48, d, left - 48));
    }
  }
}
