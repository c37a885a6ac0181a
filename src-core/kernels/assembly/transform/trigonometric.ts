// The orthonormal DCT-II and DST-II of lines, by Makhoul's method on a Stockham FFT in double precision. Four lines go
// together: two in the lanes of the real part, and two in those of the imaginary part.
import { scratch } from '../parts/scratch';

/** A complex number for each lane. */
const ENTRY: usize = 32;

/** As dictionaries/trigonometric.ts lays it out. */
@unmanaged
class LinePlan {
  size: i32;
  isSine: i32;
  /** Whole numbers that multiply to the size, and then 0. */
  radices: usize;
  /** e^(−2πik/size) and e^(−2πik/(4·size)), as pairs of doubles. */
  roots: usize;
  rotations: usize;
}

function storeTurned(at: usize, real: v128, imaginary: v128, root: usize): void {
  const cos = v128.load64_splat(root);
  const sin = v128.load64_splat(root, 8);
  v128.store(at, f64x2.sub(f64x2.mul(real, cos), f64x2.mul(imaginary, sin)));
  v128.store(at, f64x2.add(f64x2.mul(real, sin), f64x2.mul(imaginary, cos)), 16);
}

// A butterfly reads entries `apart` bytes apart, and writes them `run` bytes apart, the nth turned by the root n · `turn`.

function twoPoints(from: usize, apart: usize, to: usize, run: usize, roots: usize, turn: usize): void {
  const a = v128.load(from);
  const ai = v128.load(from, 16);
  const b = v128.load(from + apart);
  const bi = v128.load(from + apart, 16);
  v128.store(to, f64x2.add(a, b));
  v128.store(to, f64x2.add(ai, bi), 16);
  inline.always(storeTurned(to + run, f64x2.sub(a, b), f64x2.sub(ai, bi), roots + turn));
}

function fourPoints(from: usize, apart: usize, to: usize, run: usize, roots: usize, turn: usize): void {
  const second = from + apart;
  const third = second + apart;
  const fourth = third + apart;
  const evenSum = f64x2.add(v128.load(from), v128.load(third));
  const evenSumI = f64x2.add(v128.load(from, 16), v128.load(third, 16));
  const evenGap = f64x2.sub(v128.load(from), v128.load(third));
  const evenGapI = f64x2.sub(v128.load(from, 16), v128.load(third, 16));
  const oddSum = f64x2.add(v128.load(second), v128.load(fourth));
  const oddSumI = f64x2.add(v128.load(second, 16), v128.load(fourth, 16));
  const oddGap = f64x2.sub(v128.load(second), v128.load(fourth));
  const oddGapI = f64x2.sub(v128.load(second, 16), v128.load(fourth, 16));
  v128.store(to, f64x2.add(evenSum, oddSum));
  v128.store(to, f64x2.add(evenSumI, oddSumI), 16);
  inline.always(storeTurned(to + run, f64x2.add(evenGap, oddGapI), f64x2.sub(evenGapI, oddGap), roots + turn));
  inline.always(storeTurned(to + 2 * run, f64x2.sub(evenSum, oddSum), f64x2.sub(evenSumI, oddSumI), roots + 2 * turn));
  inline.always(storeTurned(to + 3 * run, f64x2.sub(evenGap, oddGapI), f64x2.add(evenGapI, oddGap), roots + 3 * turn));
}

/** Outputs n and `radix` − n share their sums, since their roots are conjugate. `unit` is the distance to e^(−2πi/radix). */
function oddPoints(
  from: usize,
  apart: usize,
  to: usize,
  run: usize,
  roots: usize,
  turn: usize,
  radix: usize,
  unit: usize,
): void {
  const half = radix >> 1;
  for (let n: usize = 0; n <= half; n++) {
    let real = v128.load(from);
    let imaginary = v128.load(from, 16);
    let aside = f64x2.splat(0);
    let asideI = aside;
    for (let k: usize = 1, power = n; k <= half; k++) {
      const first = from + k * apart;
      const last = from + (radix - k) * apart;
      const cos = v128.load64_splat(roots + power * unit);
      const sin = v128.load64_splat(roots + power * unit, 8);
      real = f64x2.add(real, f64x2.mul(cos, f64x2.add(v128.load(first), v128.load(last))));
      imaginary = f64x2.add(imaginary, f64x2.mul(cos, f64x2.add(v128.load(first, 16), v128.load(last, 16))));
      aside = f64x2.sub(aside, f64x2.mul(sin, f64x2.sub(v128.load(first, 16), v128.load(last, 16))));
      asideI = f64x2.add(asideI, f64x2.mul(sin, f64x2.sub(v128.load(first), v128.load(last))));
      power += n;
      if (power >= radix) power -= radix;
    }
    inline.always(storeTurned(to + n * run, f64x2.add(real, aside), f64x2.add(imaginary, asideI), roots + n * turn));
    if (n == 0) continue;
    const mirror = radix - n;
    inline.always(
      storeTurned(to + mirror * run, f64x2.sub(real, aside), f64x2.sub(imaginary, asideI), roots + mirror * turn),
    );
  }
}

/** Transforms the entries at the start of the scratch, and gives the address of the result. */
function fourier(plan: LinePlan): usize {
  const size = <usize>plan.size;
  const roots = plan.roots;
  let from = scratch;
  let to = from + ENTRY * size;
  for (let next = plan.radices, done: usize = 1; load<u32>(next); next += 4) {
    const radix = <usize>load<u32>(next);
    const run = ENTRY * done;
    const apart = (ENTRY * size) / radix;
    for (let read = from, written = to, turn: usize = 0; read < from + apart; turn += 16 * done) {
      for (const end = read + run; read < end; read += ENTRY, written += ENTRY) {
        if (radix == 4) inline.always(fourPoints(read, apart, written, run, roots, turn));
        else if (radix == 2) inline.always(twoPoints(read, apart, written, run, roots, turn));
        else oddPoints(read, apart, written, run, roots, turn, radix, apart / 2);
      }
      written += (radix - 1) * run;
    }
    done *= radix;
    const spent = from;
    from = to;
    to = spent;
  }
  return from;
}

