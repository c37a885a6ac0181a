/** The sum of four floats, in double precision. */
export function laneSum(lanes: v128): f64 {
  const low = <f64>f32x4.extract_lane(lanes, 0) + <f64>f32x4.extract_lane(lanes, 1);
  return low + <f64>f32x4.extract_lane(lanes, 2) + <f64>f32x4.extract_lane(lanes, 3);
}

export function laneSum32(lanes: v128): f32 {
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

export function addScaled(sum: v128, weight: f32, value: v128): v128 {
  return f32x4.add(sum, f32x4.mul(f32x4.splat(weight), value));
}

/** log₂ to within 0.09, from the bits of the float. */
export function roughLog(value: v128): v128 {
  return addScaled(f32x4.splat(-127), 1.0 / 8388608, f32x4.convert_i32x4_s(value));
}
