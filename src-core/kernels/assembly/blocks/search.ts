// Chooses each superblock's partition by rate and distortion: it transforms the superblock in blocks of every shape,
// and finds the cheapest tree by dynamic programming. All is laid out on the superblock's whole 64×64 cell.
import { laneSum32 } from '../parts/lanes';
import { floatAt } from '../parts/rows';
import { scratch } from '../parts/scratch';
import { costsOf } from './parts/cost';
import { basisOf, multiply, strideOf, transposeOf } from './parts/dct';
import { isLapped, lapColumn, lapRow } from './parts/lapping';
import { CodingTree, LEAST_LEVEL, levelOf, MOST_LEVEL, SIDE, Split, superblockEnd, tableAt } from './parts/tree';

/** The price of a split, in squared steps. */
const SPLIT_COST: f32 = 0.6;

/** Four buffers of samples in the scratch, and then a `Candidate` for each block of each shape. */
const ROW: usize = 272;
const BUFFER: usize = 68 * ROW;
const LAPPED = BUFFER;
const ROWS_DONE = BUFFER * 2;
const BLOCKS_DONE = BUFFER * 3;
const CANDIDATES = BUFFER * 4;

@unmanaged
class Candidate {
  /** Of each component. */
  means: v128;
  cost: f32;
  split: Split;
}
const CANDIDATE_BYTES: usize = 32;

let tree = changetype<CodingTree>(0);
let lapping: usize = 0;
/** The place of the cell in the picture, and the part of the cell that the picture covers. */
let originX = 0;
let originY = 0;
let left = 0;
let right = 0;
let top = 0;
let bottom = 0;

/** Each way, the spans of all levels are numbered as in a heap. */
function candidateAt(x: i32, y: i32, levelX: i32, levelY: i32): Candidate {
  const index = 32 * ((y + SIDE) >> levelY) + ((x + SIDE) >> levelX);
  return changetype<Candidate>(scratch + CANDIDATES + <usize>index * CANDIDATE_BYTES);
}

function spanEnd(start: i32, level: i32, limit: i32): i32 {
  return min((start | ((1 << level) - 1)) + 1, limit);
}

function transformRows(level: i32): void {
  const first = scratch + LAPPED + ROW * top;
  memory.copy(first, scratch + ROW * top, ROW * (bottom - top));
  for (let x = spanEnd(left, level, right); x < right; x = spanEnd(x, level, right)) {
    if (isLapped(originX + x, tree.width)) lapColumn(floatAt(first, x), ROW, bottom - top, lapping);
  }
  for (let x = left; x < right; x = spanEnd(x, level, right)) {
    const size = spanEnd(x, level, right) - x;
    const target = floatAt(scratch + ROWS_DONE + ROW * top, x);
    multiply(target, ROW, floatAt(first, x), ROW, transposeOf(tree, size), strideOf(size), bottom - top, size, size);
  }
}

/** Adds the costs of a row of blocks, whose coefficients are in `BLOCKS_DONE`, to their candidates. */
function addCosts(y: i32, height: i32, levelX: i32, levelY: i32, component: i32, scale: f32): void {
  const factor = f32x4.splat(scale);
  for (let x = left; x < right; x = spanEnd(x, levelX, right)) {
    const end = spanEnd(x, levelX, right);
    const candidate = candidateAt(x, y, levelX, levelY);
    const corner = floatAt(scratch + BLOCKS_DONE, x);
    const mean = (scale * load<f32>(corner)) / sqrt(<f32>((end - x) * height));
    store<f32>(floatAt(changetype<usize>(candidate), component), mean);
    store<f32>(corner, 0);
    let sum = f32x4.splat(0);
    for (let column = x & ~3; column < end; column += 4) {
      for (let at = floatAt(scratch + BLOCKS_DONE, column), stop = at + ROW * height; at < stop; at += ROW) {
        const values = f32x4.mul(v128.load(at), factor);
        sum = f32x4.add(sum, inline.always(costsOf(f32x4.mul(values, values))));
      }
    }
    candidate.cost += inline.always(laneSum32(sum));
  }
}

function tryShape(levelX: i32, levelY: i32, component: i32, scale: f32): void {
  const lapped = scratch + LAPPED;
  memory.copy(lapped + ROW * top, scratch + ROWS_DONE + ROW * top, ROW * (bottom - top));
  for (let y = top; y < bottom; y = spanEnd(y, levelY, bottom)) {
    const end = spanEnd(y, levelY, bottom);
    const size = end - y;
    if (end < bottom && isLapped(originY + end, tree.height)) lapRow(lapped + ROW * end, ROW, right, lapping);
    multiply(scratch + BLOCKS_DONE, ROW, basisOf(tree, size), strideOf(size), lapped + ROW * y, ROW, size, size, right);
    addCosts(y, size, levelX, levelY, component, scale);
  }
}