// The four lines in hand, as distances from the first. Where fewer are left, the last is repeated.
let second: usize = 0;
let third: usize = 0;
let fourth: usize = 0;

function loadFour(at: usize): v128 {
  const two = v128.load32_lane(at + second, v128.load32_zero(at), 1);
  return v128.load32_lane(at + fourth, v128.load32_lane(at + third, two, 2), 3);
}

function realOf(four: v128): v128 {
  return f64x2.promote_low_f32x4(four);
}

function imaginaryOf(four: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(four, four, 2, 3, 2, 3));
}

function storeFour(at: usize, real: v128, imaginary: v128): void {
  const first = f32x4.demote_f64x2_zero(real);
  const last = f32x4.demote_f64x2_zero(imaginary);
  v128.store32_lane(at + fourth, last, 1);
  v128.store32_lane(at + third, last, 0);
  v128.store32_lane(at + second, first, 1);
  v128.store32_lane(at, first, 0);
}

/** Even samples go first, and then the odd ones backwards. */
function sampleOf(n: i32, size: i32): i32 {
  return 2 * n < size ? 2 * n : 2 * (size - n) - 1;
}

/** The DST is the DCT of the line with every other sign flipped, read backwards. */
function signOf(plan: LinePlan, sample: i32): v128 {
  return f64x2.splat(plan.isSine & sample ? -1 : 1);
}

function placeOf(plan: LinePlan, frequency: i32): usize {
  return <usize>(plan.isSine ? plan.size - 1 - frequency : frequency);
}

function forward(plan: LinePlan, line: usize, stride: usize): void {
  const size = plan.size;
  for (let n = 0, at = scratch; n < size; n++, at += ENTRY) {
    const sample = sampleOf(n, size);
    const four = inline.always(loadFour(line + stride * sample));
    v128.store(at, f64x2.mul(signOf(plan, sample), realOf(four)));
    v128.store(at, f64x2.mul(signOf(plan, sample), imaginaryOf(four)), 16);
  }
  const spectrum = fourier(plan);
  const firstScale = f64x2.splat(sqrt(1 / <f64>size));
  const scale = f64x2.splat(sqrt(0.5 / <f64>size));
  storeFour(
    line + stride * placeOf(plan, 0),
    f64x2.mul(firstScale, v128.load(spectrum)),
    f64x2.mul(firstScale, v128.load(spectrum, 16)),
  );
  for (let k = 1; k < size; k++) {
    const own = spectrum + ENTRY * k;
    const mirror = spectrum + ENTRY * (size - k);
    const cos = f64x2.mul(scale, v128.load64_splat(plan.rotations + 16 * k));
    const sin = f64x2.mul(scale, v128.load64_splat(plan.rotations + 16 * k, 8));
    const real = f64x2.sub(
      f64x2.mul(cos, f64x2.add(v128.load(own), v128.load(mirror))),
      f64x2.mul(sin, f64x2.sub(v128.load(own, 16), v128.load(mirror, 16))),
    );
    const imaginary = f64x2.add(
      f64x2.mul(cos, f64x2.add(v128.load(own, 16), v128.load(mirror, 16))),
      f64x2.mul(sin, f64x2.sub(v128.load(own), v128.load(mirror))),
    );
    const at = line + stride * placeOf(plan, k);
    inline.always(storeFour(at, real, imaginary));
  }
}

/** The transpose of `forward`. The Fourier matrix is its own. */
function inverse(plan: LinePlan, line: usize, stride: usize): void {
  const size = plan.size;
  const firstScale = f64x2.splat(sqrt(1 / <f64>size));
  const scale = f64x2.splat(sqrt(0.5 / <f64>size));
  const mean = loadFour(line + stride * placeOf(plan, 0));
  v128.store(scratch, f64x2.mul(firstScale, realOf(mean)));
  v128.store(scratch, f64x2.mul(firstScale, imaginaryOf(mean)), 16);
  for (let k = 1; k < size; k++) {
    const own = loadFour(line + stride * placeOf(plan, k));
    const mirror = loadFour(line + stride * placeOf(plan, size - k));
    const real = f64x2.mul(scale, f64x2.sub(realOf(own), imaginaryOf(mirror)));
    const imaginary = f64x2.mul(scale, f64x2.add(imaginaryOf(own), realOf(mirror)));
    const rotation = plan.rotations + 16 * k;
    inline.always(storeTurned(scratch + ENTRY * k, real, imaginary, rotation));
  }
  for (let n = 0, at = fourier(plan); n < size; n++, at += ENTRY) {
    const sample = sampleOf(n, size);
    const sign = signOf(plan, sample);
    inline.always(
      storeFour(line + stride * sample, f64x2.mul(sign, v128.load(at)), f64x2.mul(sign, v128.load(at, 16))),
    );
  }
}

/** Transforms `count` lines, which lie `spacing` bytes apart, and their samples `stride`, in place. */
export function transformLines(
  plan: usize,
  line: usize,
  stride: usize,
  spacing: usize,
  count: i32,
  isInverse: bool,
): void {
  for (; count > 0; count -= 4, line += 4 * spacing) {
    second = spacing * min(1, count - 1);
    third = spacing * min(2, count - 1);
    fourth = spacing * min(3, count - 1);
    if (isInverse) inverse(changetype<LinePlan>(plan), line, stride);
    else forward(changetype<LinePlan>(plan), line, stride);
  }
}
