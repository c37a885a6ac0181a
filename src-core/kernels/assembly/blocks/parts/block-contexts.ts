// The inputs for a decision about a coefficient of a block, and what a newly known bit changes in them.
import { scratch } from '../../parts/scratch';
import { basisOf, strideOf } from './dct';
import { addBasis, edgeValueOf, jumpsAlong, project, Side } from './edges';
import { companded, CONTEXT_SPACE, enterNode, inputs, perThreshold, relative, withSignsOf, ZEROS } from './model';
import { BlockPlane, cornerOf, correlationsOf, Node, NodeState, ownerAt, stateOf } from './state';

/** Six other blocks, each as four words: the corner of its densities, their stride, and its size against this one's. */
const RELATIVES: usize = CONTEXT_SPACE;

let plane = changetype<BlockPlane>(0);
let state = changetype<NodeState>(0);
let corner: usize = 0;
let stride: usize = 0;
let width = 0;
let height = 0;
let basisX: usize = 0;
let basisY: usize = 0;
let correlations: usize = 0;
let topJumps: usize = 0;
let bottomJumps: usize = 0;
let leftJumps: usize = 0;
let rightJumps: usize = 0;
/** In the four blocks around: how signs have gone with each guide's, and how many coefficients are significant. */
let withGuide1: f32 = 0;
let withGuide2: f32 = 0;
let countAround = 0;
let guideCount: f32 = 0;

/** Of the latest gathering: the signed marks at twelve places before the coefficient, and at their mirror images. */
let before = i8x16.splat(0);
let after = i8x16.splat(0);
/** Of the latest gathering: 1 where predictions were negated, so that the networks need learn only one polarity. */
export let polarity = 0;

function relate(index: usize, block: Node, other: BlockPlane, x: i32, y: i32): void {
  const node = inline.always(ownerAt(other, x, y));
  const entry = scratch + RELATIVES + 16 * index;
  if (!changetype<usize>(node)) {
    v128.store(entry, i32x4.replace_lane(i32x4.splat(0), 0, <i32>(scratch + ZEROS)));
    return;
  }
  store<u32>(entry, other.density + cornerOf(node, other));
  store<i32>(entry, other.tree.width, 4);
  store<i32>(entry, ((<i32>node.width) << 6) >> block.levelX, 8);
  store<i32>(entry, ((<i32>node.height) << 6) >> block.levelY, 12);
  if (other != plane) return;
  const theirs = correlationsOf(node, plane);
  withGuide1 += <f32>load<i8>(theirs, 6);
  withGuide2 += <f32>load<i8>(theirs, 7);
  countAround += stateOf(node, plane).count;
}

function jumpsOrZeros(block: Node, side: Side): usize {
  return inline.always(jumpsAlong(block, plane, side)) || scratch + ZEROS;
}

export function enterBlock(block: Node, blockPlane: BlockPlane): void {
  plane = blockPlane;
  enterNode(block, plane);
  state = stateOf(block, plane);
  corner = cornerOf(block, plane);
  stride = plane.tree.width;
  width = block.width;
  height = block.height;
  basisX = basisOf(plane.tree, width);
  basisY = basisOf(plane.tree, height);
  correlations = correlationsOf(block, plane);
  topJumps = jumpsOrZeros(block, Side.Top);
  bottomJumps = jumpsOrZeros(block, Side.Bottom);
  leftJumps = jumpsOrZeros(block, Side.Left);
  rightJumps = jumpsOrZeros(block, Side.Right);
  guideCount = changetype<usize>(plane.guide1) ? <f32>stateOf(block, plane.guide1).count : 0;

  const x = <i32>block.x + (width >> 1);
  const y = <i32>block.y + (height >> 1);
  withGuide1 = withGuide2 = 0;
  countAround = 0;
  relate(0, block, plane, x, <i32>block.y - 1);
  relate(1, block, plane, x, <i32>block.y + height);
  relate(2, block, plane, <i32>block.x - 1, y);
  relate(3, block, plane, <i32>block.x + width, y);
  relate(4, block, plane.reference, x, y);
  relate(5, block, plane.luma, 2 * x, 2 * y);
}

function relativeDensity(index: usize, u: i32, v: i32): usize {
  const entry = scratch + RELATIVES + 16 * index;
  const row = ((v * load<i32>(entry, 12)) >> 6) * load<i32>(entry, 4);
  return <usize>load<u32>(entry) + <usize>(row + ((u * load<i32>(entry, 8)) >> 6));
}

