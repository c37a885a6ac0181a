// Overlapped block motion compensation of one plane (W), and its transpose. `halved` is 1 for 4:2:0 chroma.
import { acrossOf, BOTH, CELL, downOf, Field, modeOf, motionAt, sizeAt } from './motion/field';
import { EXTRA_SAMPLES, interpolate, mirrored, TAPS_BEFORE, windowAt } from './motion/filter';
import { scratch } from './shared/scratch';

/** Scratch holds the two axes of a window, then three patches with room for the widest window and its taps. */
const STRIDE: usize = 4 * 148;
const PATCH: usize = 148 * STRIDE;
const ACROSS: usize = 0;
const DOWN: usize = STRIDE;
const PATCHES: usize = 2 * STRIDE;

// The plane, and the part of it that the block in hand reaches.
let planeWidth = 0;
let planeHeight = 0;
let left = 0;
let top = 0;
let width = 0;
let height = 0;

/** Takes up the block that starts at this cell, if one does and its window meets these rows. */
function openBlock(field: Field, x: i32, y: i32, halved: i32, firstRow: i32, endRow: i32): bool {
  const size = sizeAt(field, x, y);
  if ((x | y) & (size - 1)) return false;
  const overlap = field.overlap >> halved;
  const x0 = x >> halved;
  const y0 = y >> halved;
  const x1 = (x + size) >> halved;
  const y1 = (y + size) >> halved;
  left = max(x0 - overlap, 0);
  top = max(y0 - overlap, firstRow);
  width = min(x1 + overlap, planeWidth) - left;
  height = min(y1 + overlap, endRow) - top;
  if (height <= 0) return false;
  for (let i = 0; i < width; i++) store<f32>(scratch + ACROSS + 4 * i, windowAt(left + i, x0, x1, planeWidth, overlap));
  for (let i = 0; i < height; i++) store<f32>(scratch + DOWN + 4 * i, windowAt(top + i, y0, y1, planeHeight, overlap));
  return true;
}

function sampleAt(plane: usize, x: i32, y: i32): usize {
  return plane + 4 * (<usize>y * planeWidth + x);
}

/** to += factor · window · from */
function addWindowed(from: usize, fromStride: usize, to: usize, toStride: usize, factor: f32): void {
  const bytes = <usize>(4 * width);
  const across = scratch + ACROSS;
  for (let down = scratch + DOWN, end = down + 4 * height; down < end; down += 4, from += fromStride, to += toStride) {
    const weight = factor * load<f32>(down);
    const weights = f32x4.splat(weight);
    let i: usize = 0;
    for (; i + 16 <= bytes; i += 16) {
      const part = f32x4.mul(f32x4.mul(weights, v128.load(across + i)), v128.load(from + i));
      v128.store(to + i, f32x4.add(v128.load(to + i), part));
    }
    for (; i < bytes; i += 4)
      store<f32>(to + i, load<f32>(to + i) + weight * load<f32>(across + i) * load<f32>(from + i));
  }
}

function addRow(from: usize, to: usize, count: i32): void {
  const bytes = <usize>(4 * count);
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) v128.store(to + i, f32x4.add(v128.load(to + i), v128.load(from + i)));
  for (; i < bytes; i += 4) store<f32>(to + i, load<f32>(to + i) + load<f32>(from + i));
}

/** Copies a rectangle of the mirrored plane into a patch. */
function gather(plane: usize, x: i32, y: i32, columns: i32, rows: i32, patch: usize): void {
  const start = min(max(-x, 0), columns);
  const end = max(min(planeWidth - x, columns), start);
  for (let row = 0; row < rows; row++, patch += STRIDE) {
    const line = sampleAt(plane, 0, mirrored(y + row, planeHeight));
    for (let i = start; i < end; i += 4) v128.store(patch + 4 * i, v128.load(line + 4 * (x + i)));
    for (let i = 0; i < start; i++) store<f32>(patch + 4 * i, load<f32>(line + 4 * mirrored(x + i, planeWidth)));
    for (let i = end; i < columns; i++) store<f32>(patch + 4 * i, load<f32>(line + 4 * mirrored(x + i, planeWidth)));
  }
}

/** The transpose of `gather`: adds a patch to the plane. */
function scatter(plane: usize, x: i32, y: i32, columns: i32, rows: i32, patch: usize): void {
  const start = min(max(-x, 0), columns);
  const end = max(min(planeWidth - x, columns), start);
  for (let row = 0; row < rows; row++, patch += STRIDE) {
    const line = sampleAt(plane, 0, inline.always(mirrored(y + row, planeHeight)));
    inline.always(addRow(patch + 4 * start, line + 4 * (x + start), end - start));
    for (let i = start > 0 ? 0 : end; i < columns; i = i + 1 == start ? end : i + 1) {
      const at = line + 4 * mirrored(x + i, planeWidth);
      store<f32>(at, load<f32>(at) + load<f32>(patch + 4 * i));
    }
  }
}

