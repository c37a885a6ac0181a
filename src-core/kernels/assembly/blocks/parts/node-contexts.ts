// The inputs for a decision about a node: whether it holds anything, how it is split, and its Haar coefficient.
import { raiseMean, Side, slopeOf, sumAlong } from './edges';
import { bitPlane, companded, enterNode, inputs, perThreshold } from './model';
import { areaOf, BlockPlane, correlationsOf, Node, ownerAt, secondHalf, stateOf, UNKNOWN } from './state';
import { haarGain, Split } from './tree';

/** Over the neighbours of the node at hand: how signs have gone with each guide's, and out of how many. */
let withGuide1 = 0;
let withGuide2 = 0;
let countAround = 0;

/** Of the latest gathering: 1 where predictions were negated. */
export let nodePolarity = 0;

function relativeMark(mark: i32): i32 {
  const size = min(max(abs(mark) - 4 * bitPlane, 0), 31);
  return mark < 0 ? -size : size;
}

/** Four inputs about the node that holds a sample: when it opened, how many coefficients it has, and its shape. */
function probe(index: usize, plane: BlockPlane, x: i32, y: i32): void {
  const node = inline.always(ownerAt(plane, x, y));
  let packed = 0;
  if (changetype<usize>(node)) {
    const state = stateOf(node, plane);
    const count = <i32>state.count;
    packed = relativeMark(state.opened) | ((4 * (32 - clz(count))) << 8);
    if (node.split != UNKNOWN) packed |= ((4 * (7 - <i32>node.levelX)) << 16) | ((4 * (7 - <i32>node.levelY)) << 24);
    if (count && index < 8 && plane.component) {
      withGuide1 += load<i8>(correlationsOf(node, plane), 6);
      withGuide2 += load<i8>(correlationsOf(node, plane), 7);
      countAround += count;
    }
  }
  store<i32>(inputs() + 4 * index, packed);
}

function probeAround(node: Node, plane: BlockPlane): void {
  const x = <i32>node.x;
  const y = <i32>node.y;
  const width = <i32>node.width;
  const height = <i32>node.height;
  withGuide1 = withGuide2 = countAround = 0;
  for (let half = 0; half < 2; half++) {
    const across = x + (((1 + 2 * half) * width) >> 2);
    const down = y + (((1 + 2 * half) * height) >> 2);
    probe(half, plane, across, y - 1);
    probe(2 + half, plane, across, y + height);
    probe(4 + half, plane, x - 1, down);
    probe(6 + half, plane, x + width, down);
  }
  probe(8, plane.reference, x + (width >> 1), y + (height >> 1));
  probe(9, plane.luma, 2 * (x + (width >> 1)), 2 * (y + (height >> 1)));
}

function openedIn(node: Node, plane: BlockPlane): i32 {
  return changetype<usize>(node) && changetype<usize>(plane) ? relativeMark(stateOf(node, plane).opened) : 0;
}

function haarIn(node: Node, plane: BlockPlane): i32 {
  return changetype<usize>(node) && changetype<usize>(plane) ? relativeMark(stateOf(node, plane).haar) : 0;
}

/** `parent` is 0 for the root. */
function gatherCommon(node: Node, parent: Node, plane: BlockPlane): void {
  enterNode(node, plane);
  probeAround(node, plane);
  const target = inputs() + 40;
  store<i8>(target, openedIn(node, plane));
  store<i8>(target, openedIn(node, plane.guide1), 1);
  store<i8>(target, openedIn(node, plane.guide2), 2);
  store<i8>(target, openedIn(parent, plane), 3);
  store<i8>(target, abs(haarIn(node, plane.guide1)), 4);
  store<i8>(target, abs(haarIn(node, plane.guide2)), 5);
  store<i8>(target, abs(haarIn(parent, plane)), 6);
  const isFirst = changetype<usize>(parent) != 0 && parent.halves == node;
  const sibling = changetype<usize>(parent) ? (isFirst ? secondHalf(parent, plane.tree) : parent.halves) : parent;
  store<i8>(target, openedIn(sibling, plane), 7);
}

