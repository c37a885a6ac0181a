// Each kind of decision has a small network: 64 inputs, 32 rectified units in integers, and one output. It starts from
// trained weights, and its output layer goes on learning. spiht/blocks/network.ts describes the stored weights.
import { laneSum32 } from '../../parts/lanes';
import { scratch } from '../../parts/scratch';
import { chanceOf, fillChances, LOGIT_STEPS } from '../../spiht/parts/logistic';
import { codeBit, exhausted } from '../../spiht/parts/range-coder';
import { BlockPlane, Node } from './state';
import { LEAST_LEVEL } from './tree';

export const enum Decision {
  Coefficient,
  Sign,
  Refinement,
  Cell,
  FarCells,
  Node,
  Haar,
  HaarSign,
  HaarRefinement,
  Split,
  Direction,
}

const NETWORKS: usize = 11;
const INPUTS: usize = 64;
const HIDDEN: usize = 32;
/** After a row of weights for each input come rows of biases, of which a decision adds one from each group. */
const SITUATION_ROWS = 64;
const PLANE_ROWS = SITUATION_ROWS + 18;
const SHAPE_ROWS = PLANE_ROWS + 18;
const FREQUENCY_ROWS = SHAPE_ROWS + 36;
const ROWS: usize = FREQUENCY_ROWS + 64;
const ROW_BYTES: usize = 2 * HIDDEN;
/** An output layer is its weights and a bias, as floats. There is one for each kind of plane. */
const OUTPUT_BYTES: usize = 4 * HIDDEN + 16;
const PLANE_KINDS: usize = 6;

/** A hidden sum counts 512ths. The learning rates are for an error in 1/65536. */
const HIDDEN_STEPS: f32 = 512;
const WEIGHT_RATE: f32 = 1.0 / 2 ** 37;
const BIAS_RATE: f32 = 1.0 / 2 ** 17;

/** In the scratch, after the table of chances: the inputs, 256 bytes of zeros, some for the contexts, and the networks. */
const GATHERED: usize = 3072;
export const ZEROS: usize = GATHERED + INPUTS;
export const CONTEXT_SPACE: usize = ZEROS + 256;
const LAYERS: usize = 4096;
const OUTPUTS: usize = LAYERS + NETWORKS * ROWS * ROW_BYTES;

/** Where the next decision is recorded for training, or 0. */
export let trace: usize = 0;
export let bitPlane = 0;
/** The inverse of the bit plane's threshold. */
export let perThreshold: f32 = 1;
let planeRow = 0;
let shapeRow = 0;
let outputs: usize = 0;

export function startModel(stored: usize, traceBuffer: usize): void {
  trace = traceBuffer;
  fillChances();
  memory.fill(scratch + ZEROS, 0, 256);
  for (let n: usize = 0; n < NETWORKS; n++) {
    const layer = scratch + LAYERS + n * ROWS * ROW_BYTES;
    for (let i: usize = 0; i < ROWS * HIDDEN; i += 8, stored += 8)
      v128.store(layer + 2 * i, i16x8.shl(v128.load8x8_s(stored), i < INPUTS * HIDDEN ? 0 : 5));
    for (let kind: usize = 0; kind < PLANE_KINDS; kind++) {
      const output = scratch + OUTPUTS + (kind * NETWORKS + n) * OUTPUT_BYTES;
      for (let i: usize = 0; i <= HIDDEN; i++)
        store<f32>(output + 4 * i, (<f32>load<i8>(stored + i) * LOGIT_STEPS) / (i < HIDDEN ? 64 * HIDDEN_STEPS : 8));
    }
    stored += HIDDEN + 1;
  }
}

export function enterBitPlane(plane: i32): void {
  bitPlane = plane;
  perThreshold = 1 / <f32>(1 << plane);
}

/** Says where the decisions that follow are made. */
export function enterNode(node: Node, plane: BlockPlane): void {
  planeRow = PLANE_ROWS + 3 * plane.kind + min(bitPlane, 2);
  shapeRow = SHAPE_ROWS + 6 * min(<i32>node.levelY - LEAST_LEVEL, 5) + min(<i32>node.levelX - LEAST_LEVEL, 5);
  outputs = scratch + OUTPUTS + <usize>plane.kind * NETWORKS * OUTPUT_BYTES;
}

/** Where the contexts put a decision's inputs, as signed bytes. */
export function inputs(): usize {
  return scratch + GATHERED;
}

/** Marks relative to the threshold, without their signs: 0 while insignificant, and 6 when just found. */
export function relative(marks: v128): v128 {
  return i8x16.min_u(i8x16.sub_sat_u(i8x16.abs(marks), i8x16.splat(<i8>(4 * bitPlane))), i8x16.splat(31));
}

export function withSignsOf(sizes: v128, signs: v128): v128 {
  const negative = i8x16.lt_s(signs, i8x16.splat(0));
  return i8x16.sub(v128.xor(sizes, negative), negative);
}

