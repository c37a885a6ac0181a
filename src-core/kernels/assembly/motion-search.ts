// The rate-constrained search for one frame's motion: a quadtree of overlapped blocks, improved pass by pass.
import { isReachable, openCanvas, paint, selectWindow, standingDistortion, windowArea } from './motion/canvas';
import {
  beginChoice,
  chosen,
  chosenBits,
  chosenCandidate,
  chosenCost,
  consider,
  considerModes,
  descend,
} from './motion/choice';
import { BOTH, CELL, covers, Field, fillBlock, LARGEST_BLOCK, motionAt, motionOf, NONE, sizeAt } from './motion/field';

/** Seeds come from blocks of this size, matched at half resolution. */
const SEED_BLOCK = 16;

let field = changetype<Field>(0);
let firstSeeds: usize = 0;
let secondSeeds: usize = 0;
let price: f32 = 0;
let pass = 0;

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
  if (chosenCost < price * <f32>8) return;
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
  if (pass == 0) considerModes(seedAt(x + half, y + half));
  consider(motionOf(field, NONE, 0, 0, 0, 0));
  descend(pass == 0 ? 4 : 1);
}

/** Makes this square one block or four, whichever costs less, and gives its bits. */
function improve(x: i32, y: i32, size: i32, hint: v128): f32 {
  if (!covers(field, x, y)) return 0;
  const wasSplit = sizeAt(field, x, y) < size;
  paintTree(x, y, size, -1);
  choose(x, y, size, hint);
  const motion = chosen;
  const candidate = chosenCandidate;
  const bits = chosenBits + (size > CELL ? <f32>0.7 : 0);
  const distortion = chosenCost - price * chosenBits;
  const own = (distortion * <f32>(size * size)) / <f32>windowArea();

  if (size > 8 && ((wasSplit && pass > 0) || own > price * <f32>20)) {
    if (!wasSplit) fillBlock(field, x, y, size, motion, candidate);
    paintTree(x, y, size, 1);
    const half = size >> 1;
    let splitBits = <f32>1.5;
    if (!wasSplit) {
      for (let part = 0; part < 4; part++) {
        if (covers(field, x + half * (part & 1), y + half * (part >> 1)))
          fillBlock(field, x + half * (part & 1), y + half * (part >> 1), half, motion, 0);
      }
    }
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

/**
 * Fills in the field, and gives the distortion that it leaves in a pixel. `bitPrice` is the squared error that one bit
 * is worth, and `errors` is room for a 16-bit number for each pixel.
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
  passes: i32,
): f32 {
  field = changetype<Field>(address);
  firstSeeds = firstVectors;
  secondSeeds = secondVectors;
  price = bitPrice;
  openCanvas(field, frame, errors, firstPlanes, secondPlanes, margin, codedError);
  const width = CELL * field.columns;
  const height = CELL * field.rows;
  const still = motionOf(field, BOTH, 0, 0, 0, 0);
  const start = 32;
  for (let y = 0; y < height; y += start) {
    for (let x = 0; x < width; x += start) {
      selectWindow(x, y, start);
      const seed = seedAt(x + start / 2, y + start / 2);
      fillBlock(field, x, y, start, isReachable(seed) ? seed : still, 0);
      paintTree(x, y, start, 1);
    }
  }
  for (pass = 0; pass < passes; pass++) {
    for (let y = 0; y < height; y += LARGEST_BLOCK) {
      for (let x = 0; x < width; x += LARGEST_BLOCK) improve(x, y, LARGEST_BLOCK, still);
    }
  }
  let distortion: f32 = 0;
  let area = 0;
  for (let y = 0; y < height; y += LARGEST_BLOCK) {
    for (let x = 0; x < width; x += LARGEST_BLOCK) {
      selectWindow(x, y, LARGEST_BLOCK);
      distortion += standingDistortion();
      area += windowArea();
    }
  }
  return distortion / <f32>area;
}
