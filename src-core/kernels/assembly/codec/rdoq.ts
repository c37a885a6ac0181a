// RDOQ. An index moves towards zero when the bits that this saves are worth more than the error that it
// adds, and what an index costs depends on how busy its neighbourhood is, as it does in the SPIHT coder's model.
import { addScaled, laneSum, roughLog } from '../parts/lanes';
import { floatAt } from '../parts/rows';
import { held } from '../parts/scratch';
import { keepSome, storeSome } from '../parts/tails';

const LARGEST_INDEX: f32 = 16777215;

/** Activity is a weighted sum of the neighbours' sizes, each capped; the four nearest have a weight of 1. */
const BUSIEST: f32 = 4.5;
const QUIET: f32 = 0.4;
const DIAGONAL_WEIGHT: f32 = 0.6;
const FAR_WEIGHT: f32 = 0.35;
const PARENT_WEIGHT: f32 = 0.5;

/** The bits for going from 0 to ±1, and for each step beyond, fall with the logarithm of the activity. */
const FIRST_BITS: f32 = 4.6;
const FIRST_SLOPE: f32 = 1.4;
const LEAST_BITS: f32 = 0.5;
const LATER_BITS: f32 = 2.7;
const LATER_SLOPE: f32 = 0.5;

function sizeAt(address: usize): v128 {
  return f32x4.pmin(f32x4.abs(v128.load(address)), f32x4.splat(BUSIEST));
}

function pairAt(centre: usize, distance: usize): v128 {
  return f32x4.add(inline.always(sizeAt(centre - distance)), inline.always(sizeAt(centre + distance)));
}

/**
 * Rounds rows `from` to `to` of a plane in place, and returns an estimate of their bits. `around` holds the plane's
 * indices from an earlier rounding; `price` is the squared error, in steps, that one bit is worth.
 */
export function roundRows(plane: usize, around: usize, width: i32, height: i32, from: i32, to: i32, price: f32): f64 {
  const half = held(0.5);
  const one = f32x4.splat(1);
  let bits: f64 = 0;
  for (let y = from; y < to; y++) {
    const row = floatAt(plane, y * width);
    const aroundRow = floatAt(around, y * width);
    const parentRow = floatAt(around, (y >> 1) * width);
    const up: usize = y > 0 ? <usize>width * 4 : 0;
    const down: usize = y < height - 1 ? <usize>width * 4 : 0;
    const up2 = y > 1 ? up * 2 : up;
    const down2 = y < height - 2 ? down * 2 : down;
    let rowBits = f32x4.splat(0);
    for (let x = 0; x < width; x += 4) {
      const left = <usize>(width - x) * 4;
      const value = inline.always(keepSome(v128.load(floatAt(row, x)), left));
      const size = f32x4.abs(value);
      let index = f32x4.splat(0);
      if (v128.any_true(f32x4.gt(size, half))) {
        const at = floatAt(aroundRow, x);
        const vertical = f32x4.add(inline.always(sizeAt(at - up)), inline.always(sizeAt(at + down)));
        const diagonal = f32x4.add(inline.always(pairAt(at - up, 4)), inline.always(pairAt(at + down, 4)));
        const far = f32x4.add(
          inline.always(pairAt(at, 8)),
          f32x4.add(inline.always(sizeAt(at - up2)), inline.always(sizeAt(at + down2))),
        );
        const parents = inline.always(sizeAt(floatAt(parentRow, x >> 1)));
        let activity = f32x4.add(f32x4.splat(QUIET), f32x4.add(vertical, inline.always(pairAt(at, 4))));
        activity = addScaled(addScaled(activity, DIAGONAL_WEIGHT, diagonal), FAR_WEIGHT, far);
        activity = addScaled(activity, PARENT_WEIGHT, v128.shuffle<f32>(parents, parents, 0, 0, 1, 1));
        const busy = inline.always(roughLog(activity));
        const firstCost = f32x4.pmax(addScaled(f32x4.splat(FIRST_BITS), -FIRST_SLOPE, busy), f32x4.splat(LEAST_BITS));
        const laterCost = f32x4.pmax(addScaled(f32x4.splat(LATER_BITS), -LATER_SLOPE, busy), f32x4.splat(0));
        const kept = f32x4.gt(size, addScaled(half, price / 2, firstCost));
        const rounded = f32x4.pmax(f32x4.nearest(addScaled(size, -price / 2, laterCost)), one);
        const magnitude = f32x4.pmin(rounded, f32x4.splat(LARGEST_INDEX));
        index = v128.and(v128.bitselect(value, magnitude, i32x4.splat(1 << 31)), kept);
        const cost = addScaled(f32x4.add(firstCost, f32x4.splat(2)), 1.5, inline.always(roughLog(magnitude)));
        rowBits = f32x4.add(rowBits, v128.and(cost, kept));
      }
      inline.always(storeSome(floatAt(row, x), index, left));
    }
    bits += laneSum(rowBits);
  }
  return bits;
}

/** target = the whole numbers that `values` reach, less a fixed dead zone. */
export function roundPlainly(target: usize, values: usize, count: usize): void {
  for (let i: usize = 0; i < count * 4; i += 16) {
    const value = v128.load(values + i);
    const size = f32x4.floor(f32x4.add(f32x4.abs(value), f32x4.splat(0.3)));
    storeSome(target + i, v128.bitselect(value, size, i32x4.splat(1 << 31)), count * 4 - i);
  }
}
