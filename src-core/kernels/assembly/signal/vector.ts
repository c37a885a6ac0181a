import { laneSum } from '../parts/lanes';
import { held } from '../parts/scratch';

/** target = a·x + b·y */
export function combine(target: usize, a: f32, x: usize, b: f32, y: usize, count: usize): void {
  const wideA = f32x4.splat(a);
  const wideB = f32x4.splat(b);
  const end = count * 4;
  let i: usize = 0;
  for (; i + 16 <= end; i += 16) {
    v128.store(target + i, f32x4.add(f32x4.mul(wideA, v128.load(x + i)), f32x4.mul(wideB, v128.load(y + i))));
  }
  for (; i < end; i += 4) store<f32>(target + i, a * load<f32>(x + i) + b * load<f32>(y + i));
}

/** Sums in single precision over short runs only, so long vectors lose no accuracy. */
export function dot(x: usize, y: usize, count: usize): f64 {
  const end = count * 4;
  let sum: f64 = 0;
  let i: usize = 0;
  while (i + 32 <= end) {
    const stop = min(i + 1024, (end >> 5) << 5);
    let even = f32x4.splat(0);
    let odd = even;
    for (; i < stop; i += 32) {
      even = f32x4.add(even, f32x4.mul(v128.load(x + i), v128.load(y + i)));
      odd = f32x4.add(odd, f32x4.mul(v128.load(x + i, 16), v128.load(y + i, 16)));
    }
    sum += laneSum(f32x4.add(even, odd));
  }
  for (; i < end; i += 4) sum += <f64>load<f32>(x + i) * <f64>load<f32>(y + i);
  return sum;
}

/** Zeroes a multiple of 64 bytes. `memory.fill` is several times slower on shared memory. */
export function clearBytes(target: usize, length: usize): void {
  const zero = i32x4.splat(0);
  for (const end = target + length; target < end; target += 32) {
    v128.store(target, zero);
    v128.store(target, zero, 16);
  }
}

/** `fill` on a typed array goes one number at a time in shared memory. */
export function fillFloats(target: usize, value: f32, count: usize): void {
  const wide = held(value);
  const end = target + count * 4;
  for (; target + 32 <= end; target += 32) {
    v128.store(target, wide);
    v128.store(target, wide, 16);
  }
  for (; target < end; target += 4) store<f32>(target, value);
}

/** Copies exactly `width` bytes of each row. */
export function copyRows(to: usize, toStride: usize, from: usize, fromStride: usize, width: usize, rows: i32): void {
  for (; rows > 0; rows--, to += toStride, from += fromStride) {
    let i: usize = 0;
    for (; i + 16 <= width; i += 16) v128.store(to + i, v128.load(from + i));
    for (; i < width; i++) store<u8>(to + i, load<u8>(from + i));
  }
}

export function countNonZeroFloats(x: usize, count: usize): i32 {
  let found = 0;
  let i: usize = 0;
  for (; i + 4 <= count; i += 4) found += popcnt(i32x4.bitmask(f32x4.ne(v128.load(x + 4 * i), f32x4.splat(0))));
  for (; i < count; i++) found += <i32>(load<f32>(x + 4 * i) != 0);
  return found;
}
