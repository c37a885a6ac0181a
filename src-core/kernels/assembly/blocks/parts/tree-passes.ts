// Set partitioning along the tree of the partition, for one bit plane. A node is one set until any coefficient within
// it is significant, and only then does the stream say how it is split.
import { codeBit, decoding, exhausted } from '../../spiht/parts/range-coder';
import { codeBlock, Pass } from './block-passes';
import {
  becomeSignificant,
  energy,
  freshMark,
  isNegative,
  isSignificant,
  leadingBits,
  nextBit,
  resetEnergy,
  takeBit,
  wasSignificant,
} from './coefficient';
import { bitPlane, decide, Decision, enterBitPlane } from './model';
import { gatherAtHaar, gatherAtNode, nodePolarity, noteHaarChange, placeClass } from './node-contexts';
import { nodePeak } from './peaks';
import {
  BLOCK_PLANE_BYTES,
  BlockPlane,
  cornerOf,
  Node,
  nodeBytes,
  NodeState,
  secondHalf,
  stateOf,
  unitAt,
  unitX,
  unitY,
  UNKNOWN,
} from './state';
import { firstHalf, forcedSplit, LEAST_LEVEL, levelOf, Split, tableAt } from './tree';

/** What is known when a node's set is tested. While nothing is found in a node that has just opened, more is due. */
const enum Prospect {
  InOldNode,
  AfterFind,
  FirstHalfDue,
  SecondHalfDue,
}

const NO_NODE = changetype<Node>(0);

let plane = changetype<BlockPlane>(0);
/** Where the next node goes. */
let free: usize = 0;

function makeNode(x: i32, y: i32, width: i32, height: i32, number: u32): Node {
  const tree = plane.tree;
  const node = changetype<Node>(free);
  for (const end = free + nodeBytes(tree); free < end; free += 4) store<u32>(free, 0);
  node.x = <u16>x;
  node.y = <u16>y;
  node.width = <u16>width;
  node.height = <u16>height;
  node.levelX = <u8>levelOf(x, width, tree.padX);
  node.levelY = <u8>levelOf(y, height, tree.padY);
  node.split = <u16>UNKNOWN;
  if (forcedSplit(node.levelX, node.levelY) != Split.None) return node;
  node.number = max<u32>(number, 1);
  const columns = <usize>(unitX(plane, x + width - 1) - unitX(plane, x) + 1);
  let owners = plane.owners + 4 * unitAt(plane, x, y);
  for (let row = unitY(plane, y); row <= unitY(plane, y + height - 1); row++, owners += 4 * plane.unitsAcross) {
    for (let column: usize = 0; column < columns; column++) store<Node>(owners + 4 * column, node);
  }
  return node;
}

/** Gives `UNKNOWN` if the bytes run out. */
function codeSplit(node: Node, parent: Node): Split {
  if (node.number == 0) return forcedSplit(node.levelX, node.levelY);
  const canAcross = <i32>node.levelX > LEAST_LEVEL;
  const canDown = <i32>node.levelY > LEAST_LEVEL;
  if (!canAcross && !canDown) return Split.None;
  const entry = tableAt(plane.tree, node.x, node.y) + node.number;
  const place = placeClass(node, parent);
  if (exhausted) return UNKNOWN;
  if (!decide(Decision.Split, 0, place, <i32>(load<u8>(entry) != Split.None))) return Split.None;
  if (exhausted) return UNKNOWN;
  const down =
    canAcross && canDown ? decide(Decision.Direction, 0, place, <i32>(load<u8>(entry) == Split.Down)) : canDown;
  const split = down ? Split.Down : Split.Across;
  if (decoding) store<u8>(entry, split);
  return split;
}

function halve(node: Node): void {
  const left = node.split == Split.Across ? firstHalf(node.x, node.width, plane.tree.padX) : 0;
  const top = node.split == Split.Down ? firstHalf(node.y, node.height, plane.tree.padY) : 0;
  const number = 2 * node.number;
  node.halves = makeNode(node.x, node.y, left || <i32>node.width, top || <i32>node.height, number);
  makeNode(left + node.x, top + node.y, <i32>node.width - left, <i32>node.height - top, number ? number + 1 : 0);
}

