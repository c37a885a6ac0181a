// Overlapped block motion compensation of one plane (W), and its transpose. `halved` is 1 for 4:2:0 chroma.
import { acrossOf, BOTH, CELL, downOf, Field, LARGEST_BLOCK, modeOf, motionAt, OVERLAP, sizeAt } from './parts/field';
import { addFilteredDown, EXTRA_SAMPLES, filterAcross, PATCH_STRIDE, TAPS_BEFORE } from './parts/filter';
import { gather, scatter } from './parts/mirror';
import { writeWindow } from './parts/window';
import { scratch } from '../parts/scratch';

/** Scratch holds the two axes of a window, a row of ones, and two patches. */
const COLUMN_WEIGHTS: usize = 0;
const ROW_WEIGHTS: usize = PATCH_STRIDE;
const ONES: usize = 2 * PATCH_STRIDE;
const PATCH: usize = 4 * PATCH_STRIDE;
const FILTERED: usize = 100 * PATCH_STRIDE;

// The plane, and the part of it that the block in hand reaches.
let planeWidth = 0;
let planeHeight = 0;
let left = 0;
let top = 0;
let width = 0;
let height = 0;

// The window that the scratch holds. Neighbouring blocks mostly have the same one.
let columnShape = -1;
let columnShare: f32 = 0;
let rowShape = -1;

function openPlane(columns: i32, rows: i32): void {
  planeWidth = columns;
  planeHeight = rows;
  columnShape = rowShape = -1;
}

/** All that one axis of a window depends on, as a number. */
function shapeOf(first: i32, count: i32, start: i32, end: i32, length: i32): i32 {
  const edges = <i32>(start > 0) + 2 * <i32>(end < length);
  return (edges << 24) | ((end - start) << 16) | (count << 8) | (first - start + OVERLAP);
}

/** Takes up the block that starts at this cell, if one does, uses the reference on this side, and meets these rows. */
function openBlock(
  field: Field,
  x: i32,
  y: i32,
  halved: i32,
  firstRow: i32,
  endRow: i32,
  side: i32,
  factor: f32,
): bool {
  const size = sizeAt(field, x, y);
  const mode = modeOf(motionAt(field, x, y));
  if (y & (size - 1) || !((mode >> side) & 1)) return false;
  const overlap = OVERLAP >> halved;
  const x0 = x >> halved;
  const y0 = y >> halved;
  const x1 = (x + size) >> halved;
  const y1 = (y + size) >> halved;
  left = max(x0 - overlap, 0);
  top = max(y0 - overlap, firstRow);
  width = min(x1 + overlap, planeWidth) - left;
  height = min(y1 + overlap, endRow) - top;
  if (height <= 0) return false;
  const share = mode == BOTH ? factor / 2 : factor;
  const columns = shapeOf(left, width, x0, x1, planeWidth);
  const rows = shapeOf(top, height, y0, y1, planeHeight);
  if (columns != columnShape || share != columnShare)
    writeWindow(scratch + COLUMN_WEIGHTS, left, width, x0, x1, planeWidth, overlap, share);
  if (rows != rowShape) writeWindow(scratch + ROW_WEIGHTS, top, height, y0, y1, planeHeight, overlap, 1);
  columnShape = columns;
  columnShare = share;
  rowShape = rows;
  return true;
}

function sampleAt(plane: usize, x: i32, y: i32): usize {
  return plane + 4 * (<usize>y * planeWidth + x);
}

function isInside(x: i32, y: i32, columns: i32, rows: i32): bool {
  return x >= 0 && y >= 0 && x + columns <= planeWidth && y + rows <= planeHeight;
}

function clear(patch: usize, columns: i32, rows: i32): void {
  const zeros = f32x4.splat(0);
  for (let i = 0; i < columns; i += 16) {
    for (let at = patch + 4 * i, end = at + PATCH_STRIDE * rows; at < end; at += PATCH_STRIDE) {
      v128.store(at, zeros);
      v128.store(at, zeros, 16);
      v128.store(at, zeros, 32);
      v128.store(at, zeros, 48);
    }
  }
}

/** Adds the block in hand, displaced by so many eighths of a sample, from the reference to the target. */
function predictBlock(target: usize, reference: usize, across: i32, down: i32): void {
  const x = left + (across >> 3) - (across & 7 ? TAPS_BEFORE : 0);
  const y = top + (down >> 3) - (down & 7 ? TAPS_BEFORE : 0);
  const columns = width + (across & 7 ? EXTRA_SAMPLES : 0);
  const rows = height + (down & 7 ? EXTRA_SAMPLES : 0);
  const stride = <usize>(4 * planeWidth);
  if (isInside(x, y, columns, rows)) {
    filterAcross(sampleAt(reference, x, y), stride, across & 7, scratch + FILTERED, width, rows);
  } else {
    gather(reference, planeWidth, planeHeight, x, y, columns, rows, scratch + PATCH);
    filterAcross(scratch + PATCH, PATCH_STRIDE, across & 7, scratch + FILTERED, width, rows);
  }
  const to = sampleAt(target, left, top);
  addFilteredDown(
    scratch + FILTERED,
    down & 7,
    scratch + COLUMN_WEIGHTS,
    scratch + ROW_WEIGHTS,
    to,
    stride,
    width,
    height,
  );
}

