// The motions from which a block's own is predicted. The search and the coder both take them from here.
import { acrossOf, BOTH, covers, downOf, Field, isSame, LARGEST_BLOCK, motionAt, motionOf, stretch } from './field';

export const MOST_CANDIDATES = 5;

function append(list: usize, count: i32, motion: v128): i32 {
  for (let i = 0; i < count; i++) if (isSame(v128.load(list + 16 * i), motion)) return count;
  if (count == MOST_CANDIDATES) return count;
  v128.store(list + 16 * count, motion);
  return count + 1;
}

/** Whether the block above and to the right comes earlier in the order of the quadtree. */
function followsAboveRight(x: i32, y: i32, size: i32): bool {
  for (; size < LARGEST_BLOCK; size *= 2) {
    if (!(x & size)) return true;
    if (y & size) return false;
  }
  return true;
}

/** The first reference's own motion at this place, continued at a steady speed. */
function inherited(field: Field, x: i32, y: i32): v128 {
  const motion = motionAt(changetype<Field>(field.parent), x, y);
  const across = acrossOf(motion, field.parentSide);
  const down = downOf(motion, field.parentSide);
  const time = field.parentDistance;
  const x0 = stretch(across, time, field.firstDistance);
  const y0 = stretch(down, time, field.firstDistance);
  return motionOf(
    field,
    BOTH,
    x0,
    y0,
    stretch(across, time, field.secondDistance),
    stretch(down, time, field.secondDistance),
  );
}

/** Writes the distinct candidates to `list`, likeliest first, and gives their number. */
export function gatherCandidates(field: Field, x: i32, y: i32, size: i32, list: usize): i32 {
  const right = min(x + size, 8 * field.columns);
  const bottom = min(y + size, 8 * field.rows);
  const middleX = (x + right) >> 1;
  const middleY = (y + bottom) >> 1;
  let count = 0;
  if (x > 0) count = append(list, count, motionAt(field, x - 1, middleY));
  if (y > 0) count = append(list, count, motionAt(field, middleX, y - 1));
  if (field.parent) count = append(list, count, inherited(field, middleX, middleY));
  if (covers(field, right, y - 1) && followsAboveRight(x, y, size)) {
    count = append(list, count, motionAt(field, right, y - 1));
  }
  if (x > 0 && y > 0) count = append(list, count, motionAt(field, x - 1, y - 1));
  return append(list, count, motionOf(field, BOTH, 0, 0, 0, 0));
}
