// The feasible sets of constrained TV. With d = x − centre and a weight w = λ² for each entry, they bound Σ w·d² over
// the entries where w > 0, and Σ d² over the free ones, where w = 0. Sums go to `sums`, as doubles.
import { keepSome, storeSome } from '../parts/tails';
import { laneSum } from '../parts/lanes';

/** Lanes are added up after this many bytes, before single precision loses anything. */
const RUN: usize = 1024;

function addTo(sums: usize, first: v128, second: v128, third: v128): void {
  store<f64>(sums, load<f64>(sums) + laneSum(first));
  store<f64>(sums, load<f64>(sums, 8) + laneSum(second), 8);
  store<f64>(sums, load<f64>(sums, 16) + laneSum(third), 16);
}

/** With s = 1/(1 + νw), adds up w·(s·d)², then w²·s·(s·d)², which is −½ its derivative in ν, then the free d². */
export function ellipsoidReach(x: usize, centre: usize, weights: usize, count: usize, sums: usize, nu: f32): void {
  const end: usize = 4 * count;
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const wideNu = f32x4.splat(nu);
  for (let i: usize = 0; i < end;) {
    let reach = zero;
    let slope = zero;
    let free = zero;
    for (const stop = min(i + RUN, end); i < stop; i += 16) {
      const w = inline.always(keepSome(v128.load(weights + i), end - i));
      const s = f32x4.div(one, f32x4.add(one, f32x4.mul(wideNu, w)));
      const d = f32x4.mul(s, inline.always(keepSome(f32x4.sub(v128.load(x + i), v128.load(centre + i)), end - i)));
      const square = f32x4.mul(d, d);
      const weighted = f32x4.mul(w, square);
      reach = f32x4.add(reach, weighted);
      slope = f32x4.add(slope, f32x4.mul(weighted, f32x4.mul(w, s)));
      free = f32x4.add(free, v128.and(square, f32x4.eq(w, zero)));
    }
    addTo(sums, reach, slope, free);
  }
}

/** Shrinks d by 1/(1 + νw), or by `freeShrink` where it is free. */
export function ellipsoidShrink(x: usize, centre: usize, weights: usize, count: usize, nu: f32, freeShrink: f32): void {
  const end: usize = 4 * count;
  const one = f32x4.splat(1);
  const wideNu = f32x4.splat(nu);
  const wideFree = f32x4.splat(freeShrink);
  for (let i: usize = 0; i < end; i += 16) {
    const w = v128.load(weights + i);
    const old = v128.load(x + i);
    const s = v128.bitselect(
      wideFree,
      f32x4.div(one, f32x4.add(one, f32x4.mul(wideNu, w))),
      f32x4.eq(w, f32x4.splat(0)),
    );
    const c = v128.load(centre + i);
    inline.always(storeSome(x + i, f32x4.add(c, f32x4.mul(s, f32x4.sub(old, c))), end - i));
  }
}

/** Adds up g·centre, then g²/w where w > 0, then the free g². */
export function ellipsoidSupport(g: usize, centre: usize, weights: usize, count: usize, sums: usize): void {
  const end: usize = 4 * count;
  const zero = f32x4.splat(0);
  for (let i: usize = 0; i < end;) {
    let product = zero;
    let bound = zero;
    let free = zero;
    for (const stop = min(i + RUN, end); i < stop; i += 16) {
      const w = inline.always(keepSome(v128.load(weights + i), end - i));
      const value = inline.always(keepSome(v128.load(g + i), end - i));
      const square = f32x4.mul(value, value);
      const isFree = f32x4.eq(w, zero);
      product = f32x4.add(product, inline.always(keepSome(f32x4.mul(value, v128.load(centre + i)), end - i)));
      bound = f32x4.add(bound, v128.andnot(f32x4.div(square, w), isFree));
      free = f32x4.add(free, v128.and(square, isFree));
    }
    addTo(sums, product, bound, free);
  }
}
