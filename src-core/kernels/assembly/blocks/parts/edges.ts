// The jumps across block edges in the reconstruction so far. Pictures are mostly smooth, so a coefficient that would
// lessen the jumps around its block is likelier than one that would add to them.
import { laneSum32 } from '../../parts/lanes';
import { floatAt } from '../../parts/rows';
import { keepSome } from '../../parts/tails';
import { BlockPlane, Node, unitX, unitY } from './state';

export const enum Side {
  Top,
  Bottom,
  Left,
  Right,
}

/** The jumps along one side of a node, each the sample after the edge less the one before; 0 at the picture's edge. */
export function jumpsAlong(node: Node, plane: BlockPlane, side: Side): usize {
  const tree = plane.tree;
  if (side <= Side.Bottom) {
    const y = <i32>node.y + (side == Side.Bottom ? <i32>node.height : 0);
    return y > 0 && y < tree.height ? floatAt(plane.rowJumps, unitY(plane, y) * tree.width + <i32>node.x) : 0;
  }
  const x = <i32>node.x + (side == Side.Right ? <i32>node.width : 0);
  return x > 0 && x < tree.width ? floatAt(plane.columnJumps, unitX(plane, x) * tree.height + <i32>node.y) : 0;
}

function lengthOf(node: Node, side: Side): usize {
  return 4 * <usize>(side <= Side.Bottom ? node.width : node.height);
}

export function sumAlong(node: Node, plane: BlockPlane, side: Side): f32 {
  const jumps = inline.always(jumpsAlong(node, plane, side));
  if (!jumps) return 0;
  let sum = f32x4.splat(0);
  for (let i: usize = 0, end = lengthOf(node, side); i < end; i += 16)
    sum = f32x4.add(sum, inline.always(keepSome(v128.load(jumps + i), end - i)));
  return inline.always(laneSum32(sum));
}

/** Half the slope of the sum of the squared jumps, as the node's mean rises. */
export function slopeOf(node: Node, plane: BlockPlane): f32 {
  const down = sumAlong(node, plane, Side.Top) - sumAlong(node, plane, Side.Bottom);
  return down + (sumAlong(node, plane, Side.Left) - sumAlong(node, plane, Side.Right));
}

export function raiseMean(node: Node, plane: BlockPlane, rise: f32): void {
  for (let side = Side.Top; side <= Side.Right; side++) {
    const jumps = jumpsAlong(node, plane, side);
    if (!jumps) continue;
    const change = f32x4.splat(side & 1 ? -rise : rise);
    for (let i: usize = 0, end = lengthOf(node, side); i < end; i += 16)
      v128.store(jumps + i, f32x4.add(v128.load(jumps + i), inline.always(keepSome(change, end - i))));
  }
}

/** A basis function of the DCT, carried on in a straight line to one sample before its first. */
export function edgeValueOf(basis: usize): f32 {
  return 2 * load<f32>(basis) - load<f32>(basis, 4);
}

/** The inner product of a basis function, padded with zeros to `bytes`, with `first` + `sign` × `second`. */
export function project(first: usize, second: usize, sign: f32, basis: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let i: usize = 0; i < bytes; i += 16) {
    const jumps = f32x4.add(v128.load(first + i), f32x4.mul(f32x4.splat(sign), v128.load(second + i)));
    sum = f32x4.add(sum, f32x4.mul(jumps, v128.load(basis + i)));
  }
  return inline.always(laneSum32(sum));
}

export function addBasis(jumps: usize, gain: f32, basis: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16)
    v128.store(jumps + i, f32x4.add(v128.load(jumps + i), f32x4.mul(f32x4.splat(gain), v128.load(basis + i))));
}
