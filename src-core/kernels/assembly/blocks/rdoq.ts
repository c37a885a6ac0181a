// Rate-aware rounding of blocks. As in codec/rdoq.ts, an index costs fewer bits the busier its neighbourhood is, but
// here that lies within its block's spectrum, and takes in the same place in the component before.
import { addScaled, laneSum, roughLog } from '../parts/lanes';
import { scratch } from '../parts/scratch';
import { keepSome, storeSome } from '../parts/tails';
import { CodingTree, firstHalf, Split, superblockEnd, tableAt } from './parts/tree';

/** codec/methods/rdoq.ts explains each field. */
@unmanaged
class RateModel {
  price: f32;
  busiest: f32;
  quiet: f32;
  diagonal: f32;
  far: f32;
  knight: f32;
  guide: f32;
  lowFrequency: f32;
  firstBits: f32;
  firstSlope: f32;
  leastBits: f32;
  laterBits: f32;
  laterSlope: f32;
  haarBits: f32;
}

const LARGEST_INDEX: f32 = 16777215;
/** The scratch holds the sizes of a block's indices, with a border of zeros. */
const ROW: usize = 288;
const SIZES: usize = ROW * 2 + 16;

let tree = changetype<CodingTree>(0);
let model = changetype<RateModel>(0);
let stride: usize = 0;
let values: usize = 0;
let earlier: usize = 0;
let bits: f64 = 0;

function pairAt(centre: usize, distance: usize): v128 {
  return f32x4.add(v128.load(centre - distance), v128.load(centre + distance));
}

/** How many rows hold anything that could round to more than zero. */
function rowsInUse(at: usize, end: usize, height: i32): i32 {
  for (let y = height - 1; y >= 0; y--) {
    let most = f32x4.splat(0);
    for (let i: usize = 0; i < end; i += 16)
      most = f32x4.pmax(most, f32x4.abs(inline.always(keepSome(v128.load(at + stride * y + i), end - i))));
    if (v128.any_true(f32x4.gt(most, f32x4.splat(0.5)))) return y + 1;
    for (let i: usize = 0; i < end; i += 16) inline.always(storeSome(at + stride * y + i, f32x4.splat(0), end - i));
  }
  return 0;
}

function stageSizes(from: usize, end: usize, rows: i32): void {
  const zero = f32x4.splat(0);
  const busiest = f32x4.splat(model.busiest);
  for (let y = -2; y < rows + 2; y++) {
    const row = scratch + SIZES + ROW * y;
    v128.store(row - 16, zero);
    let i: usize = 0;
    for (; i < end; i += 16) {
      let sizes = zero;
      if (<u32>y < <u32>rows) sizes = f32x4.abs(inline.always(keepSome(v128.load(from + stride * y + i), end - i)));
      v128.store(row + i, f32x4.pmin(f32x4.floor(f32x4.add(sizes, f32x4.splat(0.35))), busiest));
    }
    v128.store(row + i, zero);
  }
  store<f32>(scratch + SIZES, 0);
}

function roundHaar(value: f32): f32 {
  const size = abs(value);
  if (size <= (model.price * model.haarBits + 1) / 2) return 0;
  bits += 6;
  return copysign(min(nearest(size), LARGEST_INDEX), value);
}

