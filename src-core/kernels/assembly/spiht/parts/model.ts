// Context mixing. Each kind of decision, in each orientation, has a small network: 48 inputs, 16 rectified units in
// integers, and one output. It starts from trained weights; its biases and its output layer go on learning.
// spiht/network.ts describes the stored weights.
import { laneSum32 } from '../../parts/lanes';
import { scratch } from '../../parts/scratch';
import { Band } from './band';
import { chanceOf, fillChances, LOGIT_STEPS, ROUNDER } from './logistic';
import { codeBit } from './range-coder';

export const enum Decision {
  Coefficient,
  Child,
  Descendants,
  Grandchildren,
  Sign,
  Refinement,
}

const NETWORKS: usize = 24;
const WEIGHTS: usize = 768;
const BIASES: usize = 28 * 16;
const STORED_BYTES: usize = WEIGHTS + BIASES + 17;
const NETWORK_BYTES: usize = 2 * WEIGHTS + 4 * BIASES;
/** An output layer: 16 weights and a bias as floats, and for signs 48 weights straight from the inputs, in 1/1024. */
const OUTPUT_BYTES: usize = 80 + 96;
/** One output layer for each colour component, in the finest level, the next, and the rest. */
const OUTPUT_SETS: usize = 9;

/** A hidden sum counts 384ths. */
const HIDDEN_STEPS: f32 = 384;

/** Learning rates, for an error in 1/65536. */
const OUTPUT_RATE: f32 = (0.005 * LOGIT_STEPS) / HIDDEN_STEPS / HIDDEN_STEPS / 65536;
const BIAS_RATE: f32 = (0.07 * HIDDEN_STEPS * HIDDEN_STEPS) / LOGIT_STEPS / 65536;
const SIGN_RATE = 1500;

/** In the scratch, after the table of chances. */
const LAYERS: usize = 4096;
const OUTPUTS: usize = LAYERS + NETWORKS * NETWORK_BYTES;

/** Where the next decision is recorded for training, or 0. */
export let trace: usize = 0;
let bitPlane = 0;

export function startModel(stored: usize, traceBuffer: usize): void {
  trace = traceBuffer;
  fillChances();
  for (let n: usize = 0; n < NETWORKS; n++, stored += STORED_BYTES) {
    const layer = scratch + LAYERS + n * NETWORK_BYTES;
    for (let i: usize = 0; i < WEIGHTS; i++) store<i16>(layer + 2 * i, load<i8>(stored + i));
    for (let i: usize = 0; i < BIASES; i++)
      store<i32>(layer + 2 * WEIGHTS + 4 * i, 12 * load<i8>(stored + WEIGHTS + i));
    for (let set: usize = 0; set < OUTPUT_SETS; set++) {
      const output = scratch + OUTPUTS + (set * NETWORKS + n) * OUTPUT_BYTES;
      for (let i: usize = 0; i < OUTPUT_BYTES / 4; i++) {
        const weight: f32 = i < 17 ? (<f32>load<i8>(stored + WEIGHTS + BIASES + i) * LOGIT_STEPS) / 24 : 0;
        store<f32>(output + 4 * i, i < 16 ? weight / HIDDEN_STEPS : weight);
      }
    }
  }
}

export function enterBitPlane(plane: i32): void {
  bitPlane = plane;
}

/**
 * Significance states relative to the current threshold: 0 while insignificant, 6 when just found, 4 more for each
 * doubling.
 */
function relative(states: v128, signed: bool): v128 {
  const size = i8x16.min_u(i8x16.sub_sat_u(i8x16.abs(states), i8x16.splat(<i8>(4 * bitPlane))), i8x16.splat(27));
  if (!signed) return size;
  const negative = i8x16.lt_s(states, i8x16.splat(0));
  return i8x16.sub(v128.xor(size, negative), negative);
}

/** What eight inputs add to four of the hidden units. */
function contribution(sum: v128, a: v128, b: v128, c: v128, d: v128, weights: usize): v128 {
  const ab = i32x4.add(i32x4.dot_i16x8_s(a, v128.load(weights)), i32x4.dot_i16x8_s(b, v128.load(weights, 64)));
  const cd = i32x4.add(i32x4.dot_i16x8_s(c, v128.load(weights, 128)), i32x4.dot_i16x8_s(d, v128.load(weights, 192)));
  return i32x4.add(sum, i32x4.add(ab, cd));
}

function biasOf(first: usize, second: usize, third: usize): v128 {
  return i32x4.add(i32x4.add(v128.load(first), v128.load(second)), v128.load(third));
}

function rectified(sum: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.max_s(sum, i32x4.splat(0)));
}

/** One gradient step for four hidden units: their output weights, and their biases. */
function learn(output: usize, bias: usize, outputStep: v128, biasStep: v128, hidden: v128): void {
  const weights = v128.load(output);
  const rounder = f32x4.splat(ROUNDER);
  const change = i32x4.sub(f32x4.add(f32x4.mul(biasStep, weights), rounder), rounder);
  v128.store(bias, i32x4.add(v128.load(bias), v128.andnot(change, i32x4.eq(hidden, i32x4.splat(0)))));
  v128.store(output, f32x4.add(weights, f32x4.mul(outputStep, hidden)));
}

