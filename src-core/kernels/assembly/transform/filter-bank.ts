// One level of an orthogonal wavelet, with periodic edges, over a strip of rows. The last sample of an odd side
// passes into the low band unchanged, which keeps the transform orthogonal.
//
// `filters` holds the low-pass taps and then the high-pass taps; low[k] = Σ lowPass[t]·x[2k + t − lowDelay].
import { copyScaled, evenLanes, floatAt, oddLanes, storeInterleaved } from '../parts/rows';
import { scratch } from '../parts/scratch';

/** Floats of margin on either side of a scratch row. */
const MARGIN = 64;
/** Scratch begins with the terms of a sum: a row's address and its weight each. */
const TERM_BYTES: usize = 1024;

let terms: usize = 0;
let taps = 0;
let lowPass: usize = 0;
let lowDelay = 0;
let highDelay = 0;

function addTerm(row: usize, weight: f32): void {
  store<u32>(scratch + 8 * terms, <u32>row);
  store<f32>(scratch + 8 * terms, weight, 4);
  terms++;
}

/** Writes the weighted sum of the rows added so far, rounding `count` up to 32, and forgets them. */
function sumTerms(target: usize, count: i32): void {
  const first = scratch;
  const last = first + 8 * terms;
  for (let i: usize = 0, end = <usize>count * 4; i < end; i += 128) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let term = first; term < last; term += 8) {
      const row = <usize>load<u32>(term) + i;
      const weight = v128.load32_splat(term, 4);
      s0 = f32x4.add(s0, f32x4.mul(weight, v128.load(row, 0)));
      s1 = f32x4.add(s1, f32x4.mul(weight, v128.load(row, 16)));
      s2 = f32x4.add(s2, f32x4.mul(weight, v128.load(row, 32)));
      s3 = f32x4.add(s3, f32x4.mul(weight, v128.load(row, 48)));
      s4 = f32x4.add(s4, f32x4.mul(weight, v128.load(row, 64)));
      s5 = f32x4.add(s5, f32x4.mul(weight, v128.load(row, 80)));
      s6 = f32x4.add(s6, f32x4.mul(weight, v128.load(row, 96)));
      s7 = f32x4.add(s7, f32x4.mul(weight, v128.load(row, 112)));
    }
    v128.store(target + i, s0, 0);
    v128.store(target + i, s1, 16);
    v128.store(target + i, s2, 32);
    v128.store(target + i, s3, 48);
    v128.store(target + i, s4, 64);
    v128.store(target + i, s5, 80);
    v128.store(target + i, s6, 96);
    v128.store(target + i, s7, 112);
  }
  terms = 0;
}

function wrap(position: i32, period: i32): i32 {
  return <u32>position < <u32>period ? position : ((position % period) + period) % period;
}

function wrapMargins(row: usize, period: i32): void {
  for (let k = 1; k <= taps >> 1; k++) {
    store<f32>(floatAt(row, -k), load<f32>(floatAt(row, wrap(-k, period))));
    store<f32>(floatAt(row, period - 1 + k), load<f32>(floatAt(row, wrap(k - 1, period))));
  }
}

function tap(band: i32, index: i32): f32 {
  return load<f32>(floatAt(lowPass, band * taps + index));
}

function delayOf(band: i32): i32 {
  return band ? highDelay : lowDelay;
}

function splitRow(row: usize, width: i32, low: usize, high: usize, work: usize, pitch: usize): void {
  const pairs = width >> 1;
  if (width & 1) store<f32>(floatAt(low, pairs), load<f32>(floatAt(row, width - 1)));
  if (pairs == 0) return;
  for (let i: usize = 0; i < <usize>pairs * 4; i += 16) {
    const first = v128.load(row + 2 * i);
    const second = v128.load(row + 2 * i, 16);
    v128.store(work + i, inline.always(evenLanes(first, second)));
    v128.store(work + pitch + i, inline.always(oddLanes(first, second)));
  }
  wrapMargins(work, pairs);
  wrapMargins(work + pitch, pairs);
  for (let band = 0; band < 2; band++) {
    for (let t = 0; t < taps; t++) {
      const position = t - delayOf(band);
      addTerm(floatAt(position & 1 ? work + pitch : work, position >> 1), tap(band, t));
    }
    sumTerms(row, pairs);
    copyScaled(band ? high : low, row, pairs, 1);
  }
}

