// The light context model: a weighted sum of a dozen neighbours picks a context, whose probability is an adaptive count.
// It takes about a quarter of the networks' time, and has nothing trained but those weights.
import { scratch } from '../../parts/scratch';
import { Band, indexIn } from './band';
import { Decision } from './model';
import { codeBit } from './range-coder';

const ACTIVITY_LEVELS = 16;
const MOST_ACTIVITY = 255;
/** Rows of contexts. Each decision has one for each of its situations, and signs have theirs after those. */
const COEFFICIENT_ROW = 0;
const CHILD_ROW = 2;
const DESCENDANTS_ROW = 11;
const GRANDCHILDREN_ROW = 23;
const REFINEMENT_ROW = 24;
const SIGNS = 27 * ACTIVITY_LEVELS;
const CONTEXTS = SIGNS + 4 * 81;

/** A context's first chance counts as this many bits, and its past as at most so many. */
const PRIOR_WEIGHT = 3;
const MEMORY = 200;
/** Chances keep this far from 0 and from 65536. */
const LEAST_CHANCE = 64;

/** In the scratch: tables by state, by activity and by count, and then each context's chance and count. */
const SIZES: usize = 0;
const LEVELS: usize = 256;
const RATES: usize = 512;
const CELLS: usize = 1024;

export function startLightModel(): void {
  for (let activity = 0; activity <= MOST_ACTIVITY; activity++)
    store<u8>(scratch + activity, min(<i32>sqrt<f32>(<f32>activity * 2), ACTIVITY_LEVELS - 1), LEVELS);
  for (let count = PRIOR_WEIGHT; count <= MEMORY; count++) store<u16>(scratch + 2 * count, 32768 / count, RATES);
  for (let context = 0; context < CONTEXTS; context++) {
    const isEven = context >= REFINEMENT_ROW * ACTIVITY_LEVELS;
    store<u16>(scratch + 4 * context, isEven ? 32768 : 12288 + 2048 * (context % ACTIVITY_LEVELS), CELLS);
    store<u16>(scratch + 4 * context, PRIOR_WEIGHT, CELLS + 2);
  }
}

/** A state's size is about its value in halves of the threshold. */
export function enterLightBitPlane(plane: i32): void {
  for (let state = -128; state < 128; state++) {
    const above = abs(state) - 4 * plane;
    store<u8>(scratch + (state & 255), above > 0 ? min((above * above) / 28 + 1, 12) : 0, SIZES);
  }
}

function sizeAt(base: usize, state: usize): i32 {
  return load<u8>(base + load<u8>(state), SIZES);
}

function pairAt(base: usize, state: usize, distance: usize): i32 {
  return inline.always(sizeAt(base, state - distance)) + inline.always(sizeAt(base, state + distance));
}

function codeIn(base: usize, context: i32, bit: i32): i32 {
  const cell = base + 4 * <usize>context;
  const chance = <i32>load<u16>(cell, CELLS);
  const count = <i32>load<u16>(cell, CELLS + 2);
  bit = inline.always(codeBit(chance, bit));
  const distance = select<i32>(65536 - LEAST_CHANCE, LEAST_CHANCE, bit) - chance;
  store<u16>(cell, chance + ((distance * load<u16>(base + 2 * <usize>count, RATES)) >> 15), CELLS);
  store<u16>(cell, count + <i32>(count < MEMORY), CELLS + 2);
  return bit;
}

function contextOf(base: usize, row: i32, activity: i32): i32 {
  return row * ACTIVITY_LEVELS + load<u8>(base + min(activity, MOST_ACTIVITY), LEVELS);
}

/** 0, 1 or 2 as the sum is negative, zero or positive. */
function leaning(sum: i32): i32 {
  return <i32>(sum >= 0) + <i32>(sum > 0);
}

function leaningAround(state: usize, distance: usize): i32 {
  return inline.always(leaning(<i32>load<i8>(state - distance) + <i32>load<i8>(state + distance)));
}

/** The edges that a band answers run down in orientation 0. Neighbours along them say most. */
function alongIn(band: Band): usize {
  return select<usize>(1, band.stride, band.orientation == 1);
}