/** Signs follow the direction of a texture, which differs from picture to picture, so they also get a linear model. */
function linearLogit(inputs: usize, weights: usize): v128 {
  let sum = i32x4.splat(0);
  for (let i: usize = 0; i < 96; i += 16)
    sum = i32x4.add(sum, i32x4.dot_i16x8_s(v128.load(inputs + i), v128.load(weights + i)));
  return f32x4.mul(f32x4.convert_i32x4_s(sum), f32x4.splat(1.0 / 1024));
}

function learnLinear(inputs: usize, weights: usize, error: i32): void {
  const step = i16x8.splat(<i16>((error * SIGN_RATE) >> 16));
  for (let i: usize = 0; i < 96; i += 16) {
    const change = i16x8.q15mulr_sat_s(i16x8.shl(v128.load(inputs + i), 8), step);
    v128.store(weights + i, i16x8.add_sat_s(v128.load(weights + i), change));
  }
}

/** Codes a decision, given 48 states around it. `callerContext`, 0 to 11, is what the caller knows besides. */
export function decide(
  decision: Decision,
  band: Band,
  callerContext: i32,
  bit: i32,
  context0: v128,
  context1: v128,
  context2: v128,
): i32 {
  const network = <usize>(4 * decision + band.orientation);
  const signed = decision == Decision.Sign;
  const base = scratch;
  const inputs = base + LAYERS - 128;
  const first = inline.always(relative(context0, signed));
  const second = inline.always(relative(context1, signed));
  const third = inline.always(relative(context2, signed));
  v128.store(inputs, i16x8.extend_low_i8x16_s(first));
  v128.store(inputs, i16x8.extend_high_i8x16_s(first), 16);
  v128.store(inputs, i16x8.extend_low_i8x16_s(second), 32);
  v128.store(inputs, i16x8.extend_high_i8x16_s(second), 48);
  v128.store(inputs, i16x8.extend_low_i8x16_s(third), 64);
  v128.store(inputs, i16x8.extend_high_i8x16_s(third), 80);

  const plane = band.plane;
  const depthRow = 3 * min(band.level, 3) + min(bitPlane, 2);
  const planeRow = 24 + min(plane.component, 1) + (changetype<usize>(plane.parent) ? 2 : 0);
  let weights = base + LAYERS + network * NETWORK_BYTES;
  const bias1 = weights + 2 * WEIGHTS + 64 * <usize>depthRow;
  const bias2 = weights + 2 * WEIGHTS + 64 * <usize>(12 + callerContext);
  const bias3 = weights + 2 * WEIGHTS + 64 * <usize>planeRow;
  let h0 = inline.always(biasOf(bias1, bias2, bias3));
  let h1 = inline.always(biasOf(bias1 + 16, bias2 + 16, bias3 + 16));
  let h2 = inline.always(biasOf(bias1 + 32, bias2 + 32, bias3 + 32));
  let h3 = inline.always(biasOf(bias1 + 48, bias2 + 48, bias3 + 48));
  for (let input = inputs; input < inputs + 96; input += 16, weights += 256) {
    if (!v128.any_true(v128.load(input))) continue;
    const a = v128.load32_splat(input);
    const b = v128.load32_splat(input, 4);
    const c = v128.load32_splat(input, 8);
    const d = v128.load32_splat(input, 12);
    h0 = inline.always(contribution(h0, a, b, c, d, weights));
    h1 = inline.always(contribution(h1, a, b, c, d, weights + 16));
    h2 = inline.always(contribution(h2, a, b, c, d, weights + 32));
    h3 = inline.always(contribution(h3, a, b, c, d, weights + 48));
  }
  h0 = inline.always(rectified(h0));
  h1 = inline.always(rectified(h1));
  h2 = inline.always(rectified(h2));
  h3 = inline.always(rectified(h3));

  const set = <usize>(3 * plane.component + min(band.level, 2));
  const output = base + OUTPUTS + (set * NETWORKS + network) * OUTPUT_BYTES;
  let sum = f32x4.add(
    f32x4.add(f32x4.mul(h0, v128.load(output)), f32x4.mul(h1, v128.load(output, 16))),
    f32x4.add(f32x4.mul(h2, v128.load(output, 32)), f32x4.mul(h3, v128.load(output, 48))),
  );
  if (signed) sum = f32x4.add(sum, inline.always(linearLogit(inputs, output + 80)));
  const chance = inline.always(chanceOf(inline.always(laneSum32(sum)), load<f32>(output, 64)));
  bit = inline.always(codeBit(chance, bit));

  const error = (bit << 16) - <i32>chance;
  const outputStep = f32x4.splat(<f32>error * OUTPUT_RATE);
  const biasStep = f32x4.splat(<f32>error * BIAS_RATE);
  inline.always(learn(output, bias1, outputStep, biasStep, h0));
  inline.always(learn(output + 16, bias1 + 16, outputStep, biasStep, h1));
  inline.always(learn(output + 32, bias1 + 32, outputStep, biasStep, h2));
  inline.always(learn(output + 48, bias1 + 48, outputStep, biasStep, h3));
  if (signed) inline.always(learnLinear(inputs, output + 80, error));

  if (trace) {
    v128.store(trace, first);
    v128.store(trace, second, 16);
    v128.store(trace, third, 32);
    store<i32>(
      trace,
      ((<i32>network) << 1) | bit | (depthRow << 8) | ((12 + callerContext) << 16) | (planeRow << 24),
      48,
    );
    trace += 52;
  }
  return bit;
}