/** About 8·log₂(1 + |x|), with the sign of x, as whole numbers: straight from the bits of the float. */
function compand(values: v128): v128 {
  const one = f32x4.splat(1);
  const size = i32x4.min_s(i32x4.shr_s(i32x4.sub(f32x4.add(f32x4.abs(values), one), one), 20), i32x4.splat(63));
  const negative = i32x4.shr_s(values, 31);
  return i32x4.sub(v128.xor(size, negative), negative);
}

/** Sixteen floats as inputs. */
export function companded(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_s(
    i16x8.narrow_i32x4_s(inline.always(compand(a)), inline.always(compand(b))),
    i16x8.narrow_i32x4_s(inline.always(compand(c)), inline.always(compand(d))),
  );
}

function nonZero(at: usize): u64 {
  return <u64>(i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(0))) ^ 0xffff);
}

function biasOf(a: usize, b: usize, c: usize, d: usize): v128 {
  return i16x8.add(i16x8.add(v128.load(a), v128.load(b)), i16x8.add(v128.load(c), v128.load(d)));
}

function lowUnits(sums: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(sums));
}

function highUnits(sums: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(sums));
}

/** What eight units add to the logit, in four lanes. */
function weighed(units: v128, weights: usize): v128 {
  const low = f32x4.mul(inline.always(lowUnits(units)), v128.load(weights));
  return f32x4.add(low, f32x4.mul(inline.always(highUnits(units)), v128.load(weights, 16)));
}

function learn(units: v128, weights: usize, step: v128): void {
  v128.store(weights, f32x4.add(v128.load(weights), f32x4.mul(step, inline.always(lowUnits(units)))));
  v128.store(weights, f32x4.add(v128.load(weights, 16), f32x4.mul(step, inline.always(highUnits(units)))), 16);
}

/**
 * Codes a decision from the inputs that were gathered, and gives 0 once the bytes have run out. `situation`, 0 to 17,
 * is what the caller knows besides; `frequency`, 0 to 63, is the class of a coefficient's place in its block.
 */
export function decide(decision: Decision, situation: i32, frequency: i32, bit: i32): i32 {
  if (exhausted) return 0;
  const gathered = scratch + GATHERED;
  const layer = scratch + LAYERS + <usize>decision * ROWS * ROW_BYTES;
  const a = layer + ROW_BYTES * (SITUATION_ROWS + situation);
  const b = layer + ROW_BYTES * planeRow;
  const c = layer + ROW_BYTES * shapeRow;
  const d = layer + ROW_BYTES * (FREQUENCY_ROWS + frequency);
  let h0 = inline.always(biasOf(a, b, c, d));
  let h1 = inline.always(biasOf(a + 16, b + 16, c + 16, d + 16));
  let h2 = inline.always(biasOf(a + 32, b + 32, c + 32, d + 32));
  let h3 = inline.always(biasOf(a + 48, b + 48, c + 48, d + 48));
  // Most inputs are zero.
  let due = inline.always(nonZero(gathered)) | (inline.always(nonZero(gathered + 16)) << 16);
  due |= (inline.always(nonZero(gathered + 32)) << 32) | (inline.always(nonZero(gathered + 48)) << 48);
  for (; due; due &= due - 1) {
    const index = <usize>ctz(due);
    const input = i16x8.splat(load<i8>(gathered + index));
    const weights = layer + ROW_BYTES * index;
    h0 = i16x8.add(h0, i16x8.mul(input, v128.load(weights)));
    h1 = i16x8.add(h1, i16x8.mul(input, v128.load(weights, 16)));
    h2 = i16x8.add(h2, i16x8.mul(input, v128.load(weights, 32)));
    h3 = i16x8.add(h3, i16x8.mul(input, v128.load(weights, 48)));
  }
  const zero = i16x8.splat(0);
  h0 = i16x8.max_s(h0, zero);
  h1 = i16x8.max_s(h1, zero);
  h2 = i16x8.max_s(h2, zero);
  h3 = i16x8.max_s(h3, zero);

  const output = outputs + <usize>decision * OUTPUT_BYTES;
  const sum = f32x4.add(
    f32x4.add(inline.always(weighed(h0, output)), inline.always(weighed(h1, output + 32))),
    f32x4.add(inline.always(weighed(h2, output + 64)), inline.always(weighed(h3, output + 96))),
  );
  const bias = load<f32>(output, 4 * HIDDEN);
  const chance = inline.always(chanceOf(inline.always(laneSum32(sum)), bias));
  bit = inline.always(codeBit(chance, bit));

  const error = <f32>((bit << 16) - <i32>chance);
  const step = f32x4.splat(error * WEIGHT_RATE);
  inline.always(learn(h0, output, step));
  inline.always(learn(h1, output + 32, step));
  inline.always(learn(h2, output + 64, step));
  inline.always(learn(h3, output + 96, step));
  store<f32>(output, bias + error * BIAS_RATE, 4 * HIDDEN);

  if (trace) {
    memory.copy(trace, gathered, INPUTS);
    const rows = (SITUATION_ROWS + situation) | (planeRow << 8) | (shapeRow << 16);
    store<i32>(trace, rows | ((FREQUENCY_ROWS + frequency) << 24), INPUTS);
    store<u8>(trace, 2 * decision + bit, INPUTS + 4);
    trace += INPUTS + 5;
  }
  return bit;
}
