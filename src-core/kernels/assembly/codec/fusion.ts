// From the descriptions' fixed-point side reconstructions to 8-bit samples. A mix is a list of terms, each the address
// of a side reconstruction and its weight in 1/16384, and ends with an address of 0.
import { scratch } from '../parts/scratch';

function eightSamples(mix: usize, at: usize): v128 {
  let low = i32x4.splat((128 << 19) + (1 << 18));
  let high = low;
  for (let side: usize; (side = load<u32>(mix)); mix += 8) {
    const samples = v128.load(side + 2 * at);
    const weight = v128.load16_splat(mix, 4);
    low = i32x4.add(low, i32x4.extmul_low_i16x8_s(samples, weight));
    high = i32x4.add(high, i32x4.extmul_high_i16x8_s(samples, weight));
  }
  return i16x8.narrow_i32x4_s(i32x4.shr_s(low, 19), i32x4.shr_s(high, 19));
}

/** Writes `count` samples, rounded up to 16, starting from sample `from` of the side reconstructions. */
export function mixSamples(target: usize, mix: usize, from: usize, count: usize): void {
  for (let i: usize = 0; i < count; i += 16) {
    const first = inline.always(eightSamples(mix, from + i));
    v128.store(target + i, i8x16.narrow_i16x8_u(first, inline.always(eightSamples(mix, from + i + 8))));
  }
}

export function sampleError(a: usize, b: usize, count: usize): f64 {
  let sum: u64 = 0;
  let i: usize = 0;
  while (i + 8 <= count) {
    let lanes = i32x4.splat(0);
    for (const stop = min(i + 16384, count - 7); i < stop; i += 8) {
      const difference = i16x8.sub(v128.load8x8_u(a + i), v128.load8x8_u(b + i));
      lanes = i32x4.add(lanes, i32x4.dot_i16x8_s(difference, difference));
    }
    sum += i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1);
    sum += i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3);
  }
  for (; i < count; i++) {
    const difference = <i32>load<u8>(a + i) - <i32>load<u8>(b + i);
    sum += difference * difference;
  }
  return <f64>sum;
}

/** Stores, as a double for each of several mixes that lie `mixBytes` apart, its squared error over a run of samples. */
export function mixErrors(
  errors: usize,
  mixes: usize,
  mixCount: usize,
  mixBytes: usize,
  source: usize,
  from: usize,
  count: usize,
): void {
  for (let m: usize = 0; m < mixCount; m++) {
    mixSamples(scratch, mixes + m * mixBytes, from, count);
    store<f64>(errors + 8 * m, sampleError(scratch, source + from, count));
  }
}
