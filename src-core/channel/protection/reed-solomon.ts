/**
 * A systematic Reed–Solomon code. Packet i holds, in each column, a polynomial's value at the field's element i. Making
 * parity and repairing a loss are then one operation: from the values at some points, find those at others.
 */
import { dirtyBytes, scoped, shorts } from '../../kernels/memory.ts';
import { inRuns, runTasks } from '../../kernels/parallel.ts';
import { Field, PERIOD } from './field.ts';

/** The kernels take rows in whole vectors, and a strip of them at a time. In bytes. */
const [VECTOR, STRIP] = [32, 128];
const BITS = 16;

/** A packet's place in the code, and its symbols of two bytes each. */
export interface Row {
  readonly index: number;
  readonly symbols: Uint8Array;
}

let cached: { field: Field; products: Uint8Array } | undefined;

/** The tables that the kernel's `multiplyAdd` describes. */
function productTables(field: Field): Uint8Array {
  const tables = new Uint8Array(512 * 128);
  for (let table = 0; table < 512; table++) {
    const factor = table < 256 ? table : (table - 256) << 8;
    for (let entry = 0; entry < 64; entry++) {
      const product = field.multiply(factor, (entry & 15) << (4 * (entry >> 4)));
      tables[128 * table + entry] = product;
      tables[128 * table + 64 + entry] = product >> 8;
    }
  }
  return tables;
}

function stage(elements: ArrayLike<number>): number {
  const staged = shorts(elements.length);
  staged.set(elements);
  return staged.byteOffset;
}

/** Lagrange's formula: for each wanted point, what each known value counts for. */
function lagrangeFactors(field: Field, known: readonly number[], wanted: readonly number[]): number[] {
  const { logarithms } = field;
  const logProduct = (point: number): number => known.reduce((sum, other) => sum + logarithms[point ^ other], 0);
  const denominators = known.map(logProduct);
  return wanted.flatMap((point) => {
    const numerator = logProduct(point);
    return known.map((other, row) => field.power(numerator - logarithms[point ^ other] - denominators[row]));
  });
}

function walshHadamard(values: Int32Array): Int32Array {
  for (let half = 1; half < values.length; half *= 2) {
    for (let i = 0; i < values.length; i = (i + 1 + half) & ~half) {
      const [a, b] = [values[i], values[i + half]];
      values[i] = (a + b) % PERIOD;
      values[i + half] = (a - b) % PERIOD;
    }
  }
  return values;
}

/**
 * With Λ the polynomial whose roots are the unknown points below `size`, fΛ is known everywhere, and at a root
 * f = (fΛ)′ / Λ′. This gives Λ at the known points and 1/Λ′ at the wanted ones. Their logarithms are a convolution.
 */
function locatorFactors(field: Field, known: readonly number[], wanted: readonly number[], size: number): number[] {
  const unknown = new Int32Array(size).fill(1);
  for (const point of known) unknown[point] = 0;
  const spectrum = walshHadamard(Int32Array.from(field.logarithms.subarray(0, size)));
  const sums = walshHadamard(walshHadamard(unknown).map((value, i) => (value * spectrum[i]) % PERIOD));
  const inverseOfSize = (PERIOD + 1) / size;
  return [
    ...known.map((point) => field.power(sums[point] * inverseOfSize)),
    ...wanted.map((point) => field.power(-sums[point] * inverseOfSize)),
  ];
}

/**
 * The additive FFT's basis is built of Wⱼ, the polynomial that is 0 at the points below 2ʲ and 1 at 2ʲ. It is linear.
 * A twiddle is its value at the start of a block of 2ʲ⁺¹ points, kept at the block's middle; a slope is its derivative.
 */
function transformConstants(field: Field, size: number): { twiddles: Uint16Array; slopes: number[] } {
  const twiddles = new Uint16Array(size);
  const slopes: number[] = [];
  let atBits = Array.from({ length: BITS }, (_, bit) => 1 << bit);
  for (let j = 0, slope = 1; 1 << j < size; j++) {
    const [half, unit] = [1 << j, atBits[j]];
    atBits = atBits.map((value) => field.divide(value, unit));
    slopes.push((slope = field.divide(slope, unit)));
    for (let start = 2 * half; start < size; start += 2 * half) {
      const lowest = start & -start;
      twiddles[start + half] = twiddles[start - lowest + half] ^ atBits[31 - Math.clz32(lowest)];
    }
    atBits = atBits.map((value) => field.multiply(value, value ^ 1));
  }
  return { twiddles, slopes };
}

/**
 * The symbols of the `wanted` packets, which are not among the `known`. A column comes out right if it was made from no
 * more packets than are known. All rows have one even length.
 */
export function interpolate(known: readonly Row[], wanted: readonly number[]): Uint8Array[] {
  if (wanted.length === 0) return [];
  if (!cached) {
    const field = new Field();
    cached = { field, products: productTables(field) };
  }
  const { field, products } = cached;
  const points = known.map(({ index }) => index);
  const all = [...points, ...wanted];
  const levels = 32 - Math.clz32(all.reduce((bits, point) => bits | point));
  const size = 1 << levels;
  const { length } = known[0].symbols;
  const stride = VECTOR * Math.ceil(length / VECTOR);

  return scoped(() => {
    const [tables, rows] = [dirtyBytes(products.length), dirtyBytes(stride * all.length)];
    tables.set(products);
    known.forEach(({ symbols }, row) => rows.set(symbols, stride * row));
    const strip = (from: number, bytes: number): [number, number, number, number, number, number] => [
      tables.byteOffset,
      rows.byteOffset + from,
      stride,
      bytes,
      known.length,
      wanted.length,
    ];
    // Lagrange's formula is quadratic, but quicker for few packets, and for few among far-flung points.
    if (known.length * all.length <= 3 * size * levels) {
      const factors = stage(lagrangeFactors(field, points, wanted));
      runTasks(inRuns(stride, STRIP, (from, bytes) => ['combineRows', ...strip(from, bytes), factors]));
    } else {
      const { twiddles, slopes } = transformConstants(field, size);
      const factors = stage(locatorFactors(field, points, wanted, size));
      const constants = [factors, stage(all), size, stage(twiddles), stage(slopes)] as const;
      runTasks(inRuns(stride, STRIP, (from, bytes) => ['transformRows', ...strip(from, bytes), ...constants]));
    }
    return wanted.map((_, row) => rows.subarray(stride * (known.length + row)).slice(0, length));
  });
}
