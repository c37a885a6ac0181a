// The last, partial group of four floats in a run. `left` is the number of bytes from the group to the end of the run.

export function storeSome(at: usize, lanes: v128, left: usize): void {
  if (left >= 16) {
    v128.store(at, lanes);
  } else {
    v128.store32_lane(at, lanes, 0);
    if (left > 4) v128.store32_lane(at, lanes, 1, 4);
    if (left > 8) v128.store32_lane(at, lanes, 2, 8);
  }
}

/** Zero in the lanes past the end. */
export function keepSome(lanes: v128, left: usize): v128 {
  return left >= 16 ? lanes : v128.and(lanes, i32x4.lt_u(i32x4(0, 4, 8, 12), i32x4.splat(<i32>left)));
}
