// One level of CDF 9/7 by lifting, with symmetric edges, over a strip of rows.
//
// All four maps (D⁻¹, D and their transposes) are four lifting steps that update, in turn, the "lead" and the "trail"
// samples from their two neighbours. The steps run as one recurrence: reading the pair at p and p + 1 yields the
// finished pair at p − 3 and p − 2. Transposing a mirrored edge doubles the end samples on the way in and halves them
// on the way out.
//
// A step x + c·(a + b) is computed as x/c + a + b, which leaves its result scaled but takes the multiplication off the
// chain from one step to the next. That chain, not the amount of arithmetic, limits the speed.
import { copyScaled, evenLanes, floatAt, oddLanes, storeInterleaved } from '../parts/rows';
import { held, scratch } from '../parts/scratch';

const ALPHA: f32 = -1.586134342;
const BETA: f32 = -0.05298011857;
const GAMMA: f32 = 0.8829110755;
const DELTA: f32 = 0.443506852;

/** Floats of margin on either side of a scratch row. */
const MARGIN = 32;

/** What each step multiplies its own sample by. */
let own1: f32 = 0;
let own2: f32 = 0;
let own3: f32 = 0;
let own4: f32 = 0;
/** What the finished samples must be multiplied by. */
let leadScale: f32 = 0;
let trailScale: f32 = 0;

function chooseSteps(merging: bool, transposed: bool): void {
  const sign: f32 = merging == transposed ? 1 : -1;
  const c1 = sign * (merging ? DELTA : ALPHA);
  const c2 = sign * (merging ? GAMMA : BETA);
  const c3 = sign * (merging ? BETA : GAMMA);
  const c4 = sign * (merging ? ALPHA : DELTA);
  own1 = 1 / c1;
  own2 = 1 / (c1 * c2);
  own3 = 1 / (c2 * c3);
  own4 = 1 / (c3 * c4);
  leadScale = c1 * c2 * c3;
  trailScale = leadScale * c4;
}

function mirror(position: i32, length: i32): i32 {
  if (length == 1) return 0;
  while (<u32>position >= <u32>length) position = position < 0 ? -position : 2 * (length - 1) - position;
  return position;
}

function edgeWeight(position: i32, length: i32, transposed: bool): f32 {
  return transposed && length > 1 && (position == 0 || position == length - 1) ? 2 : 1;
}

/** What a row that leaves the vertical recurrence must still be multiplied by. */
function finishing(isTrail: bool, y: i32, height: i32, transposed: bool): f32 {
  return (isTrail ? trailScale : leadScale) / edgeWeight(y, height, transposed);
}

function scaleAt(address: usize, factor: f32): void {
  store<f32>(address, load<f32>(address) * factor);
}

/** `late` is the neighbour that is ready last. */
function lift(value: v128, own: v128, early: v128, late: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(own, value), early), late);
}

function delayed(previous: v128, current: v128): v128 {
  return v128.shuffle<f32>(previous, current, 3, 4, 5, 6);
}

/** Feeds two rows to the vertical recurrence. `state` holds four vectors for every four columns. */
function liftDown(
  lead: usize,
  leadGain: f32,
  trail: usize,
  trailGain: f32,
  state: usize,
  trailOut: usize,
  leadOut: usize,
  count: i32,
  height: i32,
): void {
  if (height == 1) {
    copyScaled(trailOut, trail, count, trailGain / trailScale);
    copyScaled(leadOut, lead, count, leadGain / leadScale);
    return;
  }
  const c1 = held(own1 * leadGain);
  const c2 = held(own2);
  const c3 = held(own3);
  const c4 = held(own4);
  const wideTrail = held(trailGain);
  for (let i: usize = 0, end = <usize>count * 4; i < end; i += 16, state += 64) {
    const was0 = v128.load(state);
    const was1 = v128.load(state, 16);
    const was2 = v128.load(state, 32);
    const now0 = f32x4.mul(wideTrail, v128.load(trail + i));
    const now1 = inline.always(lift(v128.load(lead + i), c1, was0, now0));
    const now2 = inline.always(lift(was0, c2, was1, now1));
    const now3 = inline.always(lift(was1, c3, was2, now2));
    v128.store(trailOut + i, inline.always(lift(was2, c4, v128.load(state, 48), now3)));
    v128.store(leadOut + i, now3);
    v128.store(state, now0);
    v128.store(state, now1, 16);
    v128.store(state, now2, 32);
    v128.store(state, now3, 48);
  }
}