/** Copies the block in hand into a patch, through its window, with zeros to either side. */
function takeWindowed(source: usize, patch: usize): void {
  const zeros = f32x4.splat(0);
  const bytes = <usize>(4 * width);
  const stride = <usize>(4 * planeWidth);
  const columnWeights = scratch + COLUMN_WEIGHTS;
  let line = sampleAt(source, left, top);
  for (
    let row = scratch + ROW_WEIGHTS, end = row + 4 * height;
    row < end;
    row += 4, line += stride, patch += PATCH_STRIDE
  ) {
    const weight = v128.load32_splat(row);
    for (let i: usize = 0; i < bytes; i += 32) {
      v128.store(patch + i, f32x4.mul(f32x4.mul(v128.load(columnWeights + i), weight), v128.load(line + i)));
      v128.store(
        patch + i,
        f32x4.mul(f32x4.mul(v128.load(columnWeights + i, 16), weight), v128.load(line + i, 16)),
        16,
      );
    }
    v128.store(patch - 32, zeros);
    v128.store(patch - 32, zeros, 16);
    v128.store(patch + bytes, zeros);
    v128.store(patch + bytes, zeros, 16);
  }
}

/** The transpose of `predictBlock`. Its rectangle is widened with zeros, which is faster than a ragged edge. */
function spreadBlock(source: usize, reference: usize, across: i32, down: i32): void {
  const padX = across & 7 ? EXTRA_SAMPLES : 0;
  const padY = down & 7 ? EXTRA_SAMPLES : 0;
  const x = left + (across >> 3) - (padX ? TAPS_BEFORE : 0);
  const y = top + (down >> 3) - (padY ? TAPS_BEFORE : 0);
  const columns = (width + padX + 3) & -4;
  const rows = height + padY;
  const patch = scratch + PATCH;
  const filtered = scratch + FILTERED;
  const ones = scratch + ONES;
  takeWindowed(source, patch);
  clear(filtered, columns, padY);
  filterAcross(patch - 4 * padX, PATCH_STRIDE, -across & 7, filtered + PATCH_STRIDE * padY, columns, height);
  clear(filtered + PATCH_STRIDE * rows, columns, padY);
  if (isInside(x, y, columns, rows)) {
    addFilteredDown(filtered, -down & 7, ones, ones, sampleAt(reference, x, y), 4 * planeWidth, columns, rows);
  } else {
    clear(patch, columns, rows);
    addFilteredDown(filtered, -down & 7, ones, ones, patch, PATCH_STRIDE, columns, rows);
    scatter(reference, planeWidth, planeHeight, x, y, width + padX, rows, patch);
  }
}

/** In these rows, target += W(firstFactor · first, secondFactor · second). */
export function warpPlane(
  target: usize,
  first: usize,
  second: usize,
  firstFactor: f32,
  secondFactor: f32,
  address: usize,
  columns: i32,
  rows: i32,
  halved: i32,
  firstRow: i32,
  rowCount: i32,
): void {
  const field = changetype<Field>(address);
  openPlane(columns, rows);
  const endY = min(((firstRow + rowCount) << halved) + OVERLAP, CELL * field.rows);
  for (let y = max((firstRow << halved) - OVERLAP, 0) & -LARGEST_BLOCK; y < endY; y += CELL) {
    for (let x = 0; x < CELL * field.columns; x += sizeAt(field, x, y)) {
      const motion = motionAt(field, x, y);
      for (let side = 0; side < 2; side++) {
        if (!openBlock(field, x, y, halved, firstRow, firstRow + rowCount, side, side ? secondFactor : firstFactor))
          continue;
        const across = acrossOf(motion, side) << (1 - halved);
        const down = downOf(motion, side) << (1 - halved);
        predictBlock(target, side ? second : first, across, down);
      }
    }
  }
}

/** reference += factor · Wᵀ source, for the blocks that use the reference on this side. */
export function spreadPlane(
  source: usize,
  reference: usize,
  side: i32,
  factor: f32,
  address: usize,
  columns: i32,
  rows: i32,
  halved: i32,
): void {
  const field = changetype<Field>(address);
  openPlane(columns, rows);
  for (let i: usize = 0; i < PATCH_STRIDE; i += 4) store<f32>(scratch + ONES + i, 1);
  for (let y = 0; y < CELL * field.rows; y += CELL) {
    for (let x = 0; x < CELL * field.columns; x += sizeAt(field, x, y)) {
      if (!openBlock(field, x, y, halved, 0, rows, side, factor)) continue;
      const motion = motionAt(field, x, y);
      const across = acrossOf(motion, side) << (1 - halved);
      const down = downOf(motion, side) << (1 - halved);
      spreadBlock(source, reference, across, down);
    }
  }
}
