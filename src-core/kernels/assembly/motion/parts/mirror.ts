// Rectangles of a plane that is mirrored at its edges, over and over. Repeating the edge instead would give its samples
// atoms of huge norm.
import { PATCH_STRIDE } from './filter';

function mirrored(position: i32, length: i32): i32 {
  if (<u32>position < <u32>length) return position;
  let turn = position < 0 ? -1 - position : position;
  if (turn >= 2 * length) turn %= 2 * length;
  return turn < length ? turn : 2 * length - 1 - turn;
}

function lineOf(plane: usize, width: i32, height: i32, y: i32): usize {
  return plane + 4 * <usize>width * inline.always(mirrored(y, height));
}

function reversed(address: usize): v128 {
  const four = v128.load(address);
  return v128.shuffle<f32>(four, four, 3, 2, 1, 0);
}

/** Copies the rectangle into a patch, and may spoil three more floats of each row. */
export function gather(
  plane: usize,
  width: i32,
  height: i32,
  x: i32,
  y: i32,
  columns: i32,
  rows: i32,
  patch: usize,
): void {
  const start = min(max(-x, 0), columns);
  const end = max(min(width - x, columns), start);
  // Where they are one reflection away, the samples beyond an edge come four at a time.
  const isNear = x >= -width && x + columns + 3 <= 2 * width && start < end;
  for (let row = 0; row < rows; row++, patch += PATCH_STRIDE) {
    const line = inline.always(lineOf(plane, width, height, y + row));
    for (let i = 0; isNear && i < start; i += 4) v128.store(patch + 4 * i, reversed(line + 4 * (-4 - x - i)));
    for (let i = start; i < end; i += 4) v128.store(patch + 4 * i, v128.load(line + 4 * (x + i)));
    for (let i = end; isNear && i < columns; i += 4)
      v128.store(patch + 4 * i, reversed(line + 4 * (2 * width - 4 - x - i)));
    if (isNear) continue;
    for (let i = start > 0 ? 0 : end; i < columns; i = i + 1 == start ? end : i + 1) {
      store<f32>(patch + 4 * i, load<f32>(line + 4 * inline.always(mirrored(x + i, width))));
    }
  }
}

/** The transpose of `gather`: adds a patch to the rectangle. */
export function scatter(
  plane: usize,
  width: i32,
  height: i32,
  x: i32,
  y: i32,
  columns: i32,
  rows: i32,
  patch: usize,
): void {
  const start = min(max(-x, 0), columns);
  const end = start + (max(min(width - x, columns) - start, 0) & -4);
  for (let row = 0; row < rows; row++, patch += PATCH_STRIDE) {
    const line = inline.always(lineOf(plane, width, height, y + row));
    for (let i = start; i < end; i += 4) {
      v128.store(line + 4 * (x + i), f32x4.add(v128.load(line + 4 * (x + i)), v128.load(patch + 4 * i)));
    }
    for (let i = start > 0 ? 0 : end; i < columns; i = i + 1 == start ? end : i + 1) {
      const at = line + 4 * inline.always(mirrored(x + i, width));
      store<f32>(at, load<f32>(at) + load<f32>(patch + 4 * i));
    }
  }
}
