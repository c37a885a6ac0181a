// A frame's motion: a grid of cells, each holding the motion of the block that covers it. motion/field.ts mirrors it.

export const CELL = 8;
export const LARGEST_BLOCK = 64;
/** How far each block reaches into its neighbours, in pixels. */
export const OVERLAP = 8;
/** In quarter pixels. */
export const LONGEST_VECTOR = 8191;

/** A mode has one bit for each reference that it uses. */
export const NONE = 0;
export const FIRST = 1;
export const SECOND = 2;
export const BOTH = 3;

/**
 * The head of a field; its cells follow, row by row. A cell is eight 16-bit numbers: the vector to the first reference,
 * the vector to the second, the mode, the block's size, and the candidate from which it is coded. A "motion" is a cell
 * with only the first five set.
 */
@unmanaged
export class Field {
  columns: i32;
  rows: i32;
  /** The time of each reference, less that of this frame. */
  firstDistance: i32;
  secondDistance: i32;
  /** The address of the first reference's field, if it has one; which of its vectors to follow; that one's distance. */
  parent: usize;
  parentSide: i32;
  parentDistance: i32;
  /** Keeps the cells aligned. */
  spare: i32;
}

export function cellAt(field: Field, x: i32, y: i32): usize {
  return changetype<usize>(field) + offsetof<Field>() + 16 * ((y >> 3) * field.columns + (x >> 3));
}

export function motionAt(field: Field, x: i32, y: i32): v128 {
  return v128.and(v128.load(inline.always(cellAt(field, x, y))), i16x8(-1, -1, -1, -1, -1, 0, 0, 0));
}

export function sizeAt(field: Field, x: i32, y: i32): i32 {
  return load<i16>(inline.always(cellAt(field, x, y)), 10);
}

export function covers(field: Field, x: i32, y: i32): bool {
  return <u32>x < <u32>(CELL * field.columns) && <u32>y < <u32>(CELL * field.rows);
}

export function modeOf(motion: v128): i32 {
  return i16x8.extract_lane_s(motion, 4);
}

export function acrossOf(motion: v128, side: i32): i32 {
  return side ? i16x8.extract_lane_s(motion, 2) : i16x8.extract_lane_s(motion, 0);
}

export function downOf(motion: v128, side: i32): i32 {
  return side ? i16x8.extract_lane_s(motion, 3) : i16x8.extract_lane_s(motion, 1);
}

export function isSame(a: v128, b: v128): bool {
  return !v128.any_true(v128.xor(a, b));
}

/** A component of a vector over the time `from`, continued over the time `to`. Halves round towards zero. */
export function stretch(component: i32, from: i32, to: i32): i32 {
  const length = (2 * abs(component * to) + abs(from) - 1) / (2 * abs(from));
  return component * to * from < 0 ? -length : length;
}

/** A motion whose unused vector continues the used one, so that any motion can predict any other. */
export function motionOf(field: Field, mode: i32, x0: i32, y0: i32, x1: i32, y1: i32): v128 {
  if (mode == NONE) return i16x8.splat(0);
  if (mode == FIRST) {
    x1 = stretch(x0, field.firstDistance, field.secondDistance);
    y1 = stretch(y0, field.firstDistance, field.secondDistance);
  } else if (mode == SECOND) {
    x0 = stretch(x1, field.secondDistance, field.firstDistance);
    y0 = stretch(y1, field.secondDistance, field.firstDistance);
  }
  const vectors = i32x4.max_s(i32x4(x0, y0, x1, y1), i32x4.splat(-LONGEST_VECTOR));
  return i16x8.narrow_i32x4_s(i32x4.min_s(vectors, i32x4.splat(LONGEST_VECTOR)), i32x4(mode, 0, 0, 0));
}

/** Gives a square one motion: as one block, or as several of the size `parts`. */
export function fillBlock(
  field: Field,
  x: i32,
  y: i32,
  size: i32,
  motion: v128,
  candidate: i32,
  parts: i32 = size,
): void {
  const cell = i16x8.replace_lane(i16x8.replace_lane(motion, 5, <i16>parts), 6, <i16>candidate);
  const columns = min(size >> 3, field.columns - (x >> 3));
  for (let row = y; row < min(y + size, CELL * field.rows); row += CELL) {
    const at = cellAt(field, x, row);
    for (let column = 0; column < columns; column++) v128.store(at + 16 * column, cell);
  }
}
