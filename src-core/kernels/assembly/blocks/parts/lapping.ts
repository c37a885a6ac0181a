// Time-domain lapping (Tran, Liang and Tu): a filter across a block edge, on the two samples to either side. It works
// on the differences between mirrored samples, so it leaves a flat area exactly as it was. `taps` is the address of a
// 2×2 matrix, row by row, that gives what to add before the edge and take off after it, nearest sample first.
import { storeSome } from '../../parts/tails';

/** An edge with fewer than two samples of the picture on either side is not lapped. */
export function isLapped(edge: i32, length: i32): bool {
  return edge >= 2 && edge <= length - 2;
}

/** Filters across the edge to the left of `count` samples that lie below each other. */
export function lapColumn(at: usize, stride: usize, count: i32, taps: usize): void {
  const matrix = v128.load(taps);
  const ofNear = v128.shuffle<f32>(matrix, f32x4.neg(matrix), 2, 0, 4, 6);
  const ofFar = v128.shuffle<f32>(matrix, f32x4.neg(matrix), 3, 1, 5, 7);
  for (at -= 8; count > 0; count--, at += stride) {
    const samples = v128.load(at);
    const differences = f32x4.sub(samples, v128.shuffle<f32>(samples, samples, 3, 2, 1, 0));
    const near = v128.shuffle<f32>(differences, differences, 1, 1, 1, 1);
    const far = v128.shuffle<f32>(differences, differences, 0, 0, 0, 0);
    v128.store(at, f32x4.add(samples, f32x4.add(f32x4.mul(ofNear, near), f32x4.mul(ofFar, far))));
  }
}

/** Filters across the edge above `count` samples that lie side by side. */
export function lapRow(at: usize, stride: usize, count: i32, taps: usize): void {
  for (const end = at + 4 * <usize>count; at < end; at += 16) {
    const farAbove = v128.load(at - 2 * stride);
    const above = v128.load(at - stride);
    const below = v128.load(at);
    const farBelow = v128.load(at + stride);
    const near = f32x4.sub(above, below);
    const far = f32x4.sub(farAbove, farBelow);
    const first = f32x4.add(f32x4.mul(v128.load32_splat(taps), near), f32x4.mul(v128.load32_splat(taps, 4), far));
    const second = f32x4.add(f32x4.mul(v128.load32_splat(taps, 8), near), f32x4.mul(v128.load32_splat(taps, 12), far));
    inline.always(storeSome(at - 2 * stride, f32x4.add(farAbove, second), end - at));
    inline.always(storeSome(at - stride, f32x4.add(above, first), end - at));
    inline.always(storeSome(at, f32x4.sub(below, first), end - at));
    inline.always(storeSome(at + stride, f32x4.sub(farBelow, second), end - at));
  }
}
