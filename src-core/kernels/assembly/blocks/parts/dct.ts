// The orthonormal DCT-II of any size up to 64, as products of matrices. A size's table holds its basis functions as
// rows, and then the transpose; both are padded with zeros to a multiple of four each way.
import { CodingTree } from './tree';

export function strideOf(size: i32): usize {
  return <usize>((size + 3) & ~3) * 4;
}

export function basisOf(tree: CodingTree, size: i32): usize {
  return load<u32>(tree.bases + 4 * <usize>size);
}

export function transposeOf(tree: CodingTree, size: i32): usize {
  return basisOf(tree, size) + (strideOf(size) * strideOf(size)) / 4;
}

function addProduct(sum: v128, factor: v128, value: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, value));
}

/**
 * target = left · right, each sum taken in order. Strides are in bytes. It writes whole groups of four rows and
 * columns, so the target needs room for those.
 */
export function multiply(
  target: usize,
  targetStride: usize,
  left: usize,
  leftStride: usize,
  right: usize,
  rightStride: usize,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  const zero = f32x4.splat(0);
  for (let row = 0; row < rows; row += 4, left += 4 * leftStride, target += 4 * targetStride) {
    const end = left + 4 * <usize>inner;
    for (let column = 0; column < columns; column += 8) {
      const isWide = column + 4 < columns;
      let a0 = zero;
      let a1 = zero;
      let a2 = zero;
      let a3 = zero;
      let b0 = zero;
      let b1 = zero;
      let b2 = zero;
      let b3 = zero;
      for (let at = left, from = right + 4 * <usize>column; at < end; at += 4, from += rightStride) {
        const a = v128.load(from);
        const b = v128.load(from, 16);
        let factor = v128.load32_splat(at);
        a0 = inline.always(addProduct(a0, factor, a));
        b0 = inline.always(addProduct(b0, factor, b));
        factor = v128.load32_splat(at + leftStride);
        a1 = inline.always(addProduct(a1, factor, a));
        b1 = inline.always(addProduct(b1, factor, b));
        factor = v128.load32_splat(at + 2 * leftStride);
        a2 = inline.always(addProduct(a2, factor, a));
        b2 = inline.always(addProduct(b2, factor, b));
        factor = v128.load32_splat(at + 3 * leftStride);
        a3 = inline.always(addProduct(a3, factor, a));
        b3 = inline.always(addProduct(b3, factor, b));
      }
      const to = target + 4 * <usize>column;
      v128.store(to, a0);
      v128.store(to + targetStride, a1);
      v128.store(to + 2 * targetStride, a2);
      v128.store(to + 3 * targetStride, a3);
      if (!isWide) break;
      v128.store(to, b0, 16);
      v128.store(to + targetStride, b1, 16);
      v128.store(to + 2 * targetStride, b2, 16);
      v128.store(to + 3 * targetStride, b3, 16);
    }
  }
}