/** The same recurrence along a row. A split reads one interleaved row and writes two; a merge does the opposite. */
function liftAcross(merging: bool, lead: usize, trail: usize, trailOut: usize, leadOut: usize, pairs: i32): void {
  const c1 = held(own1);
  const c2 = held(own2);
  const c3 = held(own3);
  const c4 = held(own4);
  const trailOverLead = held(trailScale / leadScale);
  let was0 = f32x4.splat(0);
  let was1 = was0;
  let was2 = was0;
  let was3 = was0;
  for (let i: usize = 0, end = <usize>pairs * 4; i < end; i += 16) {
    const first = v128.load(merging ? lead + i : lead + 2 * i);
    const second = v128.load(merging ? trail + i : lead + 2 * i + 16);
    const now0 = merging ? second : inline.always(oddLanes(first, second));
    const last0 = inline.always(delayed(was0, now0));
    const now1 = inline.always(lift(merging ? first : inline.always(evenLanes(first, second)), c1, now0, last0));
    const last1 = inline.always(delayed(was1, now1));
    const now2 = inline.always(lift(last0, c2, now1, last1));
    const last2 = inline.always(delayed(was2, now2));
    const now3 = inline.always(lift(last1, c3, now2, last2));
    const now4 = inline.always(lift(last2, c4, now3, inline.always(delayed(was3, now3))));
    if (merging) {
      inline.always(storeInterleaved(trailOut + 2 * i, f32x4.mul(trailOverLead, now4), now3));
    } else {
      v128.store(trailOut + i, now4);
      v128.store(leadOut + i, now3);
    }
    was0 = now0;
    was1 = now1;
    was2 = now2;
    was3 = now3;
  }
}

/** Splits a scratch row into `low` and `high`. `work` is two more scratch rows, `pitch` bytes apart. */
function splitRow(
  row: usize,
  width: i32,
  phase: i32,
  transposed: bool,
  low: usize,
  lowGain: f32,
  high: usize,
  highGain: f32,
  work: usize,
  pitch: usize,
): void {
  if (width == 1) return store<f32>(low, load<f32>(row) * lowGain);
  if (transposed) {
    scaleAt(row, 2);
    scaleAt(floatAt(row, width - 1), 2);
  }
  // In a very short row this reflects samples that it has just reflected in from the other end.
  for (let k = 1; k <= 6; k++) {
    store<f32>(floatAt(row, -k), load<f32>(floatAt(row, k)));
    store<f32>(floatAt(row, width - 1 + k), load<f32>(floatAt(row, width - 1 - k)));
  }
  // The first four pairs only fill the recurrence.
  const trailParity = transposed ? phase ^ 1 : phase;
  const start = floatAt(row, -5 - trailParity);
  inline.always(liftAcross(false, start, 0, work, work + pitch, (width >> 1) + 5));
  const trail = floatAt(work, 4 + trailParity);
  const lead = floatAt(work + pitch, 4);
  if (transposed) {
    scaleAt(trailParity ? lead : trail, 0.5);
    scaleAt(floatAt(((width - 1) & 1) == trailParity ? trail : lead, (width - 1) >> 1), 0.5);
  }
  const lowWidth = (width + 1 - phase) >> 1;
  copyScaled(low, transposed ? lead : trail, lowWidth, lowGain * (transposed ? leadScale : trailScale));
  copyScaled(high, transposed ? trail : lead, width - lowWidth, highGain * (transposed ? trailScale : leadScale));
}

/** Merges two scratch rows, of the samples at even and at odd places, into `target`. */
function mergeRow(
  even: usize,
  odd: usize,
  width: i32,
  trailParity: i32,
  transposed: bool,
  target: usize,
  gain: f32,
  work: usize,
): void {
  if (width == 1) return store<f32>(target, load<f32>(even) * gain);
  if (transposed) {
    scaleAt(even, 2);
    scaleAt(floatAt((width - 1) & 1 ? odd : even, (width - 1) >> 1), 2);
  }
  for (let k = 1; k <= 6; k++) {
    const left = k & 1 ? odd : even;
    const right = (width - 1 + k) & 1 ? odd : even;
    store<f32>(floatAt(left, -k >> 1), load<f32>(floatAt(left, k >> 1)));
    store<f32>(floatAt(right, (width - 1 + k) >> 1), load<f32>(floatAt(right, (width - 1 - k) >> 1)));
  }
  const lead = floatAt(trailParity ? even : odd, -3);
  const trail = floatAt(trailParity ? odd : even, -2 - trailParity);
  inline.always(liftAcross(true, lead, trail, work, 0, (width >> 1) + 5));
  const merged = floatAt(work, 8 + trailParity);
  if (transposed) {
    scaleAt(merged, 0.5);
    scaleAt(floatAt(merged, width - 1), 0.5);
  }
  copyScaled(target, merged, width, gain * leadScale);
}

function rowPitch(width: i32): usize {
  return <usize>(((width + 3) & ~3) + 2 * MARGIN) * 4;
}

