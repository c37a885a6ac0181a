// Interpolation between samples. Strides are in bytes.

/** The taps reach from two samples before a position to three after it. */
export const TAPS_BEFORE = 2;
export const EXTRA_SAMPLES = 5;

/** The stride of a patch in scratch, which has room for the widest window and the taps on both sides of it. */
export const PATCH_STRIDE: usize = 4 * 108;

/** For each eighth of a sample. The filter for 8 − n is that for n reversed, and so its transpose. */
// prettier-ignore
const TAPS = memory.data<f32>([
   0 / 64.0,  0 / 64.0, 64 / 64.0,  0 / 64.0,  0 / 64.0,  0 / 64.0,
   1 / 64.0, -5 / 64.0, 62 / 64.0,  8 / 64.0, -3 / 64.0,  1 / 64.0,
   2 / 64.0, -9 / 64.0, 57 / 64.0, 17 / 64.0, -4 / 64.0,  1 / 64.0,
   2 / 64.0, -9 / 64.0, 49 / 64.0, 28 / 64.0, -7 / 64.0,  1 / 64.0,
   2 / 64.0, -9 / 64.0, 39 / 64.0, 39 / 64.0, -9 / 64.0,  2 / 64.0,
   1 / 64.0, -7 / 64.0, 28 / 64.0, 49 / 64.0, -9 / 64.0,  2 / 64.0,
   1 / 64.0, -4 / 64.0, 17 / 64.0, 57 / 64.0, -9 / 64.0,  2 / 64.0,
   1 / 64.0, -3 / 64.0,  8 / 64.0, 62 / 64.0, -5 / 64.0,  1 / 64.0,
]);

/** Straight from memory: V8 would move any arithmetic on a tap into the loops that use it. */
function tap(eighths: i32, index: i32): v128 {
  return v128.load32_splat(TAPS + 24 * eighths + 4 * index);
}

function across(at: usize, t0: v128, t1: v128, t2: v128, t3: v128, t4: v128, t5: v128): v128 {
  const before = f32x4.add(f32x4.mul(t0, v128.load(at)), f32x4.mul(t1, v128.load(at, 4)));
  const near = f32x4.add(f32x4.mul(t2, v128.load(at, 8)), f32x4.mul(t3, v128.load(at, 12)));
  const after = f32x4.add(f32x4.mul(t4, v128.load(at, 16)), f32x4.mul(t5, v128.load(at, 20)));
  return f32x4.add(f32x4.add(before, after), near);
}

function down(at: usize, t0: v128, t1: v128, t2: v128, t3: v128, t4: v128, t5: v128): v128 {
  const before = f32x4.add(f32x4.mul(t0, v128.load(at)), f32x4.mul(t1, v128.load(at, PATCH_STRIDE)));
  const near = f32x4.add(
    f32x4.mul(t2, v128.load(at, 2 * PATCH_STRIDE)),
    f32x4.mul(t3, v128.load(at, 3 * PATCH_STRIDE)),
  );
  const after = f32x4.add(
    f32x4.mul(t4, v128.load(at, 4 * PATCH_STRIDE)),
    f32x4.mul(t5, v128.load(at, 5 * PATCH_STRIDE)),
  );
  return f32x4.add(f32x4.add(before, after), near);
}

/** Fills a patch with rows moved by so many eighths, `width` rounded up to 8. For 0 eighths there are no taps. */
export function filterAcross(from: usize, stride: usize, eighths: i32, patch: usize, width: i32, rows: i32): void {
  const bytes = <usize>(4 * width);
  const end = patch + PATCH_STRIDE * rows;
  if (eighths == 0) {
    for (; patch < end; patch += PATCH_STRIDE, from += stride) {
      for (let i: usize = 0; i < bytes; i += 32) {
        v128.store(patch + i, v128.load(from + i));
        v128.store(patch + i, v128.load(from + i, 16), 16);
      }
    }
    return;
  }
  const t0 = tap(eighths, 0);
  const t1 = tap(eighths, 1);
  const t2 = tap(eighths, 2);
  const t3 = tap(eighths, 3);
  const t4 = tap(eighths, 4);
  const t5 = tap(eighths, 5);
  for (; patch < end; patch += PATCH_STRIDE, from += stride) {
    for (let at = from, to = patch, last = patch + bytes; to < last; at += 32, to += 32) {
      v128.store(to, inline.always(across(at, t0, t1, t2, t3, t4, t5)));
      v128.store(to, inline.always(across(at + 16, t0, t1, t2, t3, t4, t5)), 16);
    }
  }
}