function gatherDensities(u: i32, v: i32, at: usize): v128 {
  const own = plane.density + at;
  let all = v128.load8_lane(own, i8x16.splat(0), 0);
  all = v128.load8_lane(own + min(3, width - 1 - u), all, 1);
  all = v128.load8_lane(own + stride * min(3, height - 1 - v), all, 2);
  all = v128.load8_lane(inline.always(relativeDensity(0, u, v)), all, 3);
  all = v128.load8_lane(inline.always(relativeDensity(1, u, v)), all, 4);
  all = v128.load8_lane(inline.always(relativeDensity(2, u, v)), all, 5);
  all = v128.load8_lane(inline.always(relativeDensity(3, u, v)), all, 6);
  if (changetype<usize>(plane.reference)) all = v128.load8_lane(inline.always(relativeDensity(4, u, v)), all, 7);
  if (changetype<usize>(plane.luma)) all = v128.load8_lane(inline.always(relativeDensity(5, u, v)), all, 8);
  if (changetype<usize>(plane.guide1)) all = v128.load8_lane(plane.guide1.density + at, all, 9);
  if (changetype<usize>(plane.guide2)) all = v128.load8_lane(plane.guide2.density + at, all, 10);
  // Small densities count for more.
  const coarse = i8x16.add(i8x16.shr_u(i8x16.min_u(all, i8x16.splat(64)), 2), i8x16.shr_u(all, 3));
  return i8x16.replace_lane(i8x16.add(i8x16.min_u(all, i8x16.splat(12)), coarse), 11, <i8>(16 * plane.tree.unlapped));
}

function within(place: v128, size: i32): v128 {
  return i8x16.eq(i8x16.min_u(place, i8x16.splat(<i8>(size - 1))), place);
}

/** Lanes 6 and 7 are for the guides' marks at the same place, and 14 and 15 for the first guide's next to it. */
function gatherMarks(u: i32, v: i32, at: usize): void {
  const own = plane.marks + at - 2;
  const middle = v128.load64_zero(own);
  const upper = v128.load64_lane(own - 2 * stride, v128.load64_zero(own - stride), 1);
  const lower = v128.load64_lane(own + 2 * stride, v128.load64_zero(own + stride), 1);
  let first = i8x16.shuffle(upper, middle, 17, 16, 2, 10, 1, 3, 31, 31, 0, 4, 9, 11, 8, 12, 31, 31);
  let second = i8x16.shuffle(lower, middle, 19, 20, 2, 10, 3, 1, 31, 31, 4, 0, 11, 9, 12, 8, 31, 31);
  if (changetype<usize>(plane.guide1)) {
    const guide = plane.guide1.marks + at;
    first = v128.load8_lane(guide - stride, v128.load8_lane(guide - 1, v128.load8_lane(guide, first, 6), 14), 15);
    second = v128.load8_lane(guide + stride, v128.load8_lane(guide + 1, second, 14), 15);
    if (changetype<usize>(plane.guide2)) first = v128.load8_lane(plane.guide2.marks + at, first, 7);
  }
  const across = i8x16(1, 2, 0, 0, 1, -1, 0, 0, 2, -2, 1, -1, 2, -2, 1, 0);
  const down = i8x16(0, 0, 1, 2, 1, 1, 0, 0, 1, 1, 2, 2, 2, 2, 0, 1);
  const x = i8x16.splat(<i8>u);
  const y = i8x16.splat(<i8>v);
  first = v128.and(first, inline.always(within(i8x16.sub(x, across), width)));
  before = v128.and(first, inline.always(within(i8x16.sub(y, down), height)));
  second = v128.and(second, inline.always(within(i8x16.add(x, across), width)));
  after = v128.and(second, inline.always(within(i8x16.add(y, down), height)));
}

function mirrorSign(frequency: i32): f32 {
  return frequency & 1 ? 1 : -1;
}

/** What the jumps around the block say that the coefficient should change by, in four ways, in quarter thresholds. */
function predictFromEdges(u: i32, v: i32): v128 {
  const alongX = basisX + strideOf(width) * u;
  const alongY = basisY + strideOf(height) * v;
  const edgeX = inline.always(edgeValueOf(alongX));
  const edgeY = inline.always(edgeValueOf(alongY));
  const ofRows = edgeY * inline.always(project(topJumps, bottomJumps, mirrorSign(v), alongX, strideOf(width)));
  const ofColumns = edgeX * inline.always(project(leftJumps, rightJumps, mirrorSign(u), alongY, strideOf(height)));
  const slopes = f32x4(ofRows, ofColumns, ofRows + ofColumns, ofRows + ofColumns);
  const curvatures = f32x4(edgeY * edgeY, edgeX * edgeX, edgeY * edgeY + edgeX * edgeX, 0.25);
  return f32x4.div(f32x4.mul(slopes, f32x4.splat(-2 * perThreshold)), curvatures);
}

