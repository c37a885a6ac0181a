// The lapped block DCT of one plane. A block's coefficients lie in its own rectangle. The blocks' means are joined by
// Haar steps up the tree: a node's coefficient lies at the corner of its second half, and the plane's mean at 0, 0.
import { floatAt } from '../parts/rows';
import { scratch } from '../parts/scratch';
import { keepSome, storeSome } from '../parts/tails';
import { basisOf, multiply, strideOf, transposeOf } from './parts/dct';
import { isLapped, lapColumn, lapRow } from './parts/lapping';
import { CodingTree, firstHalf, forcedSplit, haarGain, levelOf, Split, superblockEnd, tableAt } from './parts/tree';

/** Two blocks in the scratch, with this many bytes to a row. */
const ROW: usize = 272;
const SECOND: usize = 68 * ROW;

let tree = changetype<CodingTree>(0);
let coefficients: usize = 0;
let samples: usize = 0;
let stride: usize = 0;
let lapping: usize = 0;
/** The splits of the superblock at hand, or 0 in the part of the tree above the superblocks. */
let table: usize = 0;

function enter(codingTree: usize, from: usize, to: usize, taps: usize): void {
  tree = changetype<CodingTree>(codingTree);
  coefficients = from;
  samples = to;
  stride = 4 * <usize>tree.width;
  lapping = taps;
  table = 0;
}

function placeOf(x: i32, y: i32): usize {
  return 4 * <usize>(y * tree.width + x);
}

function splitOf(x: i32, y: i32, width: i32, height: i32, node: usize): Split {
  if (table) return load<u8>(table + node);
  return forcedSplit(levelOf(x, width, tree.padX), levelOf(y, height, tree.padY));
}

/** Laps the edge at which the second half of a node begins. */
function lapSplit(split: Split, x: i32, y: i32, width: i32, height: i32): void {
  if (split == Split.Across && isLapped(x, tree.width)) lapColumn(samples + placeOf(x, y), stride, height, lapping);
  if (split == Split.Down && isLapped(y, tree.height)) lapRow(samples + placeOf(x, y), stride, width, lapping);
}

/** Writes the block in the scratch, plus `offset`, into the plane. A `rowBytes` of 0 repeats its first row. */
function storeBlock(at: usize, width: i32, height: i32, rowBytes: usize, offset: f32): void {
  const end = <usize>width * 4;
  for (let from = scratch; height > 0; height--, from += rowBytes, at += stride) {
    for (let i: usize = 0; i < end; i += 16)
      inline.always(storeSome(at + i, f32x4.add(v128.load(from + i), f32x4.splat(offset)), end - i));
  }
}

function analyseBlock(at: usize, width: i32, height: i32): f32 {
  const rows = scratch + SECOND;
  // The last rows go through the scratch, since the product reads four rows at a time.
  const whole = height & ~3;
  for (let y = whole; y < height; y++) memory.copy(scratch + ROW * (y - whole), at + stride * y, 4 * width);
  multiply(rows, ROW, at, stride, transposeOf(tree, width), strideOf(width), whole, width, width);
  multiply(rows + ROW * whole, ROW, scratch, ROW, transposeOf(tree, width), strideOf(width), height & 3, width, width);
  multiply(scratch, ROW, basisOf(tree, height), strideOf(height), rows, ROW, height, height, width);
  storeBlock(at, width, height, ROW, 0);
  return load<f32>(at) / sqrt(<f32>(width * height));
}

/** Works in place, and returns the node's mean. */
function analyseNode(x: i32, y: i32, width: i32, height: i32, node: usize): f32 {
  const split = splitOf(x, y, width, height, node);
  if (split == Split.None)
    return table ? analyseBlock(samples + placeOf(x, y), width, height) : load<f32>(samples + placeOf(x, y));
  const left = split == Split.Across ? firstHalf(x, width, tree.padX) : 0;
  const top = split == Split.Down ? firstHalf(y, height, tree.padY) : 0;
  if (table) lapSplit(split, x + left, y + top, width, height);
  const first = analyseNode(x, y, left || width, top || height, 2 * node);
  const second = analyseNode(x + left, y + top, width - left, height - top, 2 * node + 1);
  const secondArea = (width - left) * (height - top);
  const firstArea = width * height - secondArea;
  store<f32>(samples + placeOf(x + left, y + top), (first - second) * <f32>firstArea * haarGain(firstArea, secondArea));
  return first + ((second - first) * <f32>secondArea) / <f32>(width * height);
}

function synthesiseBlock(place: usize, width: i32, height: i32, mean: f32): void {
  // Most blocks have only low frequencies, and the products leave the rest out.
  let columnsUsed: usize = 0;
  let rowsUsed = 0;
  const end = <usize>width * 4;
  for (let y = 0; y < height; y++) {
    for (let i: usize = 0; i < end; i += 16) {
      let values = inline.always(keepSome(v128.load(coefficients + place + stride * y + i), end - i));
      if (y == 0 && i == 0) values = f32x4.replace_lane(values, 0, 0);
      v128.store(scratch + ROW * y + i, values);
      if (!v128.any_true(i32x4.shl(values, 1))) continue;
      columnsUsed = max(columnsUsed, i / 4 + 4);
      rowsUsed = y + 1;
    }
  }
  if (rowsUsed) {
    const rows = scratch + SECOND;
    multiply(rows, ROW, scratch, ROW, basisOf(tree, width), strideOf(width), rowsUsed, <i32>columnsUsed, width);
    multiply(scratch, ROW, transposeOf(tree, height), strideOf(height), rows, ROW, height, rowsUsed, width);
  }
  storeBlock(samples + place, width, height, rowsUsed ? ROW : 0, mean);
}

