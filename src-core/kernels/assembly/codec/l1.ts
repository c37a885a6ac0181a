// The vector work of the MD ℓ1 solvers. Every kernel reads whole vectors of four, and stores only what is in range.
import { laneSum } from '../parts/lanes';
import { storeSome } from '../parts/tails';

/** All ones in the lanes that lie within the `left` bytes that remain. */
function within(left: usize): v128 {
  return i32x4.gt_s(i32x4.splat(<i32>left), i32x4(0, 4, 8, 12));
}

/** Stores the lanes that are in range, and gives `term` with the others zeroed. */
function put(at: usize, value: v128, left: usize, term: v128): v128 {
  if (left >= 16) {
    v128.store(at, value);
    return term;
  }
  storeSome(at, value, left);
  return v128.and(term, within(left));
}

function clamp(value: v128, limit: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, f32x4.neg(limit)), limit);
}

/**
 * z = soft(z − s·gradient, s·price·weights), where s is `step` times `metric`, or `step` alone when that is null.
 * Gives the squared length of the move, in the metric.
 */
export function shrinkStep(
  z: usize,
  gradient: usize,
  weights: usize,
  metric: usize,
  step: f32,
  price: f32,
  count: usize,
): f64 {
  const wideStep = f32x4.splat(step);
  const widePrice = f32x4.splat(price);
  let sum = f32x4.splat(0);
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    const s = metric ? f32x4.mul(wideStep, v128.load(metric + i)) : wideStep;
    const old = v128.load(z + i);
    const moved = f32x4.sub(old, f32x4.mul(s, v128.load(gradient + i)));
    const threshold = f32x4.mul(f32x4.mul(s, widePrice), v128.load(weights + i));
    const shrunk = f32x4.sub(moved, inline.always(clamp(moved, threshold)));
    const change = f32x4.sub(shrunk, old);
    sum = f32x4.add(sum, inline.always(put(z + i, shrunk, end - i, f32x4.div(f32x4.mul(change, change), s))));
  }
  return laneSum(sum) * step;
}

/** Fills a vector with ±1, by a hash of each place. */
export function scatterSigns(target: usize, first: u32, count: usize): void {
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    let hash = i32x4.mul(i32x4.add(i32x4.splat(first + <u32>(i >> 2)), i32x4(1, 2, 3, 4)), i32x4.splat(0x9e3779b1));
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 15)), i32x4.splat(0x85ebca6b));
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 13)), i32x4.splat(0xc2b2ae35));
    inline.always(put(target + i, v128.or(v128.and(hash, f32x4.splat(-0.0)), f32x4.splat(1)), end - i, hash));
  }
}

/** probe = factor·metric·probe, cut off at ±1. Where it is cut, the metric falls by the root of the cut. */
export function tameProbe(probe: usize, metric: usize, factor: f32, count: usize): void {
  const one = f32x4.splat(1);
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    const scale = v128.load(metric + i);
    const grown = f32x4.mul(f32x4.mul(v128.load(probe + i), scale), f32x4.splat(factor));
    inline.always(put(metric + i, f32x4.div(scale, f32x4.sqrt(f32x4.pmax(f32x4.abs(grown), one))), end - i, one));
    inline.always(put(probe + i, inline.always(clamp(grown, one)), end - i, one));
  }
}

/** error = signal − source. Gives the squared length of the change in `error`. */
export function renewError(error: usize, signal: usize, source: usize, count: usize): f64 {
  let sum = f32x4.splat(0);
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    const fresh = f32x4.sub(v128.load(signal + i), v128.load(source + i));
    const change = f32x4.sub(fresh, v128.load(error + i));
    sum = f32x4.add(sum, inline.always(put(error + i, fresh, end - i, f32x4.mul(change, change))));
  }
  return laneSum(sum);
}

/** Σ weights·|z| */
export function weightedNorm(z: usize, weights: usize, count: usize): f64 {
  let total: f64 = 0;
  for (let i: usize = 0, end: usize = 4 * count; i < end;) {
    let sum = f32x4.splat(0);
    for (const stop = min(i + 1024, end); i < stop; i += 16) {
      const term = f32x4.mul(f32x4.abs(v128.load(z + i)), v128.load(weights + i));
      sum = f32x4.add(sum, end - i >= 16 ? term : v128.and(term, within(end - i)));
    }
    total += laneSum(sum);
  }
  return total;
}

