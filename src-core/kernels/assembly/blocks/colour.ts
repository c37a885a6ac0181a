// The colour axes of the block dictionary: three planes that lie `planeBytes` apart are turned by a 3×3 matrix.
import { storeSome } from '../parts/tails';

function mixed(row: usize, a: v128, b: v128, c: v128): v128 {
  const two = f32x4.add(f32x4.mul(v128.load32_splat(row), a), f32x4.mul(v128.load32_splat(row, 4), b));
  return f32x4.add(two, f32x4.mul(v128.load32_splat(row, 8), c));
}

/** It may work in place. */
export function rotateColours(to: usize, from: usize, planeBytes: usize, count: usize, matrix: usize): void {
  for (let i: usize = 0, end = count * 4; i < end; i += 16) {
    const a = v128.load(from + i);
    const b = v128.load(from + planeBytes + i);
    const c = v128.load(from + 2 * planeBytes + i);
    inline.always(storeSome(to + i, inline.always(mixed(matrix, a, b, c)), end - i));
    inline.always(storeSome(to + planeBytes + i, inline.always(mixed(matrix + 12, a, b, c)), end - i));
    inline.always(storeSome(to + 2 * planeBytes + i, inline.always(mixed(matrix + 24, a, b, c)), end - i));
  }
}
