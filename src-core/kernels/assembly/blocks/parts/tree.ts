// The geometry of a partition: a binary tree of rectangles, halved on a grid of powers of two and cut off at the
// picture's edges.

/** Planes of one size that share a partition. dictionaries/blocks/partition.ts lays it out. */
@unmanaged
export class CodingTree {
  width: i32;
  height: i32;
  /** How far the picture's corner lies into its first superblock. */
  padX: i32;
  padY: i32;
  components: i32;
  /** 1 where the edges of blocks are not lapped, and else 0. */
  unlapped: i32;
  /** A table for each superblock, row by row, of each node's `Split`. The root is 1, and n's halves 2n and 2n + 1. */
  splits: usize;
  /** For each size up to 64, the address of its DCT: see dct.ts. */
  bases: usize;
}

export const enum Split {
  None,
  /** Into a left and a right half. */
  Across,
  /** Into an upper and a lower half. */
  Down,
}

/** The base-2 logarithms of the sides of the smallest block and of a superblock. */
export const LEAST_LEVEL = 2;
export const MOST_LEVEL = 6;
export const SIDE = 1 << MOST_LEVEL;
export const TABLE_BYTES: usize = 512;

/** The level of the smallest cell of the grid that holds this span. */
export function levelOf(start: i32, length: i32, pad: i32): i32 {
  return max(32 - clz((start + pad) ^ (start + pad + length - 1)), LEAST_LEVEL);
}

/** The length of the first half of a span whose level is above the least. */
export function firstHalf(start: i32, length: i32, pad: i32): i32 {
  const below = levelOf(start, length, pad) - 1;
  return (((start + pad + length - 1) >> below) << below) - pad - start;
}

/** How a node larger than a superblock is split; `None` for any other. */
export function forcedSplit(levelX: i32, levelY: i32): Split {
  if (max(levelX, levelY) <= MOST_LEVEL) return Split.None;
  return levelX >= levelY ? Split.Across : Split.Down;
}

/** Where the superblock that holds `start` ends. */
export function superblockEnd(start: i32, pad: i32, length: i32): i32 {
  return min(((start + pad) | (SIDE - 1)) + 1 - pad, length);
}

/** The table of the superblock that holds this sample. */
export function tableAt(tree: CodingTree, x: i32, y: i32): usize {
  const columns = (tree.width + tree.padX + SIDE - 1) >> MOST_LEVEL;
  const index = ((y + tree.padY) >> MOST_LEVEL) * columns + ((x + tree.padX) >> MOST_LEVEL);
  return tree.splits + <usize>index * TABLE_BYTES;
}

/** By how much the mean of `own` samples moves for each unit of the Haar coefficient between them and `other` ones. */
export function haarGain(own: i32, other: i32): f32 {
  return <f32>sqrt(<f64>other / (<f64>own * <f64>(own + other)));
}