export function codeLightlyAtCoefficient(
  decision: Decision,
  band: Band,
  x: i32,
  y: i32,
  situation: i32,
  bit: i32,
): i32 {
  const base = scratch;
  const at = indexIn(band, x, y);
  const own = band.significance + at;
  const along = alongIn(band);
  const across = <usize>band.stride + 1 - along;
  const guide = band.guide1.significance + at;
  const orientation = band.orientation;
  let context: i32;
  if (decision == Decision.Sign) {
    context = 3 * orientation + inline.always(leaningAround(own, along));
    context = 3 * context + inline.always(leaningAround(own, across));
    context = 3 * context + inline.always(leaningAround(own, 2 * along));
    context = SIGNS + 3 * context + inline.always(leaning(load<i8>(guide)));
  } else {
    const near = inline.always(pairAt(base, own, across)) + inline.always(sizeAt(base, guide));
    const cousin1 = band.cousin1.significance + at;
    const cousin2 = band.cousin2.significance + at;
    const parent = band.parent.significance + indexIn(band.parent, x >> 1, y >> 1);
    const far =
      inline.always(pairAt(base, own, 2 * along)) +
      inline.always(sizeAt(base, cousin1)) +
      inline.always(sizeAt(base, cousin2)) +
      inline.always(sizeAt(base, parent));
    const activity = (orientation < 2 ? 4 : 2) * inline.always(pairAt(base, own, along)) + 2 * near + far;
    let row = CHILD_ROW + min(situation, 8);
    if (decision == Decision.Coefficient) row = COEFFICIENT_ROW + <i32>(band.level > 0);
    if (decision == Decision.Refinement) row = REFINEMENT_ROW + situation - 1;
    context = inline.always(contextOf(base, row, activity));
  }
  return inline.always(codeIn(base, context, bit));
}

export function codeLightlyAtSet(decision: Decision, band: Band, x: i32, y: i32, situation: i32, bit: i32): i32 {
  const base = scratch;
  const at = indexIn(band, x, y);
  const along = alongIn(band);
  const across = <usize>band.stride + 1 - along;
  const child = band.child;
  const corner = child.significance + indexIn(child, 2 * x, 2 * y);
  const childAlong = alongIn(child);
  const childAcross = <usize>child.stride + 1 - childAlong;
  const sets = band.sets + at;
  const cousin1 = band.cousin1.sets + at;
  const cousin2 = band.cousin2.sets + at;
  const guideSets = band.guide1.sets + at;
  const setsAlong = inline.always(pairAt(base, sets, along));
  const setsAcross = inline.always(pairAt(base, sets, across));
  const cousins = inline.always(sizeAt(base, cousin1)) + inline.always(sizeAt(base, cousin2));
  const guide = inline.always(sizeAt(base, guideSets));
  let context: i32;
  if (decision == Decision.Grandchildren) {
    const children =
      inline.always(sizeAt(base, corner)) +
      inline.always(sizeAt(base, corner + childAlong)) +
      inline.always(sizeAt(base, corner + childAcross)) +
      inline.always(sizeAt(base, corner + childAlong + childAcross));
    context = inline.always(
      contextOf(base, GRANDCHILDREN_ROW, 2 * (setsAlong + setsAcross) + children + cousins + guide),
    );
  } else {
    const before = corner - childAlong;
    const after = corner + 2 * childAlong;
    const ends =
      inline.always(sizeAt(base, before)) +
      inline.always(sizeAt(base, before + childAcross)) +
      inline.always(sizeAt(base, after)) +
      inline.always(sizeAt(base, after + childAcross));
    const state = band.significance + at;
    const own = inline.always(sizeAt(base, state));
    const activity = 3 * ends + 2 * (setsAlong + cousins + own) + setsAcross + guide;
    const row = DESCENDANTS_ROW + min(max(situation - 3, 0), 5) + (child.level > 0 ? 6 : 0);
    context = inline.always(contextOf(base, row, activity));
  }
  return inline.always(codeIn(base, context, bit));
}
