import { held } from './scratch';

/** Writes exactly `count` floats, so the target may be part of an image that other threads are filling. */
export function copyScaled(target: usize, source: usize, count: i32, gain: f32): void {
  const wide = held(gain);
  const end = <usize>count * 4;
  let i: usize = 0;
  for (; i + 32 <= end; i += 32) {
    v128.store(target + i, f32x4.mul(wide, v128.load(source + i)));
    v128.store(target + i, f32x4.mul(wide, v128.load(source + i, 16)), 16);
  }
  for (; i < end; i += 4) store<f32>(target + i, gain * load<f32>(source + i));
}

export function evenLanes(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 0, 2, 4, 6);
}

export function oddLanes(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 1, 3, 5, 7);
}

export function storeInterleaved(target: usize, even: v128, odd: v128): void {
  v128.store(target, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
  v128.store(target, v128.shuffle<f32>(even, odd, 2, 6, 3, 7), 16);
}

/** The address of a float, by an index that may be negative. */
export function floatAt(array: usize, index: i32): usize {
  return array + <usize>(index << 2);
}
