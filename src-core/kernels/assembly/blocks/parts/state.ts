// What the block coder knows of the planes so far. spiht/blocks/layout.ts lays out the planes and their maps.
import { CodingTree, Split } from './tree';

/** What is known of one component within a node. A mark is 0, or a sign times 6 plus 4 for each bit plane. */
@unmanaged
export class NodeState {
  /** The mark of the bit plane in which any coefficient within the node first became significant. */
  opened: i8;
  /** The mark of the node's Haar coefficient. */
  haar: i8;
  /** In a block: how far across and down its open cells reach, in cells. */
  reachX: u8;
  reachY: u8;
  /** In a block: how many coefficients are significant. */
  count: u16;
  /** Encoder only: the bit length of the largest coefficient within the node. */
  peak: u16;
}

/** A node of the partition, followed by a `NodeState` for each component. Nodes are made as the stream reveals them. */
@unmanaged
export class Node {
  x: u16;
  y: u16;
  width: u16;
  height: u16;
  levelX: u8;
  levelY: u8;
  /** A `Split`, or `UNKNOWN`. */
  split: u16;
  /** Its number in its superblock's table. */
  number: u32;
  /** Its first half, which the second follows. */
  halves: Node;
}

export const UNKNOWN: Split = 3;

/** One component of one frame of coefficients. A unit is a cell of the grid of the smallest blocks. */
@unmanaged
export class BlockPlane {
  tree: CodingTree;
  /** Its place among the planes of its tree. */
  component: i32;
  /** Its colour component, plus 3 in a frame that is predicted from another. */
  kind: i32;
  /** The coefficients, as floats. */
  values: usize;
  /** For each coefficient: its mark, and a weighted count of the significant ones around it in its block. */
  marks: usize;
  density: usize;
  /** For each cell of 4×4 coefficients: `OPEN`, or one more than the bit plane in which it was last tested. */
  cells: usize;
  /** Encoder only: the bit length of each cell's largest coefficient. */
  cellPeaks: usize;
  /** At each block's first unit, 16 bytes: how the signs of its coefficients have gone with those around them. */
  correlations: usize;
  /** Floats: the jump in the reconstruction across the top of each row of units, and the left of each column. */
  rowJumps: usize;
  columnJumps: usize;
  /** For each unit, the smallest known node that holds it, or 0 while that is larger than a superblock. */
  owners: usize;
  unitsAcross: i32;
  root: Node;
  /** Earlier planes that say something about this one, or 0: two of its own tree, then its parent frame's and luma. */
  guide1: BlockPlane;
  guide2: BlockPlane;
  reference: BlockPlane;
  luma: BlockPlane;
  /** The mark of the plane's mean. */
  mean: i32;
}

export const OPEN = 255;
export const BLOCK_PLANE_BYTES: usize = offsetof<BlockPlane>();

export function nodeBytes(tree: CodingTree): usize {
  return offsetof<Node>() + offsetof<NodeState>() * tree.components;
}

export function stateOf(node: Node, plane: BlockPlane): NodeState {
  return changetype<NodeState>(changetype<usize>(node) + offsetof<Node>() + offsetof<NodeState>() * plane.component);
}

export function secondHalf(node: Node, tree: CodingTree): Node {
  return changetype<Node>(changetype<usize>(node.halves) + nodeBytes(tree));
}

export function areaOf(node: Node): i32 {
  return <i32>node.width * <i32>node.height;
}

export function unitX(plane: BlockPlane, x: i32): i32 {
  return (x + (plane.tree.padX & 3)) >> 2;
}

export function unitY(plane: BlockPlane, y: i32): i32 {
  return (y + (plane.tree.padY & 3)) >> 2;
}

export function unitAt(plane: BlockPlane, x: i32, y: i32): usize {
  return <usize>(unitY(plane, y) * plane.unitsAcross + unitX(plane, x));
}

/** Where a node's corner lies in the maps of coefficients. */
export function cornerOf(node: Node, plane: BlockPlane): usize {
  return <usize>(<i32>node.y * plane.tree.width + <i32>node.x);
}

/** 0 outside the plane, or where there is no plane. */
export function ownerAt(plane: BlockPlane, x: i32, y: i32): Node {
  if (!changetype<usize>(plane) || <u32>x >= <u32>plane.tree.width || <u32>y >= <u32>plane.tree.height)
    return changetype<Node>(0);
  return changetype<Node>(load<u32>(plane.owners + 4 * unitAt(plane, x, y)));
}

export function correlationsOf(node: Node, plane: BlockPlane): usize {
  return plane.correlations + 16 * unitAt(plane, node.x, node.y);
}
