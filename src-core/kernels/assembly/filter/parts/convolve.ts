// One layer of the post-filter: a 3×3 convolution of cells of 16-bit channels, summed in 32 bits.

/** Outputs are made in groups of this many, for a run of this many cells: as many sums as the registers hold. */
const GROUP = 12;
export const RUN = 3;
const WEIGHT_BITS = 12;

/** Cells lie this far apart whatever their number of channels, so that the inner loop has constant offsets. */
export const CELL_BYTES = 48;

/** What becomes of a result: it is stored, stored unless it is negative, or added to what the target holds. */
export const STORE = 0;
export const RECTIFY = 1;
export const ADD = 2;

function finish(at: usize, first: v128, second: v128, third: v128, ending: i32): void {
  const last = i32x4.shr_s(third, WEIGHT_BITS);
  let eight = i16x8.narrow_i32x4_s(i32x4.shr_s(first, WEIGHT_BITS), i32x4.shr_s(second, WEIGHT_BITS));
  let four = i16x8.narrow_i32x4_s(last, last);
  if (ending == RECTIFY) {
    eight = i16x8.max_s(eight, i16x8.splat(0));
    four = i16x8.max_s(four, i16x8.splat(0));
  } else if (ending == ADD) {
    eight = i16x8.add_sat_s(eight, v128.load(at));
    four = i16x8.add_sat_s(four, v128.load64_zero(at, 16));
  }
  v128.store(at, eight);
  v128.store64_lane(at, four, 0, 16);
}

/**
 * Makes a group of outputs for `count` cells, rounded up to whole runs, each from the nine cells whose top left lies as
 * far into `source`. A group is its 32-bit biases, and then its weights as [row][column][pair of inputs][output][input].
 */
function convolveRow(
  target: usize,
  source: usize,
  count: i32,
  rowBytes: i32,
  group: usize,
  inputs: i32,
  ending: i32,
): void {
  // The channels of three full cells in a row are one run of numbers.
  const joined = 2 * inputs == CELL_BYTES ? 3 : 1;
  for (; count > 0; count -= RUN, source += RUN * CELL_BYTES, target += RUN * CELL_BYTES) {
    let a0 = v128.load(group),
      a1 = v128.load(group, 16),
      a2 = v128.load(group, 32);
    let b0 = a0,
      b1 = a1,
      b2 = a2;
    let c0 = a0,
      c1 = a1,
      c2 = a2;
    let weights = group + 4 * GROUP;
    for (let tap = 0; tap < 9; tap += joined) {
      let at = source + (tap / 3) * (rowBytes - 3 * CELL_BYTES) + tap * CELL_BYTES;
      const end = at + 2 * inputs * joined;
      // Two pairs of inputs to a turn: with one V8 takes a third longer, and with four it runs out of registers.
      do {
        let w0 = v128.load(weights),
          w1 = v128.load(weights, 16),
          w2 = v128.load(weights, 32);
        let pair = v128.load32_splat(at);
        a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, w0));
        a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, w1));
        a2 = i32x4.add(a2, i32x4.dot_i16x8_s(pair, w2));
        pair = v128.load32_splat(at, CELL_BYTES);
        b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, w0));
        b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, w1));
        b2 = i32x4.add(b2, i32x4.dot_i16x8_s(pair, w2));
        pair = v128.load32_splat(at, 2 * CELL_BYTES);
        c0 = i32x4.add(c0, i32x4.dot_i16x8_s(pair, w0));
        c1 = i32x4.add(c1, i32x4.dot_i16x8_s(pair, w1));
        c2 = i32x4.add(c2, i32x4.dot_i16x8_s(pair, w2));
        w0 = v128.load(weights, 48);
        w1 = v128.load(weights, 64);
        w2 = v128.load(weights, 80);
        pair = v128.load32_splat(at, 4);
        a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, w0));
        a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, w1));
        a2 = i32x4.add(a2, i32x4.dot_i16x8_s(pair, w2));
        pair = v128.load32_splat(at, CELL_BYTES + 4);
        b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, w0));
        b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, w1));
        b2 = i32x4.add(b2, i32x4.dot_i16x8_s(pair, w2));
        pair = v128.load32_splat(at, 2 * CELL_BYTES + 4);
        c0 = i32x4.add(c0, i32x4.dot_i16x8_s(pair, w0));
        c1 = i32x4.add(c1, i32x4.dot_i16x8_s(pair, w1));
        c2 = i32x4.add(c2, i32x4.dot_i16x8_s(pair, w2));
        weights += 8 * GROUP;
        at += 8;
      } while (at != end);
    }
    inline.always(finish(target, a0, a1, a2, ending));
    inline.always(finish(target + CELL_BYTES, b0, b1, b2, ending));
    inline.always(finish(target + 2 * CELL_BYTES, c0, c1, c2, ending));
  }
}

/** Makes `columns` × `rows` cells from a rectangle that is two larger each way. Gives the address of the next layer. */
export function convolve(
  target: usize,
  source: usize,
  columns: i32,
  rows: i32,
  rowBytes: i32,
  layer: usize,
  inputs: i32,
  outputs: i32,
  ending: i32,
): usize {
  const groupBytes = GROUP * (4 + 18 * inputs);
  for (let row = 0; row < rows; row++, target += rowBytes, source += rowBytes) {
    for (let group = 0; group < outputs / GROUP; group++)
      convolveRow(target + 2 * GROUP * group, source, columns, rowBytes, layer + group * groupBytes, inputs, ending);
  }
  return layer + (outputs / GROUP) * groupBytes;
}
