// The scalar problem of ℓp-ℓ2 optimisation (Yan 2014, chapter 3): minimise λ|s|^p + (s − c)²/2.
import { storeSome } from '../parts/tails';

/** The minimiser for p = 1. */
export function lpSoften(x: usize, count: usize, lambda: f32): void {
  const end: usize = 4 * count;
  const high = f32x4.splat(lambda);
  const low = f32x4.neg(high);
  for (let i: usize = 0; i < end; i += 16) {
    const c = v128.load(x + i);
    inline.always(storeSome(x + i, f32x4.sub(c, f32x4.pmin(f32x4.pmax(c, low), high)), end - i));
  }
}

/** For p < 1: zero up to `zeroTo`, the soft threshold up to `softTo`, and from there the minimiser away from zero. */
export function lpShrink(x: usize, count: usize, lambda: f64, p: f64, zeroTo: f64, softTo: f64): void {
  for (let at = x; at < x + 4 * count; at += 4) {
    const c = <f64>load<f32>(at);
    const size = abs(c);
    const kept = size <= zeroTo ? 0 : size <= softTo ? max(size - lambda, 0) : outerMinimiser(size, lambda, p);
    store<f32>(at, <f32>copysign(kept, c));
  }
}

/** The derivative is convex and rising between the minimiser and c, so Newton's method from c cannot overshoot. */
function outerMinimiser(c: f64, lambda: f64, p: f64): f64 {
  let s = c;
  for (let turn = 0; p > 0 && turn < 30; turn++) {
    const pull = lambda * p * Math.pow(s, p - 1);
    const step = (s - c + pull) / (1 - ((1 - p) * pull) / s);
    s -= step;
    if (step < 1e-5 * s) break;
  }
  return s;
}

/** Σ|x|^p, in which zeros count nothing. */
export function lpSum(x: usize, count: usize, p: f64): f64 {
  let sum: f64 = 0;
  for (let at = x; at < x + 4 * count; at += 4) {
    const size = <f64>abs(load<f32>(at));
    if (size > 0) sum += p == 1 ? size : Math.pow(size, p);
  }
  return sum;
}
