// The vector work of the joint method. A list of terms holds, for each, the address of a vector and its weight.
import { laneSum } from '../parts/lanes';
import { scratch } from '../parts/scratch';

/** target = the weighted sum of the terms, over `count` floats (rounded up to 8) from byte `from`. */
export function sumVectors(target: usize, terms: usize, termCount: usize, from: usize, count: usize): void {
  const last = terms + 8 * termCount;
  for (let at = from; at < from + count * 4; at += 32) {
    let first = f32x4.splat(0);
    let second = first;
    for (let term = terms; term < last; term += 8) {
      const vector = <usize>load<u32>(term) + at;
      const weight = v128.load32_splat(term, 4);
      first = f32x4.add(first, f32x4.mul(weight, v128.load(vector)));
      second = f32x4.add(second, f32x4.mul(weight, v128.load(vector, 16)));
    }
    v128.store(target + at, first);
    v128.store(target + at, second, 16);
  }
}

const BLOCK_BYTES: usize = 2048;

/** Adds, to the lower triangle of `gram`, the inner products of the errors: each term less the source. */
export function addErrorProducts(
  gram: usize,
  source: usize,
  terms: usize,
  termCount: usize,
  from: usize,
  count: usize,
): void {
  const end = from + count * 4;
  for (let start = from; start < end; start += BLOCK_BYTES) {
    const length = min(BLOCK_BYTES, end - start);
    for (let j: usize = 0; j < termCount; j++) {
      const vector = <usize>load<u32>(terms + 8 * j) + start;
      const weight = v128.load32_splat(terms + 8 * j, 4);
      const error = scratch + j * (BLOCK_BYTES + 64);
      for (let i: usize = 0; i < length; i += 16) {
        v128.store(error + i, f32x4.sub(f32x4.mul(weight, v128.load(vector + i)), v128.load(source + start + i)));
      }
      v128.store(error + length, f32x4.splat(0));
      v128.store(error + length, f32x4.splat(0), 16);
      for (let k: usize = 0; k <= j; k++) {
        const other = scratch + k * (BLOCK_BYTES + 64);
        let even = f32x4.splat(0);
        let odd = even;
        for (let i: usize = 0; i < length; i += 32) {
          even = f32x4.add(even, f32x4.mul(v128.load(error + i), v128.load(other + i)));
          odd = f32x4.add(odd, f32x4.mul(v128.load(error + i, 16), v128.load(other + i, 16)));
        }
        const cell = gram + 8 * (j * termCount + k);
        store<f64>(cell, load<f64>(cell) + laneSum(f32x4.add(even, odd)));
      }
    }
  }
}