/** Adds the block in hand, displaced by so many eighths of a sample, from the reference to the target. */
function predictBlock(target: usize, reference: usize, across: i32, down: i32, factor: f32): void {
  const x = left + (across >> 3) - (across & 7 ? TAPS_BEFORE : 0);
  const y = top + (down >> 3) - (down & 7 ? TAPS_BEFORE : 0);
  const columns = width + (across & 7 ? EXTRA_SAMPLES : 0);
  const rows = height + (down & 7 ? EXTRA_SAMPLES : 0);
  const patch = scratch + PATCHES;
  let from = sampleAt(reference, x, y);
  let stride = <usize>(4 * planeWidth);
  if (x < 0 || y < 0 || x + columns > planeWidth || y + rows > planeHeight) {
    gather(reference, x, y, columns, rows, patch);
    from = patch;
    stride = STRIDE;
  }
  if (down & 7) {
    interpolate(from, stride, stride, down & 7, patch + PATCH, STRIDE, columns, height);
    from = patch + PATCH;
    stride = STRIDE;
  }
  if (across & 7) {
    interpolate(from, stride, 4, across & 7, patch, STRIDE, width, height);
    from = patch;
    stride = STRIDE;
  }
  addWindowed(from, stride, sampleAt(target, left, top), 4 * planeWidth, factor);
}

/** The transpose of `predictBlock`. */
function spreadBlock(source: usize, reference: usize, across: i32, down: i32, factor: f32): void {
  const padX = across & 7 ? EXTRA_SAMPLES : 0;
  const padY = down & 7 ? EXTRA_SAMPLES : 0;
  const from = scratch + PATCHES;
  const bytes = <usize>(4 * (width + 2 * padX));
  for (let row = from, end = from + STRIDE * (height + 2 * padY); row < end; row += STRIDE) {
    for (let i: usize = 0; i < bytes; i += 16) v128.store(row + i, f32x4.splat(0));
  }
  addWindowed(sampleAt(source, left, top), 4 * planeWidth, from + STRIDE * padY + 4 * padX, STRIDE, factor);
  if (padX)
    interpolate(from + STRIDE * padY, STRIDE, 4, 8 - (across & 7), from + STRIDE * padY, STRIDE, width + padX, height);
  if (padY) interpolate(from, STRIDE, STRIDE, 8 - (down & 7), from, STRIDE, width + padX, height + padY);
  const x = left + (across >> 3) - (padX ? TAPS_BEFORE : 0);
  const y = top + (down >> 3) - (padY ? TAPS_BEFORE : 0);
  scatter(reference, x, y, width + padX, height + padY, from);
}

/** In these rows, target += factor · W(first, second). */
export function warpPlane(
  target: usize,
  first: usize,
  second: usize,
  factor: f32,
  address: usize,
  columns: i32,
  rows: i32,
  halved: i32,
  firstRow: i32,
  rowCount: i32,
): void {
  const field = changetype<Field>(address);
  planeWidth = columns;
  planeHeight = rows;
  const endY = min(((firstRow + rowCount) << halved) + field.overlap, CELL * field.rows);
  for (let y = max((firstRow << halved) - field.overlap, 0) & -64; y < endY; y += CELL) {
    for (let x = 0; x < CELL * field.columns; x += sizeAt(field, x, y)) {
      if (!openBlock(field, x, y, halved, firstRow, firstRow + rowCount)) continue;
      const motion = motionAt(field, x, y);
      const mode = modeOf(motion);
      for (let side = 0; side < 2; side++) {
        if (!((mode >> side) & 1)) continue;
        const across = acrossOf(motion, side) << (1 - halved);
        const down = downOf(motion, side) << (1 - halved);
        predictBlock(target, side ? second : first, across, down, mode == BOTH ? factor / 2 : factor);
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
  planeWidth = columns;
  planeHeight = rows;
  for (let y = 0; y < CELL * field.rows; y += CELL) {
    for (let x = 0; x < CELL * field.columns; x += sizeAt(field, x, y)) {
      const motion = motionAt(field, x, y);
      const mode = modeOf(motion);
      if (!((mode >> side) & 1) || !openBlock(field, x, y, halved, 0, rows)) continue;
      const across = acrossOf(motion, side) << (1 - halved);
      const down = downOf(motion, side) << (1 - halved);
      spreadBlock(source, reference, across, down, mode == BOTH ? factor / 2 : factor);
    }
  }
}
