// Whole-pixel matching of 8×8 blocks on one level of a pyramid: seeds for the search, and the evidence for a cut.

/** How far the coarsest level looks. */
const REACH = 6;
/** The squared error that a step away from the expected vector must save: it keeps flat areas in line. */
const STRAYING = 24;
/** A block whose squared error is over this, and over a quarter of its detail, looks this far along both axes. */
const POOR_MATCH = 6400;
const SCROLL_REACH = 24;

// The block in hand, and its best match so far.
let block: usize = 0;
let origin: usize = 0;
let stride = 0;
let expectedX = 0;
let expectedY = 0;
let leastX = 0;
let leastY = 0;
let mostX = 0;
let mostY = 0;
let bestX = 0;
let bestY = 0;
let bestCost = 0;

function total(lanes: v128): i32 {
  const halves = i32x4.add(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/** The squared error of the block about its mean difference from another, so that a fade does not mislead. */
function mismatch(other: usize, otherStride: i32): i32 {
  let sums = i16x8.splat(0);
  let squares = sums;
  for (let row = 0; row < 8; row++) {
    const difference = i16x8.sub(v128.load8x8_s(block + row * stride), v128.load8x8_s(other + row * otherStride));
    sums = i16x8.add(sums, difference);
    squares = i32x4.add(squares, i32x4.dot_i16x8_s(difference, difference));
  }
  const sum = total(i32x4.extadd_pairwise_i16x8_s(sums));
  return total(squares) - ((sum * sum) >> 6);
}

function consider(x: i32, y: i32): void {
  x = min(max(x, leastX), mostX);
  y = min(max(y, leastY), mostY);
  if (x == bestX && y == bestY) return;
  const cost = mismatch(origin + y * stride + x, stride) + STRAYING * (abs(x - expectedX) + abs(y - expectedY));
  if (cost >= bestCost) return;
  bestCost = cost;
  bestX = x;
  bestY = y;
}

function considerStored(vector: usize, factor: i32): void {
  consider(factor * load<i16>(vector), factor * load<i16>(vector, 2));
}

/** Text that scrolls has no trace of its motion at the coarser levels, but it moves along an axis. */
function considerScrolls(): void {
  for (let distance = -SCROLL_REACH; distance <= SCROLL_REACH; distance++) {
    consider(0, distance);
    consider(distance, 0);
  }
}

const FLAT = memory.data(8);

/**
 * Writes a pair of 16-bit numbers for each block, starting from those of the `coarser` level and from `guesses`,
 * unless these are 0. Planes are at least 8×8.
 * Gives the share of the frame's detail that the reference fails to predict, from 0 to 1.
 */
export function trackBlocks(
  frame: usize,
  reference: usize,
  width: i32,
  height: i32,
  vectors: usize,
  coarser: usize,
  coarserColumns: i32,
  coarserRows: i32,
  guesses: usize,
): f32 {
  const columns = (width + 7) >> 3;
  let detail: f32 = 1;
  let missed: f32 = 0;
  stride = width;
  for (let row = 0; 8 * row < height; row++) {
    for (let column = 0; column < columns; column++) {
      const x = min(8 * column, width - 8);
      const y = min(8 * row, height - 8);
      const vector = vectors + 4 * (row * columns + column);
      block = frame + y * width + x;
      origin = reference + y * width + x;
      leastX = -x;
      leastY = -y;
      mostX = width - 8 - x;
      mostY = height - 8 - y;
      bestCost = bestX = i32.MAX_VALUE;
      expectedX = expectedY = 0;
      if (coarser) {
        const above = coarser + 4 * ((row >> 1) * coarserColumns + (column >> 1));
        expectedX = 2 * load<i16>(above);
        expectedY = 2 * load<i16>(above, 2);
        considerStored(above, 2);
        if (column + 2 < 2 * coarserColumns) considerStored(above + 4, 2);
        if (row + 2 < 2 * coarserRows) considerStored(above + 4 * coarserColumns, 2);
        if (column > 0) considerStored(vector - 4, 1);
        if (row > 0) considerStored(vector - 4 * columns, 1);
        consider(0, 0);
      } else {
        for (let down = -REACH; down <= REACH; down++) {
          for (let across = -REACH; across <= REACH; across++) consider(across, down);
        }
      }
      const own = mismatch(FLAT, 0);
      if (coarser && !guesses && bestCost > max(own >> 2, POOR_MATCH)) considerScrolls();
      if (guesses) {
        const guess = guesses + 4 * (row * columns + column);
        expectedX = load<i16>(guess);
        expectedY = load<i16>(guess, 2);
        const rivalX = bestX;
        const rivalY = bestY;
        bestCost = bestX = i32.MAX_VALUE;
        considerStored(guess, 1);
        consider(rivalX, rivalY);
      }
      for (let turn = 0, before = i32.MAX_VALUE; turn < 8 && bestCost < before; turn++) {
        before = bestCost;
        const across = bestX;
        const down = bestY;
        consider(across - 1, down);
        consider(across + 1, down);
        consider(bestX, down - 1);
        consider(bestX, down + 1);
      }
      store<i16>(vector, bestX);
      store<i16>(vector, bestY, 2);
      detail += sqrt(<f32>own);
      missed += sqrt(<f32>min(own, mismatch(origin + bestY * width + bestX, width)));
    }
  }
  return missed / detail;
}