/** Returns whether the node opens. */
function testNode(node: Node, parent: Node, prospect: Prospect): bool {
  const state = stateOf(node, plane);
  // One more than the peak, so that 0 can mean that it is not yet known.
  if (!decoding && state.peak == 0) state.peak = <u16>(nodePeak(node, plane) + 1);
  gatherAtNode(node, parent, plane);
  if (!decide(Decision.Node, prospect, placeClass(node, parent), <i32>(<i32>state.peak - 1 > bitPlane))) return false;
  if (node.split == UNKNOWN) {
    node.split = <u16>codeSplit(node, parent);
    if (node.split == UNKNOWN) return false;
    if (node.split != Split.None) halve(node);
  }
  state.opened = <i8>freshMark();
  return true;
}

function haarOf(node: Node): usize {
  return plane.values + 4 * cornerOf(secondHalf(node, plane.tree), plane);
}

function haarMarkOf(node: Node): usize {
  return changetype<usize>(stateOf(node, plane)) + offsetof<NodeState>('haar');
}

function testHaar(node: Node, parent: Node, isFresh: bool): bool {
  const value = haarOf(node);
  const place = placeClass(node, parent);
  gatherAtHaar(node, parent, plane, 0);
  if (!decide(Decision.Haar, <i32>isFresh, place, isSignificant(value)) || exhausted) return false;
  const negative = nodePolarity ^ decide(Decision.HaarSign, 0, place, nodePolarity ^ isNegative(value));
  noteHaarChange(node, plane, becomeSignificant(value, haarMarkOf(node), negative));
  return true;
}

function refineHaar(node: Node, parent: Node): void {
  const value = haarOf(node);
  gatherAtHaar(node, parent, plane, stateOf(node, plane).haar);
  const bit = decide(Decision.HaarRefinement, min(leadingBits(value), 8), placeClass(node, parent), nextBit(value));
  noteHaarChange(node, plane, takeBit(value, haarMarkOf(node), bit));
}

/** Returns whether the node has opened in this visit. */
function visit(node: Node, parent: Node, pass: Pass, prospect: Prospect): bool {
  if (exhausted) return false;
  const state = stateOf(node, plane);
  const isFresh = state.opened == 0;
  if (isFresh && (pass != Pass.Sets || !testNode(node, parent, prospect))) return false;
  if (pass == Pass.Refinement && !wasSignificant(state.opened)) return false;
  if (node.split == Split.None) {
    codeBlock(node, plane, pass);
    return isFresh;
  }
  let found = false;
  if (pass == Pass.Refinement) {
    if (wasSignificant(state.haar)) refineHaar(node, parent);
  } else if (isFresh || (pass == Pass.Significance && state.haar == 0)) {
    found = testHaar(node, parent, isFresh);
  }
  const later = isFresh ? Prospect.AfterFind : Prospect.InOldNode;
  if (visit(node.halves, node, pass, isFresh && !found ? Prospect.FirstHalfDue : later)) found = true;
  visit(secondHalf(node, plane.tree), node, pass, isFresh && !found ? Prospect.SecondHalfDue : later);
  return isFresh;
}

function codeMean(): void {
  const mark = changetype<usize>(plane) + offsetof<BlockPlane>('mean');
  if (exhausted) return;
  if (load<i8>(mark)) takeBit(plane.values, mark, codeBit(0x8000, nextBit(plane.values)));
  else if (codeBit(0x2000, isSignificant(plane.values)) && !exhausted)
    becomeSignificant(plane.values, mark, codeBit(0x8000, isNegative(plane.values)));
}

/** Makes each tree's root. `nodes` has room for every node that the trees can have. */
export function plantTrees(planes: usize, count: i32, nodes: usize): void {
  free = nodes;
  for (let i = 0; i < count; i++) {
    plane = changetype<BlockPlane>(planes + BLOCK_PLANE_BYTES * i);
    plane.root = plane.component ? plane.guide1.root : makeNode(0, 0, plane.tree.width, plane.tree.height, 0);
  }
}

/** Codes one bit plane, or as much as the bytes allow, and returns the energy of its changes. */
export function codeBlockBitPlane(number: i32, planes: usize, count: i32): f64 {
  enterBitPlane(number);
  resetEnergy();
  for (let pass = Pass.Significance; pass <= Pass.Refinement; pass++) {
    for (let i = 0; i < count; i++) {
      plane = changetype<BlockPlane>(planes + BLOCK_PLANE_BYTES * i);
      if (pass == Pass.Significance) codeMean();
      visit(plane.root, NO_NODE, pass, Prospect.InOldNode);
    }
  }
  return energy;
}