/** `guide` is how many bytes earlier the component before lies, or 0. */
function roundBlock(place: usize, guide: usize, width: i32, height: i32): void {
  const at = values + place;
  const end = <usize>width * 4;
  const haar = roundHaar(load<f32>(at));
  store<f32>(at, 0);
  const rows = rowsInUse(at, end, height);
  if (rows) stageSizes((earlier || values) + place, end, rows);
  const half = f32x4.splat(0.5);
  const halfPrice = model.price / 2;
  let blockBits = f32x4.splat(0);
  for (let y = 0; y < rows; y++) {
    for (let i: usize = 0; i < end; i += 16) {
      const cell = at + stride * y + i;
      const value = inline.always(keepSome(v128.load(cell), end - i));
      const size = f32x4.abs(value);
      let index = f32x4.splat(0);
      if (v128.any_true(f32x4.gt(size, half))) {
        const own = scratch + SIZES + ROW * y + i;
        let activity = f32x4.add(f32x4.splat(model.quiet), f32x4.add(pairAt(own, 4), pairAt(own, ROW)));
        activity = addScaled(activity, model.diagonal, f32x4.add(pairAt(own, ROW - 4), pairAt(own, ROW + 4)));
        activity = addScaled(activity, model.far, f32x4.add(pairAt(own, 8), pairAt(own, 2 * ROW)));
        const wide = f32x4.add(pairAt(own, ROW - 8), pairAt(own, ROW + 8));
        const tall = f32x4.add(pairAt(own, 2 * ROW - 4), pairAt(own, 2 * ROW + 4));
        activity = addScaled(activity, model.knight, f32x4.add(wide, tall));
        if (guide)
          activity = addScaled(activity, model.guide, f32x4.pmin(f32x4.abs(v128.load(cell - guide)), f32x4.splat(3)));
        const frequencies = f32x4.mul(
          f32x4.add(f32x4.splat(<f32>(i >> 2)), f32x4(1, 2, 3, 4)),
          f32x4.splat(<f32>y + 1),
        );
        activity = f32x4.add(activity, f32x4.div(f32x4.splat(model.lowFrequency), frequencies));

        const busy = inline.always(roughLog(activity));
        let first = addScaled(f32x4.splat(model.firstBits), -model.firstSlope, busy);
        first = f32x4.pmax(first, f32x4.splat(model.leastBits));
        const later = f32x4.pmax(addScaled(f32x4.splat(model.laterBits), -model.laterSlope, busy), f32x4.splat(0));
        const kept = f32x4.gt(size, addScaled(half, halfPrice, first));
        const rounded = f32x4.pmax(f32x4.nearest(addScaled(size, -halfPrice, later)), f32x4.splat(1));
        const magnitude = f32x4.pmin(rounded, f32x4.splat(LARGEST_INDEX));
        index = v128.and(v128.bitselect(value, magnitude, i32x4.splat(1 << 31)), kept);
        const cost = addScaled(f32x4.add(first, f32x4.splat(2)), 1.5, inline.always(roughLog(magnitude)));
        blockBits = f32x4.add(blockBits, v128.and(cost, kept));
      }
      inline.always(storeSome(cell, index, end - i));
    }
  }
  bits += laneSum(blockBits);
  store<f32>(at, haar);
}

function roundNode(table: usize, node: usize, x: i32, y: i32, width: i32, height: i32): void {
  const split = <Split>load<u8>(table + node);
  if (split == Split.None) {
    const planeBytes = stride * tree.height;
    for (let component = 0; component < tree.components; component++)
      roundBlock(planeBytes * component + stride * y + 4 * x, component ? planeBytes : 0, width, height);
    return;
  }
  const left = split == Split.Across ? firstHalf(x, width, tree.padX) : 0;
  const top = split == Split.Down ? firstHalf(y, height, tree.padY) : 0;
  roundNode(table, 2 * node, x, y, left || width, top || height);
  roundNode(table, 2 * node + 1, x + left, y + top, width - left, height - top);
}

/**
 * Rounds, in place, the row of superblocks that starts at `y` in a tree's planes, and returns an estimate of its bits.
 * `around` holds the planes' indices from an earlier rounding, or is 0.
 */
export function roundSuperblocks(codingTree: usize, planes: usize, around: usize, y: i32, rateModel: usize): f64 {
  tree = changetype<CodingTree>(codingTree);
  model = changetype<RateModel>(rateModel);
  stride = <usize>tree.width * 4;
  values = planes;
  earlier = around;
  bits = 0;
  const height = superblockEnd(y, tree.padY, tree.height) - y;
  for (let x = 0; x < tree.width; x = superblockEnd(x, tree.padX, tree.width))
    roundNode(tableAt(tree, x, y), 1, x, y, superblockEnd(x, tree.padX, tree.width) - x, height);
  return bits;
}