/** `share` is the part of the node's `area` that its first half has. */
function offer(node: Candidate, split: Split, first: Candidate, second: Candidate, area: f32, share: f32): void {
  const difference = f32x4.sub(first.means, second.means);
  const squares = f32x4.mul(f32x4.mul(difference, difference), f32x4.splat(area * share * (1 - share)));
  const cost = first.cost + second.cost + SPLIT_COST + inline.always(laneSum32(inline.always(costsOf(squares))));
  if (cost >= node.cost) return;
  node.cost = cost;
  node.split = split;
  const towardsFirst = f32x4.mul(difference, f32x4.splat(share));
  node.means = f32x4.add(second.means, towardsFirst);
}

function chooseSplit(x: i32, y: i32, levelX: i32, levelY: i32, isTried: bool): void {
  const node = candidateAt(x, y, levelX, levelY);
  const width = spanEnd(x, levelX, right) - x;
  const height = spanEnd(y, levelY, bottom) - y;
  const ownX = levelOf(x, width, 0);
  const ownY = levelOf(y, height, 0);
  if (ownX < levelX || ownY < levelY) {
    memory.copy(changetype<usize>(node), changetype<usize>(candidateAt(x, y, ownX, ownY)), CANDIDATE_BYTES);
    return;
  }
  if (!isTried) node.cost = Infinity;
  const area = <f32>(width * height);
  if (levelX > LEAST_LEVEL) {
    const middle = spanEnd(x, levelX - 1, right);
    const second = candidateAt(middle, y, levelX - 1, levelY);
    offer(node, Split.Across, candidateAt(x, y, levelX - 1, levelY), second, area, <f32>(middle - x) / <f32>width);
  }
  if (levelY > LEAST_LEVEL) {
    const middle = spanEnd(y, levelY - 1, bottom);
    const second = candidateAt(x, middle, levelX, levelY - 1);
    offer(node, Split.Down, candidateAt(x, y, levelX, levelY - 1), second, area, <f32>(middle - y) / <f32>height);
  }
}

function writeSplits(table: usize, node: usize, x: i32, y: i32, endX: i32, endY: i32): void {
  const levelX = levelOf(x, endX - x, 0);
  const levelY = levelOf(y, endY - y, 0);
  const split = candidateAt(x, y, levelX, levelY).split;
  store<u8>(table + node, split);
  if (split == Split.None) return;
  const across = split == Split.Across;
  const middle = across ? spanEnd(x, levelX - 1, endX) : spanEnd(y, levelY - 1, endY);
  writeSplits(table, 2 * node, x, y, across ? middle : endX, across ? endY : middle);
  writeSplits(table, 2 * node + 1, across ? middle : x, across ? y : middle, endX, endY);
}

function searchSuperblock(planes: usize, components: i32, scale: f32, aspect: i32): void {
  // What the picture does not cover must be zero, since the costs take whole vectors.
  memory.fill(scratch + ROWS_DONE, 0, BUFFER);
  memory.fill(scratch + CANDIDATES, 0, 1024 * CANDIDATE_BYTES);
  const isWhole = right - left == SIDE && bottom - top == SIDE;
  const mostAspect = isWhole ? aspect : MOST_LEVEL;
  for (let component = 0; component < components; component++) {
    for (let y = top; y < bottom; y++) {
      const from = floatAt(planes, (component * tree.height + originY + y) * tree.width + originX + left);
      memory.copy(floatAt(scratch + ROW * y, left), from, 4 * (right - left));
    }
    for (let levelX = LEAST_LEVEL; levelX <= levelOf(left, right - left, 0); levelX++) {
      transformRows(levelX);
      for (let levelY = LEAST_LEVEL; levelY <= levelOf(top, bottom - top, 0); levelY++)
        if (abs(levelX - levelY) <= mostAspect) tryShape(levelX, levelY, component, scale);
    }
  }
  for (let levelX = LEAST_LEVEL; levelX <= MOST_LEVEL; levelX++) {
    for (let levelY = LEAST_LEVEL; levelY <= MOST_LEVEL; levelY++) {
      for (let y = top; y < bottom; y = spanEnd(y, levelY, bottom)) {
        for (let x = left; x < right; x = spanEnd(x, levelX, right))
          chooseSplit(x, y, levelX, levelY, abs(levelX - levelY) <= mostAspect);
      }
    }
  }
  writeSplits(tableAt(tree, originX + left, originY + top), 1, left, top, right, bottom);
}

/**
 * Chooses the splits of the row of superblocks that starts at `y`, whose edges are already lapped, from the first
 * `components` of the planes. `scale` brings samples to steps, and `aspect` is the most that the levels of a block's
 * sides may differ.
 */
export function searchSuperblocks(
  codingTree: usize,
  planes: usize,
  components: i32,
  y: i32,
  taps: usize,
  scale: f32,
  aspect: i32,
): void {
  tree = changetype<CodingTree>(codingTree);
  lapping = taps;
  top = (y + tree.padY) & (SIDE - 1);
  originY = y - top;
  bottom = superblockEnd(y, tree.padY, tree.height) - originY;
  for (let x = 0; x < tree.width; x = originX + right) {
    left = (x + tree.padX) & (SIDE - 1);
    originX = x - left;
    right = superblockEnd(x, tree.padX, tree.width) - originX;
    searchSuperblock(planes, components, scale, aspect);
  }
}