/**
 * Turns rows `from` to `to` of `image` into their share of the four bands. The low band goes to `low`; the others go
 * to their places in `bands`, whose rows are `stride` floats apart.
 */
export function liftingSplit(
  image: usize,
  low: usize,
  lowStride: i32,
  bands: usize,
  stride: i32,
  width: i32,
  height: i32,
  from: i32,
  to: i32,
  phaseX: i32,
  phaseY: i32,
  transposed: bool,
  lowGain: f32,
  highGain: f32,
): void {
  chooseSteps(false, transposed);
  const pitch = rowPitch(width);
  const rows = floatAt(scratch, MARGIN);
  const lowWidth = (width + 1 - phaseX) >> 1;
  const lowHeight = (height + 1 - phaseY) >> 1;
  const trailParity = transposed ? phaseY ^ 1 : phaseY;
  for (let p = from - 5 - ((from ^ trailParity) & 1); p - 3 < to; p += 2) {
    const lead = mirror(p, height);
    const trail = mirror(p + 1, height);
    liftDown(
      floatAt(image, lead * width),
      edgeWeight(lead, height, transposed),
      floatAt(image, trail * width),
      edgeWeight(trail, height, transposed),
      rows + 4 * pitch,
      rows,
      rows + pitch,
      width,
      height,
    );
    for (let y = max(p - 3, from); y < min(p - 1, to); y++) {
      const isLow = (y & 1) == phaseY;
      const gain = (height == 1 ? <f32>1 : isLow ? lowGain : highGain) * finishing(y == p - 3, y, height, transposed);
      const bandRow = floatAt(bands, ((isLow ? 0 : lowHeight) + (y >> 1)) * stride);
      splitRow(
        y == p - 3 ? rows : rows + pitch,
        width,
        phaseX,
        transposed,
        isLow ? floatAt(low, (y >> 1) * lowStride) : bandRow,
        width == 1 ? gain : gain * lowGain,
        floatAt(bandRow, lowWidth),
        gain * highGain,
        rows + 2 * pitch,
        pitch,
      );
    }
  }
}

/** The opposite of `liftingSplit`: fills rows `from` to `to` of `image`. */
export function liftingMerge(
  image: usize,
  low: usize,
  lowStride: i32,
  bands: usize,
  stride: i32,
  width: i32,
  height: i32,
  from: i32,
  to: i32,
  phaseX: i32,
  phaseY: i32,
  transposed: bool,
  lowGain: f32,
  highGain: f32,
): void {
  chooseSteps(true, transposed);
  const pitch = rowPitch(width);
  const rows = floatAt(scratch, MARGIN);
  const lowWidth = (width + 1 - phaseX) >> 1;
  const lowHeight = (height + 1 - phaseY) >> 1;
  const trailParity = transposed ? phaseY : phaseY ^ 1;
  for (let p = from - 5 - ((from ^ trailParity) & 1); p - 3 < to; p += 2) {
    const lead = mirror(p, height);
    const trail = mirror(p + 1, height);
    const leadIsLow = (lead & 1) == phaseY;
    const trailIsLow = (trail & 1) == phaseY;
    const leadRow = floatAt(bands, ((leadIsLow ? 0 : lowHeight) + (lead >> 1)) * stride);
    const trailRow = floatAt(bands, ((trailIsLow ? 0 : lowHeight) + (trail >> 1)) * stride);
    const leadGain = (height == 1 ? <f32>1 : leadIsLow ? lowGain : highGain) * edgeWeight(lead, height, transposed);
    const trailGain = (height == 1 ? <f32>1 : trailIsLow ? lowGain : highGain) * edgeWeight(trail, height, transposed);
    for (let half = 0; half < 2; half++) {
      const gain = width == 1 ? <f32>1 : half ? highGain : lowGain;
      const out = rows + <usize>(half ^ phaseX) * pitch;
      liftDown(
        half ? floatAt(leadRow, lowWidth) : leadIsLow ? floatAt(low, (lead >> 1) * lowStride) : leadRow,
        gain * leadGain,
        half ? floatAt(trailRow, lowWidth) : trailIsLow ? floatAt(low, (trail >> 1) * lowStride) : trailRow,
        gain * trailGain,
        rows + <usize>(5 + 4 * half) * pitch,
        out,
        out + 2 * pitch,
        half ? width - lowWidth : lowWidth,
        height,
      );
    }
    for (let y = max(p - 3, from); y < min(p - 1, to); y++) {
      const even = y == p - 3 ? rows : rows + 2 * pitch;
      const gain = finishing(y == p - 3, y, height, transposed);
      const parity = transposed ? phaseX : phaseX ^ 1;
      mergeRow(even, even + pitch, width, parity, transposed, floatAt(image, y * width), gain, rows + 4 * pitch);
    }
  }
}
