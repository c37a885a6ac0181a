// Polynomial interpolation over GF(2¹⁶), on a strip of columns. A row is a packet, and a symbol two bytes, low first.
// In the scratch, 32 bytes hold 16 symbols: their low bytes, and then their high bytes.
import { scratch } from '../parts/scratch';

/** The products of one factor with the 16 values of each of a symbol's four nibbles: low bytes, then high bytes. */
const TABLE_BYTES: usize = 128;

/** 512 tables: for the factors 0 to 255, then for 256 times those. Any factor's table is the sum of two. */
let tables: usize = 0;
/** Bytes in a row of the strip: a multiple of 32, and at most 128, so that 65,536 rows fit in the scratch. */
let width: usize = 0;

function rowAt(row: usize): usize {
  return scratch + row * width;
}

function entryOf(list: usize, index: usize): usize {
  return <usize>load<u16>(list + 2 * index);
}

/** target += factor · source, over `count` bytes. */
function multiplyAdd(target: usize, source: usize, count: usize, factor: usize): void {
  if (factor == 0) return;
  const first = tables + TABLE_BYTES * (factor & 255);
  const second = tables + TABLE_BYTES * (256 + (factor >> 8));
  const low0 = v128.xor(v128.load(first), v128.load(second));
  const low1 = v128.xor(v128.load(first, 16), v128.load(second, 16));
  const low2 = v128.xor(v128.load(first, 32), v128.load(second, 32));
  const low3 = v128.xor(v128.load(first, 48), v128.load(second, 48));
  const high0 = v128.xor(v128.load(first, 64), v128.load(second, 64));
  const high1 = v128.xor(v128.load(first, 80), v128.load(second, 80));
  const high2 = v128.xor(v128.load(first, 96), v128.load(second, 96));
  const high3 = v128.xor(v128.load(first, 112), v128.load(second, 112));
  const nibble = i8x16.splat(15);
  for (let at: usize = 0; at < count; at += 32) {
    const lows = v128.load(source + at);
    const highs = v128.load(source + at, 16);
    const a = v128.and(lows, nibble);
    const b = v128.and(i16x8.shr_u(lows, 4), nibble);
    const c = v128.and(highs, nibble);
    const d = v128.and(i16x8.shr_u(highs, 4), nibble);
    const low = v128.xor(
      v128.xor(i8x16.swizzle(low0, a), i8x16.swizzle(low1, b)),
      v128.xor(i8x16.swizzle(low2, c), i8x16.swizzle(low3, d)),
    );
    const high = v128.xor(
      v128.xor(i8x16.swizzle(high0, a), i8x16.swizzle(high1, b)),
      v128.xor(i8x16.swizzle(high2, c), i8x16.swizzle(high3, d)),
    );
    v128.store(target + at, v128.xor(v128.load(target + at), low));
    v128.store(target + at, v128.xor(v128.load(target + at, 16), high), 16);
  }
}

function add(target: usize, source: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += 16) {
    v128.store(target + at, v128.xor(v128.load(target + at), v128.load(source + at)));
  }
}

function clear(row: usize): void {
  for (let at: usize = 0; at < width; at += 16) v128.store(row + at, i8x16.splat(0));
}

function unzip(row: usize, symbols: usize): void {
  for (let at: usize = 0; at < width; at += 32) {
    const a = v128.load(symbols + at);
    const b = v128.load(symbols + at, 16);
    v128.store(row + at, i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30));
    v128.store(row + at, i8x16.shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31), 16);
  }
}

function zip(symbols: usize, row: usize): void {
  for (let at: usize = 0; at < width; at += 32) {
    const a = v128.load(row + at);
    const b = v128.load(row + at, 16);
    v128.store(symbols + at, i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    v128.store(symbols + at, i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), 16);
  }
}

/** The additive FFT of Lin, Chung and Han (2014): coefficients to values, in the 2·half rows from `first`. */
function evaluate(first: usize, half: usize, twiddles: usize): void {
  multiplyAdd(rowAt(first), rowAt(first + half), half * width, entryOf(twiddles, first + half));
  add(rowAt(first + half), rowAt(first), half * width);
  if (half == 1) return;
  evaluate(first, half >> 1, twiddles);
  evaluate(first + half, half >> 1, twiddles);
}

function unevaluate(first: usize, half: usize, twiddles: usize): void {
  if (half > 1) {
    unevaluate(first, half >> 1, twiddles);
    unevaluate(first + half, half >> 1, twiddles);
  }
  add(rowAt(first + half), rowAt(first), half * width);
  multiplyAdd(rowAt(first), rowAt(first + half), half * width, entryOf(twiddles, first + half));
}

/** The formal derivative, in place: each coefficient is made of later ones alone. */
function differentiate(first: usize, half: usize, slopes: usize): void {
  if (half == 0) {
    clear(rowAt(first));
    return;
  }
  differentiate(first, half >> 1, slopes);
  multiplyAdd(rowAt(first), rowAt(first + half), half * width, entryOf(slopes, ctz(half)));
  differentiate(first + half, half >> 1, slopes);
}

/**
 * `rows` holds `known` rows and then `wanted` ones, `stride` bytes apart. Each wanted row becomes a sum of the known
 * ones, times its own run of `factors`.
 */
export function combineRows(
  products: usize,
  rows: usize,
  stride: usize,
  bytes: usize,
  known: usize,
  wanted: usize,
  factors: usize,
): void {
  tables = products;
  width = bytes;
  for (let row: usize = 0; row < known; row++) unzip(rowAt(row), rows + row * stride);
  const sum = rowAt(known);
  for (let target: usize = 0; target < wanted; target++) {
    clear(sum);
    for (let row: usize = 0; row < known; row++) {
      multiplyAdd(sum, rowAt(row), width, entryOf(factors, target * known + row));
    }
    zip(rows + (known + target) * stride, sum);
  }
}

/**
 * The same rows, each at one of the `points` below `size`, a power of two. The known ones are multiplied by their
 * `factors`; the polynomial through them, zero elsewhere, is differentiated; and the wanted ones are its values times
 * their factors.
 */
export function transformRows(
  products: usize,
  rows: usize,
  stride: usize,
  bytes: usize,
  known: usize,
  wanted: usize,
  factors: usize,
  points: usize,
  size: usize,
  twiddles: usize,
  slopes: usize,
): void {
  tables = products;
  width = bytes;
  const spare = rowAt(size);
  memory.fill(scratch, 0, size * width);
  for (let row: usize = 0; row < known; row++) {
    unzip(spare, rows + row * stride);
    multiplyAdd(rowAt(entryOf(points, row)), spare, width, entryOf(factors, row));
  }
  unevaluate(0, size >> 1, twiddles);
  differentiate(0, size >> 1, slopes);
  evaluate(0, size >> 1, twiddles);
  for (let row = known; row < known + wanted; row++) {
    clear(spare);
    multiplyAdd(spare, rowAt(entryOf(points, row)), width, entryOf(factors, row));
    zip(rows + row * stride, spare);
  }
}
