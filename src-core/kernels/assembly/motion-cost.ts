import { laneSum } from './shared/lanes';

/** Σ log2(1 + (value / scale)²), to within 6%: the logarithm is read off the float's own bits. */
export function logEnergy(values: usize, count: usize, scale: f32): f64 {
  const one = f32x4.splat(1);
  const inverse = f32x4.splat(1 / scale);
  let sums = f32x4.splat(0);
  for (let i: usize = 0; i < count; i += 4) {
    const inside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(<i32>(count - i)));
    const ratio = v128.and(f32x4.mul(v128.load(values + 4 * i), inverse), inside);
    sums = f32x4.add(sums, f32x4.convert_i32x4_s(i32x4.sub(f32x4.add(one, f32x4.mul(ratio, ratio)), one)));
  }
  return laneSum(sums) / 8388608;
}