/** A node whose coefficients are all zero comes out exactly flat however it is split, so its splits need no bits. */
function synthesiseNode(x: i32, y: i32, width: i32, height: i32, node: usize, mean: f32): void {
  const split = splitOf(x, y, width, height, node);
  if (split == Split.None) {
    if (table) synthesiseBlock(placeOf(x, y), width, height, mean);
    else store<f32>(samples + placeOf(x, y), mean);
    return;
  }
  const left = split == Split.Across ? firstHalf(x, width, tree.padX) : 0;
  const top = split == Split.Down ? firstHalf(y, height, tree.padY) : 0;
  const secondArea = (width - left) * (height - top);
  const firstArea = width * height - secondArea;
  const haar = load<f32>(coefficients + placeOf(x + left, y + top));
  synthesiseNode(x, y, left || width, top || height, 2 * node, mean + haar * haarGain(firstArea, secondArea));
  const secondMean = mean - haar * haarGain(secondArea, firstArea);
  synthesiseNode(x + left, y + top, width - left, height - top, 2 * node + 1, secondMean);
  if (table) lapSplit(split, x + left, y + top, width, height);
}

/** Laps the edge above the row of superblocks that starts at `y`. */
export function lapSuperblockTops(codingTree: usize, plane: usize, y: i32, taps: usize): void {
  enter(codingTree, plane, plane, taps);
  lapSplit(Split.Down, 0, y, tree.width, 0);
}

/** Laps the edges between the superblocks of the row that starts at `y`. */
export function lapSuperblockSides(codingTree: usize, plane: usize, y: i32, taps: usize): void {
  enter(codingTree, plane, plane, taps);
  const height = superblockEnd(y, tree.padY, tree.height) - y;
  for (let x = 0; x < tree.width; x = superblockEnd(x, tree.padX, tree.width)) lapSplit(Split.Across, x, y, 0, height);
}

/** Transforms, in place, a row of superblocks whose edges are lapped, and leaves each one's mean at its corner. */
export function analyseSuperblocks(codingTree: usize, plane: usize, y: i32, taps: usize): void {
  enter(codingTree, plane, plane, taps);
  const height = superblockEnd(y, tree.padY, tree.height) - y;
  for (let x = 0; x < tree.width; x = superblockEnd(x, tree.padX, tree.width)) {
    const end = superblockEnd(x, tree.padX, tree.width);
    table = tableAt(tree, x, y);
    store<f32>(plane + placeOf(x, y), analyseNode(x, y, end - x, height, 1));
  }
}

/** Joins the superblocks' means. */
export function analyseMeans(codingTree: usize, plane: usize): void {
  enter(codingTree, plane, plane, 0);
  store<f32>(plane, analyseNode(0, 0, tree.width, tree.height, 0) * sqrt(<f32>(tree.width * tree.height)));
}

/** Leaves each superblock's mean at its corner in `to`. */
export function synthesiseMeans(codingTree: usize, from: usize, to: usize): void {
  enter(codingTree, from, to, 0);
  const gain = <f32>sqrt(1 / <f64>(tree.width * tree.height));
  synthesiseNode(0, 0, tree.width, tree.height, 0, load<f32>(from) * gain);
}

/** Makes a row of superblocks from their means and coefficients, with their edges not yet lapped. */
export function synthesiseSuperblocks(codingTree: usize, from: usize, to: usize, y: i32, taps: usize): void {
  enter(codingTree, from, to, taps);
  const height = superblockEnd(y, tree.padY, tree.height) - y;
  for (let x = 0; x < tree.width; x = superblockEnd(x, tree.padX, tree.width)) {
    const end = superblockEnd(x, tree.padX, tree.width);
    table = tableAt(tree, x, y);
    synthesiseNode(x, y, end - x, height, 1, load<f32>(to + placeOf(x, y)));
  }
}

/** Fills the table of one size, which starts as zeros: see dct.ts. */
export function fillDct(target: usize, size: i32): void {
  for (let i = 0; i < 4 * size; i++) {
    const cosine = i % (2 * size) == size ? 0 : Math.cos((Math.PI * i) / (2 * size));
    store<f32>(floatAt(scratch, i), <f32>(sqrt(2 / <f64>size) * cosine));
  }
  const row = <i32>strideOf(size) / 4;
  for (let k = 0; k < size; k++) {
    for (let i = 0; i < size; i++) {
      const value = k ? load<f32>(floatAt(scratch, (k * (2 * i + 1)) % (4 * size))) : <f32>sqrt(1 / <f64>size);
      store<f32>(floatAt(target, k * row + i), value);
      store<f32>(floatAt(target, (row + i) * row + k), value);
    }
  }
}
