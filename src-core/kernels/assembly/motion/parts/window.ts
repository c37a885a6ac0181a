// The windows with which blocks overlap.

/** Rises from 0 to 1 across an edge. The two sides of an edge sum to 1, so the windows of any tiling do. */
function ramp(past: v128, slope: v128): v128 {
  const t = f32x4.pmax(f32x4.pmin(f32x4.mul(past, slope), f32x4.splat(1)), f32x4.splat(-1));
  const half = f32x4.splat(0.5);
  return f32x4.sub(f32x4.add(half, t), f32x4.mul(f32x4.mul(half, t), f32x4.abs(t)));
}

/**
 * Writes `factor` times the window, along one axis, of the block from `start` to `end`: `count` floats, rounded up to
 * 4, from the position `first`. It does not fall at the edges of the picture, which is `length` long.
 */
export function writeWindow(
  to: usize,
  first: i32,
  count: i32,
  start: i32,
  end: i32,
  length: i32,
  overlap: i32,
  factor: f32,
): void {
  const slope = f32x4.splat(1 / <f32>overlap);
  const rise = f32x4.splat(<f32>(start > 0 ? start : -overlap));
  const fall = f32x4.splat(<f32>(end < length ? end : length + 8 + overlap));
  let centres = f32x4.add(f32x4.splat(<f32>first), f32x4(0.5, 1.5, 2.5, 3.5));
  for (let i = 0; i < count; i += 4, centres = f32x4.add(centres, f32x4.splat(4))) {
    const risen = inline.always(ramp(f32x4.sub(centres, rise), slope));
    const fallen = inline.always(ramp(f32x4.sub(centres, fall), slope));
    v128.store(to + 4 * i, f32x4.mul(f32x4.sub(risen, fallen), f32x4.splat(factor)));
  }
}
