// Between 8-bit samples, float signals, and the decoder's fixed point (1/32 of a level, about 128).

const THIRD: f32 = 0.57735027; // 1/√3
const HALF: f32 = 0.70710678; // 1/√2
const SIXTH: f32 = 0.40824829; // 1/√6

export function samplesToFloats(samples: usize, target: usize, count: usize): void {
  const middle = f32x4.splat(128);
  let i: usize = 0;
  for (; i + 4 <= count; i += 4) {
    const wide = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(samples + i)));
    v128.store(target + 4 * i, f32x4.sub(f32x4.convert_i32x4_s(wide), middle));
  }
  for (; i < count; i++) store<f32>(target + 4 * i, <f32>load<u8>(samples + i) - 128);
}

export function rgbToOpponent(samples: usize, target: usize, pixels: usize, planeLength: usize): void {
  for (let i: usize = 0; i < pixels; i++) {
    const r = <i32>load<u8>(samples + 3 * i);
    const g = <i32>load<u8>(samples + 3 * i, 1);
    const b = <i32>load<u8>(samples + 3 * i, 2);
    store<f32>(target + 4 * i, <f32>(r + g + b - 384) * THIRD);
    store<f32>(target + 4 * (planeLength + i), <f32>(r - b) * HALF);
    store<f32>(target + 4 * (2 * planeLength + i), <f32>(r - 2 * g + b) * SIXTH);
  }
}

/** Rounds to fixed point by the 1.5·2²³ trick, which is several times faster than a saturating conversion. */
function fix(value: v128, gain: f32): v128 {
  const scaled = f32x4.mul(value, f32x4.splat(32 * gain));
  const clamped = f32x4.pmin(f32x4.pmax(scaled, f32x4.splat(-32767)), f32x4.splat(32767));
  return i32x4.sub(f32x4.add(clamped, f32x4.splat(12582912)), f32x4.splat(12582912));
}

export function floatsToFixed(source: usize, target: usize, count: usize, gain: f32): void {
  let i: usize = 0;
  for (; i + 8 <= count; i += 8) {
    const low = inline.always(fix(v128.load(source + 4 * i), gain));
    const high = inline.always(fix(v128.load(source + 4 * i, 16), gain));
    v128.store(target + 2 * i, i16x8.narrow_i32x4_s(low, high));
  }
  for (; i < count; i++) v128.store16_lane(target + 2 * i, fix(v128.load32_zero(source + 4 * i), gain), 0);
}

export function opponentToFixed(source: usize, target: usize, pixels: usize, gain: f32, planeLength: usize): void {
  for (let i: usize = 0; i < pixels; i += 4) {
    const luma = f32x4.mul(v128.load(source + 4 * i), f32x4.splat(THIRD));
    const warm = f32x4.mul(v128.load(source + 4 * (planeLength + i)), f32x4.splat(HALF));
    const purple = f32x4.mul(v128.load(source + 4 * (2 * planeLength + i)), f32x4.splat(SIXTH));
    const redBlue = f32x4.add(luma, purple);
    const r = inline.always(fix(f32x4.add(redBlue, warm), gain));
    const g = inline.always(fix(f32x4.sub(luma, f32x4.add(purple, purple)), gain));
    const b = inline.always(fix(f32x4.sub(redBlue, warm), gain));
    const rg = i16x8.narrow_i32x4_s(r, g);
    const bb = i16x8.narrow_i32x4_s(b, b);
    const first = v128.shuffle<i16>(rg, bb, 0, 4, 8, 1, 5, 9, 2, 6);
    const second = v128.shuffle<i16>(rg, bb, 10, 3, 7, 11, 0, 0, 0, 0);
    const at = target + 6 * i;
    if (i + 4 <= pixels) {
      v128.store(at, first);
      v128.store64_lane(at, second, 0, 16);
    } else {
      storeFewPixels(at, first, second, pixels - i);
    }
  }
}

function storeFewPixels(at: usize, first: v128, second: v128, pixels: usize): void {
  v128.store32_lane(at, first, 0);
  v128.store16_lane(at, first, 2, 4);
  if (pixels < 2) return;
  v128.store16_lane(at, first, 3, 6);
  v128.store32_lane(at, first, 2, 8);
  if (pixels < 3) return;
  v128.store32_lane(at, first, 3, 12);
  v128.store16_lane(at, second, 0, 16);
}