function addTo(at: usize, weights: v128, values: v128): void {
  v128.store(at, f32x4.add(v128.load(at), f32x4.mul(weights, values)));
}

/** Adds a patch, moved by so many eighths and weighted by column and by row, to `width` floats of each row. */
export function addFilteredDown(
  patch: usize,
  eighths: i32,
  columnWeights: usize,
  rowWeights: usize,
  to: usize,
  stride: usize,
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
  const end = rowWeights + 4 * rows;
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    const left = v128.load(columnWeights + i);
    const right = v128.load(columnWeights + i, 16);
    let at = patch + i;
    let out = to + i;
    if (eighths) {
      for (let row = rowWeights; row < end; row += 4, at += PATCH_STRIDE, out += stride) {
        const weight = v128.load32_splat(row);
        inline.always(addTo(out, f32x4.mul(left, weight), inline.always(down(at, t0, t1, t2, t3, t4, t5))));
        inline.always(addTo(out + 16, f32x4.mul(right, weight), inline.always(down(at + 16, t0, t1, t2, t3, t4, t5))));
      }
    } else {
      for (let row = rowWeights; row < end; row += 4, at += PATCH_STRIDE, out += stride) {
        const weight = v128.load32_splat(row);
        inline.always(addTo(out, f32x4.mul(left, weight), v128.load(at)));
        inline.always(addTo(out + 16, f32x4.mul(right, weight), v128.load(at, 16)));
      }
    }
  }
  for (; i < bytes; i += i + 16 <= bytes ? 16 : 4) {
    const weights = v128.load(columnWeights + i);
    for (let row = rowWeights, at = patch + i, out = to + i; row < end; row += 4, at += PATCH_STRIDE, out += stride) {
      const values = eighths ? inline.always(down(at, t0, t1, t2, t3, t4, t5)) : v128.load(at);
      const sum = f32x4.add(v128.load(out), f32x4.mul(f32x4.mul(weights, v128.load32_splat(row)), values));
      if (i + 16 <= bytes) v128.store(out, sum);
      else v128.store32_lane(out, sum, 0);
    }
  }
}

/** Rounds a patch, moved by so many eighths, to signed bytes. `width` is a multiple of 8. */
export function roundFilteredDown(patch: usize, eighths: i32, to: usize, stride: usize, width: i32, rows: i32): void {
  const t0 = tap(eighths, 0);
  const t1 = tap(eighths, 1);
  const t2 = tap(eighths, 2);
  const t3 = tap(eighths, 3);
  const t4 = tap(eighths, 4);
  const t5 = tap(eighths, 5);
  const magic = f32x4.splat(12582912);
  for (let row = 0; row < rows; row++, patch += PATCH_STRIDE, to += stride) {
    for (let i = 0; i < width; i += 8) {
      const low = i32x4.sub(f32x4.add(inline.always(down(patch + 4 * i, t0, t1, t2, t3, t4, t5)), magic), magic);
      const high = i32x4.sub(f32x4.add(inline.always(down(patch + 4 * i + 16, t0, t1, t2, t3, t4, t5)), magic), magic);
      const words = i16x8.narrow_i32x4_s(low, high);
      v128.store64_lane(to + i, i8x16.narrow_i16x8_s(words, words), 0);
    }
  }
}