/** The class that stands in for a frequency: how the parent is split, which half this is, and its own split. */
export function placeClass(node: Node, parent: Node): i32 {
  const half = changetype<usize>(parent) ? 2 * <i32>parent.split + <i32>(parent.halves != node) : 0;
  return 4 * half + <i32>node.split;
}

/** For whether the node holds anything, and for its split. */
export function gatherAtNode(node: Node, parent: Node, plane: BlockPlane): void {
  gatherCommon(node, parent, plane);
  const top = sumAlong(node, plane, Side.Top);
  const bottom = sumAlong(node, plane, Side.Bottom);
  const left = sumAlong(node, plane, Side.Left);
  const right = sumAlong(node, plane, Side.Right);
  const width = <f32>node.width;
  const height = <f32>node.height;
  const scale = f32x4.splat(perThreshold * sqrt(width * height));
  const lengths = f32x4(width, width, height, height);
  const sides = f32x4.mul(f32x4.div(f32x4(top, bottom, left, right), lengths), scale);
  const pairs = f32x4.mul(f32x4.div(f32x4(top + bottom, top - bottom, left + right, left - right), lengths), scale);
  const zero = f32x4.splat(0);
  const style = f32x4.replace_lane(zero, 3, <f32>plane.tree.unlapped * 3);
  v128.store(inputs(), companded(f32x4.abs(sides), f32x4.abs(pairs), zero, style), 48);
}

/** For the node's Haar coefficient. `sign` is the coefficient's, once it is known, and else 0. */
export function gatherAtHaar(node: Node, parent: Node, plane: BlockPlane, sign: i32): void {
  gatherCommon(node, parent, plane);
  const first = node.halves;
  const second = secondHalf(node, plane.tree);
  const rise = haarGain(areaOf(first), areaOf(second));
  const fall = haarGain(areaOf(second), areaOf(first));
  const root = sqrt(<f32>areaOf(node));
  const scale = (perThreshold * -2 * root) / <f32>(<i32>node.width + <i32>node.height);
  const ofFirst = slopeOf(first, plane) * rise * root * scale;
  const ofSecond = -slopeOf(second, plane) * fall * root * scale;
  const seam = sumAlong(second, plane, node.split == Split.Across ? Side.Left : Side.Top) * -scale;
  nodePolarity = <i32>(sign ? sign < 0 : ofFirst + ofSecond < 0);
  const flip = f32x4.splat(nodePolarity ? -1 : 1);

  const guide1 = haarIn(node, plane.guide1);
  const guide2 = haarIn(node, plane.guide2);
  const above = haarIn(parent, plane);
  const ofNeighbours = <f32>(withGuide1 * guide1 + withGuide2 * guide2) / <f32>(countAround + 4);
  const ofParent1 = <f32>(above * haarIn(parent, plane.guide1) * guide1) / 256;
  const ofParent2 = <f32>(above * haarIn(parent, plane.guide2) * guide2) / 256;
  const predictions = companded(
    f32x4.mul(f32x4(ofFirst, ofSecond, ofFirst + ofSecond, seam), flip),
    f32x4.mul(f32x4(ofNeighbours, ofParent1, ofParent2, <f32>above / 4), flip),
    f32x4.mul(f32x4(<f32>guide1 / 4, <f32>guide2 / 4, 0, 0), flip),
    f32x4(<f32>openedIn(first, plane) / 4, <f32>openedIn(second, plane) / 4, 0, <f32>plane.tree.unlapped * 3),
  );
  v128.store(inputs(), predictions, 48);
}

/** Takes in that the reconstruction of a node's Haar coefficient has changed. */
export function noteHaarChange(node: Node, plane: BlockPlane, change: f32): void {
  const second = secondHalf(node, plane.tree);
  raiseMean(node.halves, plane, change * haarGain(areaOf(node.halves), areaOf(second)));
  raiseMean(second, plane, -change * haarGain(areaOf(second), areaOf(node.halves)));
}