/**
 * Takes from the gradient the nearest vector whose negative is a subgradient of price·Σ weights·|z|, which leaves
 * zero at the optimum. Gives the largest |gradient| / weight from before.
 */
export function stationarityResidual(gradient: usize, z: usize, weights: usize, price: f32, count: usize): f32 {
  const zero = f32x4.splat(0);
  let most = zero;
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    const slope = v128.load(gradient + i);
    const value = v128.load(z + i);
    const weight = v128.load(weights + i);
    const limit = f32x4.mul(weight, f32x4.splat(price));
    const opposed = v128.xor(f32x4.neg(limit), v128.and(value, f32x4.splat(-0.0)));
    const allowed = v128.bitselect(inline.always(clamp(slope, limit)), opposed, f32x4.eq(value, zero));
    const ratio = f32x4.div(f32x4.abs(slope), weight);
    most = f32x4.pmax(most, inline.always(put(gradient + i, f32x4.sub(slope, allowed), end - i, ratio)));
  }
  const low = max(f32x4.extract_lane(most, 0), f32x4.extract_lane(most, 1));
  return max(low, max(f32x4.extract_lane(most, 2), f32x4.extract_lane(most, 3)));
}

/** x to a power, for x in (0, 1] and a power in [0, 1], to about three digits: a weight needs no more. */
function roughPower(x: v128, power: v128): v128 {
  const one = f32x4.splat(1);
  const octave = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_s(x, 23), i32x4.splat(127)));
  const m = f32x4.sub(v128.or(v128.and(x, i32x4.splat(0x7fffff)), one), one);
  const bend = f32x4.mul(
    f32x4.mul(m, f32x4.sub(one, m)),
    f32x4.sub(f32x4.splat(0.4229), f32x4.mul(m, f32x4.splat(0.1564))),
  );
  const exponent = f32x4.mul(power, f32x4.add(f32x4.add(octave, m), bend));
  const whole = f32x4.floor(exponent);
  const f = f32x4.sub(exponent, whole);
  const sag = f32x4.mul(
    f32x4.mul(f, f32x4.sub(one, f)),
    f32x4.add(f32x4.splat(0.3045), f32x4.mul(f, f32x4.splat(0.0782))),
  );
  return i32x4.add(f32x4.sub(f32x4.add(one, f), sag), i32x4.shl(i32x4.trunc_sat_f32x4_s(whole), 23));
}

/** weights = (knee / (|z| + knee)) to the power 1 − p: the slope of a smoothed ℓp quasi-norm, 1 at zero. */
export function powerWeights(weights: usize, z: usize, knee: f32, p: f32, count: usize): void {
  const wideKnee = f32x4.splat(knee);
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    let weight = f32x4.div(wideKnee, f32x4.add(f32x4.abs(v128.load(z + i)), wideKnee));
    if (p > 0) weight = inline.always(roughPower(weight, f32x4.splat(1 - p)));
    inline.always(put(weights + i, weight, end - i, weight));
  }
}

/** Zeroes every value that is within the dead zone. */
export function clearDeadZone(values: usize, deadZone: f32, count: usize): void {
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    const value = v128.load(values + i);
    inline.always(put(values + i, v128.and(value, f32x4.gt(f32x4.abs(value), f32x4.splat(deadZone))), end - i, value));
  }
}

/** target = x·factor, clipped to ±price·weights; to ±price where `weights` is null. */
export function clipToBox(target: usize, x: usize, factor: f32, weights: usize, price: f32, count: usize): void {
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    const limit = weights ? f32x4.mul(f32x4.splat(price), v128.load(weights + i)) : f32x4.splat(price);
    const clipped = inline.always(clamp(f32x4.mul(v128.load(x + i), f32x4.splat(factor)), limit));
    inline.always(put(target + i, clipped, end - i, clipped));
  }
}

/** The squared error to expect from quantising: all of a value inside the dead zone, and a uniform error outside it. */
export function quantisingError(values: usize, deadZone: f32, quantum: f32, count: usize): f64 {
  const uniform = f32x4.splat((quantum * quantum) / 12);
  let sum = f32x4.splat(0);
  for (let i: usize = 0, end: usize = 4 * count; i < end; i += 16) {
    const value = v128.load(values + i);
    const error = v128.bitselect(uniform, f32x4.mul(value, value), f32x4.gt(f32x4.abs(value), f32x4.splat(deadZone)));
    sum = f32x4.add(sum, end - i >= 16 ? error : v128.and(error, within(end - i)));
  }
  return laneSum(sum);
}