/** Gathers the inputs at a coefficient. `sign` is the coefficient's, once it is known, and else 0. */
export function gather(u: i32, v: i32, sign: i32): void {
  const at = corner + stride * v + u;
  inline.always(gatherMarks(u, v, at));
  const first = inline.always(relative(before));
  const second = inline.always(relative(after));

  // An edge or a spot in a block makes its coefficients oscillate, so that each follows from those around it.
  const pairs = i8x16.add(inline.always(withSignsOf(first, before)), inline.always(withSignsOf(second, after)));
  const near = i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_s(pairs), v128.load8x8_s(correlations));
  const far = i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_s(pairs), v128.load8x8_s(correlations, 8));
  const farSum = i32x4.extract_lane(far, 0) + i32x4.extract_lane(far, 1) + i32x4.extract_lane(far, 2);
  const nearSum = i32x4.extract_lane(near, 0) + i32x4.extract_lane(near, 1) + i32x4.extract_lane(near, 2);
  const ofGuides = withGuide1 * <f32>i8x16.extract_lane_s(pairs, 6) + withGuide2 * <f32>i8x16.extract_lane_s(pairs, 7);

  const ofEdges = inline.always(predictFromEdges(u, v));
  polarity = <i32>(sign ? sign < 0 : f32x4.extract_lane(ofEdges, 2) < 0);
  const flip = f32x4.splat(polarity ? -1 : 1);
  const count = <f32>state.count;
  const own = min<f32>(count, 160) + 4;
  const others = f32x4(<f32>farSum, <f32>(nearSum + farSum), ofGuides, 0);
  const predictions = inline.always(
    companded(
      f32x4.mul(ofEdges, flip),
      f32x4.div(f32x4.mul(f32x4.convert_i32x4_s(near), flip), f32x4.splat(own)),
      f32x4.div(f32x4.mul(others, flip), f32x4(own, own, <f32>(countAround + 4), 1)),
      f32x4.mul(f32x4(count, guideCount, <f32>countAround, 0), f32x4.splat(0.25)),
    ),
  );
  const target = inputs();
  v128.store(target, first);
  v128.store(target, second, 16);
  v128.store(target, predictions, 32);
  v128.store(target, inline.always(gatherDensities(u, v, at)), 48);
}

/** Gives the marks among the inputs their signs, for coding a sign. */
export function signInputs(): void {
  const flip = i8x16.splat(<i8>-polarity);
  v128.store(inputs(), withSignsOf(v128.load(inputs()), v128.xor(before, flip)));
  v128.store(inputs(), withSignsOf(v128.load(inputs(), 16), v128.xor(after, flip)), 16);
}

function classOf(frequency: i32): i32 {
  return frequency < 4 ? frequency : 33 - clz(frequency);
}

export function frequencyClass(u: i32, v: i32): i32 {
  return 8 * classOf(v) + classOf(u);
}

function signsOf(marks: v128): v128 {
  return i8x16.max_s(i8x16.min_s(marks, i8x16.splat(1)), i8x16.splat(-1));
}

/** Takes in that the coefficient of the latest gathering has become significant. */
export function noteSignificant(u: i32, v: i32, sign: i32): void {
  state.count++;
  const agreement = withSignsOf(i8x16.add(signsOf(before), signsOf(after)), i8x16.splat(<i8>sign));
  v128.store(correlations, i8x16.add_sat_s(v128.load(correlations), agreement));

  const columns = i8x16.add(i8x16.splat(<i8>u), i8x16(-3, -2, -1, 0, 1, 2, 3, 4, 0, 0, 0, 0, 0, 0, 0, 0));
  const window = v128.and(i8x16(1, 2, 3, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0), within(columns, width));
  for (let row = max(v - 3, 0); row < min(v + 4, height); row++) {
    const at = plane.density + corner + stride * row + u - 3;
    // No product exceeds a byte, so pairs of bytes can be multiplied as one.
    const added = i16x8.mul(window, i16x8.splat(<i16>(4 - abs(row - v))));
    v128.store64_lane(at, i8x16.add_sat_u(v128.load64_zero(at), added), 0);
  }
}

function addJumps(jumps: usize, gain: f32, basis: usize, size: i32): void {
  if (jumps != scratch + ZEROS) inline.always(addBasis(jumps, gain, basis, strideOf(size)));
}

/** Takes in that a coefficient's reconstruction has changed. */
export function noteChange(u: i32, v: i32, change: f32): void {
  const alongX = basisX + strideOf(width) * u;
  const alongY = basisY + strideOf(height) * v;
  const atRows = change * edgeValueOf(alongY);
  const atColumns = change * edgeValueOf(alongX);
  inline.always(addJumps(topJumps, atRows, alongX, width));
  inline.always(addJumps(bottomJumps, atRows * mirrorSign(v), alongX, width));
  inline.always(addJumps(leftJumps, atColumns, alongY, height));
  inline.always(addJumps(rightJumps, atColumns * mirrorSign(u), alongY, height));
}
