// The distance between side reconstructions, and how partial ones fade in over the frame before.

/** Σ (a − b)² over fixed-point samples, with a clipped to 8 bits and b to `low`..`high`. */
export function clippedError(a: usize, b: usize, count: usize, low: i32, high: i32): f64 {
  const darkest = i16x8.splat(-128 * 32);
  const brightest = i16x8.splat(127 * 32);
  const wideLow = i16x8.splat(<i16>low);
  const wideHigh = i16x8.splat(<i16>high);
  let lanes = i64x2.splat(0);
  let i: usize = 0;
  for (; i + 8 <= count; i += 8) {
    const first = i16x8.min_s(i16x8.max_s(v128.load(a + 2 * i), darkest), brightest);
    const difference = i16x8.sub(first, i16x8.min_s(i16x8.max_s(v128.load(b + 2 * i), wideLow), wideHigh));
    const pairs = i32x4.dot_i16x8_s(difference, difference);
    lanes = i64x2.add(lanes, i64x2.add(i64x2.extend_low_i32x4_u(pairs), i64x2.extend_high_i32x4_u(pairs)));
  }
  let sum = i64x2.extract_lane(lanes, 0) + i64x2.extract_lane(lanes, 1);
  for (; i < count; i++) {
    const first = min(max(<i32>load<i16>(a + 2 * i), -128 * 32), 127 * 32);
    const difference = first - min(max(<i32>load<i16>(b + 2 * i), low), high);
    sum += difference * difference;
  }
  return <f64>sum;
}

/** frame = (share·frame + (256 − share)·held) / 256, rounded. */
export function blendSamples(frame: usize, held: usize, count: usize, share: i32): void {
  const own = i16x8.splat(<i16>share);
  const other = i16x8.splat(<i16>(256 - share));
  const half = i16x8.splat(128);
  let i: usize = 0;
  for (; i + 8 <= count; i += 8) {
    const sum = i16x8.add(i16x8.mul(v128.load8x8_u(frame + i), own), i16x8.mul(v128.load8x8_u(held + i), other));
    const blend = i16x8.shr_u(i16x8.add(sum, half), 8);
    v128.store64_lane(frame + i, i8x16.narrow_i16x8_u(blend, blend), 0);
  }
  for (; i < count; i++) {
    store<u8>(frame + i, (share * <i32>load<u8>(frame + i) + (256 - share) * <i32>load<u8>(held + i) + 128) >> 8);
  }
}