function mergeRow(low: usize, high: usize, width: i32, target: usize, work: usize, pitch: usize): void {
  const pairs = width >> 1;
  if (width & 1) store<f32>(floatAt(target, width - 1), load<f32>(floatAt(low, pairs)));
  if (pairs == 0) return;
  wrapMargins(low, pairs);
  wrapMargins(high, pairs);
  for (let parity = 0; parity < 2; parity++) {
    for (let band = 0; band < 2; band++) {
      const reach = parity + delayOf(band);
      for (let t = reach & 1; t < taps; t += 2) addTerm(floatAt(band ? high : low, (reach - t) >> 1), tap(band, t));
    }
    sumTerms(parity ? work + pitch : work, pairs);
  }
  for (let i: usize = 0; i < <usize>pairs * 4; i += 16) {
    inline.always(storeInterleaved(low + 2 * i, v128.load(work + i), v128.load(work + pitch + i)));
  }
  copyScaled(target, low, 2 * pairs, 1);
}

function chooseFilters(filters: usize, tapCount: i32, lowLag: i32, highLag: i32): void {
  lowPass = filters;
  taps = tapCount;
  lowDelay = lowLag;
  highDelay = highLag;
}

/** The arguments up to `to` are those of `liftingSplit`. */
export function filterSplit(
  image: usize,
  low: usize,
  lowStride: i32,
  bands: usize,
  stride: i32,
  width: i32,
  height: i32,
  from: i32,
  to: i32,
  filters: usize,
  tapCount: i32,
  lowLag: i32,
  highLag: i32,
): void {
  chooseFilters(filters, tapCount, lowLag, highLag);
  const pitch = <usize>(((width + 3) & ~3) + 2 * MARGIN) * 4;
  const row = floatAt(scratch + TERM_BYTES, MARGIN);
  const period = height & ~1;
  for (let y = from; y < to; y++) {
    const band = y & 1;
    if (y == period) addTerm(floatAt(image, y * width), 1);
    for (let t = 0; t < taps && y < period; t++) {
      addTerm(floatAt(image, wrap(y - band + t - delayOf(band), period) * width), tap(band, t));
    }
    sumTerms(row, width);
    const bandRow = floatAt(bands, (band * ((height + 1) >> 1) + (y >> 1)) * stride);
    const left = band ? bandRow : floatAt(low, (y >> 1) * lowStride);
    splitRow(row, width, left, floatAt(bandRow, (width + 1) >> 1), row + pitch, pitch);
  }
}

export function filterMerge(
  image: usize,
  low: usize,
  lowStride: i32,
  bands: usize,
  stride: i32,
  width: i32,
  height: i32,
  from: i32,
  to: i32,
  filters: usize,
  tapCount: i32,
  lowLag: i32,
  highLag: i32,
): void {
  chooseFilters(filters, tapCount, lowLag, highLag);
  const pitch = <usize>(((width + 3) & ~3) + 2 * MARGIN) * 4;
  const row = floatAt(scratch + TERM_BYTES, MARGIN);
  const pairs = height >> 1;
  const lowWidth = (width + 1) >> 1;
  for (let y = from; y < to; y++) {
    for (let half = 0; half < 2; half++) {
      const upper = half ? floatAt(bands, lowWidth) : low;
      const upperStride = half ? stride : lowStride;
      const lower = floatAt(bands, (height - pairs) * stride + half * lowWidth);
      if (y == 2 * pairs) addTerm(floatAt(upper, pairs * upperStride), 1);
      for (let band = 0; band < 2 && y < 2 * pairs; band++) {
        const reach = y + delayOf(band);
        for (let t = reach & 1; t < taps; t += 2) {
          const k = wrap((reach - t) >> 1, pairs);
          addTerm(band ? floatAt(lower, k * stride) : floatAt(upper, k * upperStride), tap(band, t));
        }
      }
      sumTerms(half ? row + pitch : row, lowWidth);
    }
    mergeRow(row, row + pitch, width, floatAt(image, y * width), row + 2 * pitch, pitch);
  }
}
