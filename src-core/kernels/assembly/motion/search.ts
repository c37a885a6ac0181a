// The rate-constrained search for one frame's motion: a quadtree of overlapped blocks, improved pass by pass.
import { isReachable, openCanvas, paint, selectWindow, standingDistortion, windowArea } from './parts/canvas';
import {
  beginChoice,
  chosen,
  chosenBits,
  chosenCandidate,
  chosenCost,
  consider,
  considerModes,
  descend,
} from './parts/choice';
import { BOTH, CELL, covers, Field, fillBlock, LARGEST_BLOCK, motionAt, motionOf, NONE, sizeAt } from './parts/field';

/** Seeds come from blocks of this size, matched at half resolution. */
const SEED_BLOCK = 16;
/** What it typically costs to say that a square is one block, or four. */
const WHOLE_BITS: f32 = 0.7;
const SPLIT_BITS: f32 = 1.5;
/** A block that costs fewer bits than these, its distortion included, is not searched further, or not split. */
const SEARCH_WORTH: f32 = 8;
const SPLIT_WORTH: f32 = 20;

let field = changetype<Field>(0);
let firstSeeds: usize = 0;
let secondSeeds: usize = 0;
let price: f32 = 0;
let isFirstPass = false;
let isLight = false;
let smallest = CELL;

function still(): v128 {
  return motionOf(field, BOTH, 0, 0, 0, 0);
}

function seedAt(x: i32, y: i32): v128 {
  const columns = (field.columns + 1) >> 1;
  const at = 4 * (min(y / SEED_BLOCK, (field.rows - 1) >> 1) * columns + min(x / SEED_BLOCK, columns - 1));
  const a = firstSeeds + at;
  const b = secondSeeds + at;
  return motionOf(field, BOTH, 8 * load<i16>(a), 8 * load<i16>(a, 2), 8 * load<i16>(b), 8 * load<i16>(b, 2));
}

/** Paints every block within this square in or out. */
function paintTree(x: i32, y: i32, size: i32, sign: i32): void {
  if (!covers(field, x, y)) return;
  if (sizeAt(field, x, y) < size) {
    const half = size >> 1;
    for (let part = 0; part < 4; part++) paintTree(x + half * (part & 1), y + half * (part >> 1), half, sign);
  } else {
    selectWindow(x, y, size);
    paint(motionAt(field, x, y), sign);
  }
}

function choose(x: i32, y: i32, size: i32, hint: v128): void {
  selectWindow(x, y, size);
  beginChoice(field, x, y, size, price);
  consider(motionAt(field, x, y));
  if (chosenCost < price * SEARCH_WORTH) return;
  consider(hint);
  if (covers(field, x + size, y)) consider(motionAt(field, x + size, y));
  if (covers(field, x, y + size)) consider(motionAt(field, x, y + size));
  const half = size >> 1;
  if (sizeAt(field, x, y) < size) {
    for (let part = 1; part < 4; part++) {
      const partX = x + half * (part & 1);
      const partY = y + half * (part >> 1);
      if (covers(field, partX, partY)) consider(motionAt(field, partX, partY));
    }
  }
  if (isFirstPass) considerModes(seedAt(x + half, y + half));
  consider(motionOf(field, NONE, 0, 0, 0, 0));
  descend(isFirstPass ? 4 : 1, isLight);
}

/** Makes this square one block or four, whichever costs less, and gives its bits. */
function improve(x: i32, y: i32, size: i32, hint: v128): f32 {
  if (!covers(field, x, y)) return 0;
  const wasSplit = sizeAt(field, x, y) < size;
  paintTree(x, y, size, -1);
  choose(x, y, size, hint);
  const motion = chosen;
  const candidate = chosenCandidate;
  const bits = chosenBits + (size > CELL ? WHOLE_BITS : 0);
  const distortion = chosenCost - price * chosenBits;
  const own = (distortion * <f32>(size * size)) / <f32>windowArea();

  if (size > smallest && ((wasSplit && !isFirstPass) || own > price * SPLIT_WORTH)) {
    const half = size >> 1;
    if (wasSplit) {
      paintTree(x, y, size, 1);
    } else {
      // The windows of the four parts add up to that of the whole, so one painting serves for them.
      paint(motion, 1);
      fillBlock(field, x, y, size, motion, 0, half);
    }
    let splitBits = SPLIT_BITS;
    for (let part = 0; part < 4; part++)
      splitBits += improve(x + half * (part & 1), y + half * (part >> 1), half, motion);
    selectWindow(x, y, size);
    if (standingDistortion() + price * splitBits < distortion + price * bits) return splitBits;
    paintTree(x, y, size, -1);
  }
  fillBlock(field, x, y, size, motion, candidate);
  paintTree(x, y, size, 1);
  return bits;
}

/** Starts a square off with the seeds, in blocks of half its size. */
function sow(x: i32, y: i32): void {
  const size = LARGEST_BLOCK / 2;
  for (let part = 0; part < 4; part++) {
    const left = x + size * (part & 1);
    const top = y + size * (part >> 1);
    if (!covers(field, left, top)) continue;
    const seed = seedAt(left + size / 2, top + size / 2);
    selectWindow(left, top, size);
    fillBlock(field, left, top, size, isReachable(seed) ? seed : still(), 0);
  }
}

/**
 * One pass over a frame: from the seeds of `trackBlocks`, or from the field as it is if those are 0. `errors` is room
 * for a 16-bit number for each pixel. A bit is worth `bitPrice` in squared error, and a pixel's squared error counts
 * for less beyond `codedError`. A `light` pass looks at every other row, and tries fewer vectors.
 */
export function searchMotion(
  address: usize,
  frame: usize,
  errors: usize,
  firstPlanes: usize,
  secondPlanes: usize,
  margin: i32,
  firstVectors: usize,
  secondVectors: usize,
  bitPrice: f32,
  codedError: f32,
  smallestBlock: i32,
  light: bool,
): void {
  smallest = smallestBlock;
  isLight = light;
  field = changetype<Field>(address);
  firstSeeds = firstVectors;
  secondSeeds = secondVectors;
  isFirstPass = firstVectors != 0;
  price = bitPrice;
  openCanvas(field, frame, errors, firstPlanes, secondPlanes, margin, codedError, light ? 2 : 1);
  for (let y = 0; y < CELL * field.rows; y += LARGEST_BLOCK) {
    for (let x = 0; x < CELL * field.columns; x += LARGEST_BLOCK) {
      if (isFirstPass) sow(x, y);
      paintTree(x, y, LARGEST_BLOCK, 1);
    }
  }
  for (let y = 0; y < CELL * field.rows; y += LARGEST_BLOCK) {
    for (let x = 0; x < CELL * field.columns; x += LARGEST_BLOCK) improve(x, y, LARGEST_BLOCK, still());
  }
}
