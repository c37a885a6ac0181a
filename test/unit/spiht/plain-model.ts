/** The context model of format version 1, one number at a time: the plain twin of the kernel's model.ts. */
import { WEIGHTS } from '../../../src-core/spiht/weights.ts';

const [INPUTS, HIDDEN, BIAS_ROWS, NETWORKS] = [48, 16, 28, 24];
/** A hidden sum counts 384ths, a logit 64ths, and a probability 65536ths. */
const [HIDDEN_STEPS, LOGIT_STEPS, ONE] = [384, 64, 65536];
const LOGIT_LIMIT = 11 * LOGIT_STEPS;

/** The format rounds every floating-point step to single precision, so their order matters too. */
const single = Math.fround;
const OUTPUT_RATE = single(single((single(0.005) * LOGIT_STEPS) / HIDDEN_STEPS) / HIDDEN_STEPS) / ONE;
const BIAS_RATE = single(single(single(0.07) * HIDDEN_STEPS) * HIDDEN_STEPS) / LOGIT_STEPS / ONE;
const SIGN_RATE = 1500;

/** Single precision has no fraction at this size, so adding it rounds to a whole number, ties to even. */
const ROUNDER = 1.5 * 2 ** 23;
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const range = (count) => Array.from({ length: count }, (_, i) => i);

export function roundedLogit(sum, bias) {
  return clamp(single(sum + single(bias + ROUNDER)) - ROUNDER, -LOGIT_LIMIT, LOGIT_LIMIT);
}

export function probabilityOf(logit) {
  const rarer = Math.max(Math.round(ONE / (1 + Math.exp(Math.abs(logit) / LOGIT_STEPS))), 1);
  return logit < 0 ? rarer : ONE - rarer;
}

function storedNetwork(number) {
  const all = new Int8Array(Buffer.from(WEIGHTS, 'base64'));
  const stored = all.subarray((number * all.length) / NETWORKS);
  const [biases, output] = [INPUTS * HIDDEN, (INPUTS + BIAS_ROWS) * HIDDEN].map((start) => stored.subarray(start));
  const inLogitSteps = (byte) => single((byte * LOGIT_STEPS) / 24);
  return {
    weights: range(HIDDEN).map((unit) => range(INPUTS).map((i) => stored[2 * ((i >> 1) * HIDDEN + unit) + (i & 1)])),
    biases: range(BIAS_ROWS).map((row) => range(HIDDEN).map((unit) => 12 * biases[row * HIDDEN + unit])),
    /** One for each colour component in the finest level, the next, and the rest. They start alike. */
    outputs: range(9).map(() => ({
      weights: range(HIDDEN).map((unit) => single(inLogitSteps(output[unit]) / HIDDEN_STEPS)),
      bias: inLogitSteps(output[HIDDEN]),
      linear: range(INPUTS).map(() => 0),
    })),
  };
}

const STORED = range(NETWORKS).map(storedNetwork);

/** The hidden units are summed four apart. Signs add a linear model of the inputs, summed in pairs eight apart. */
function logitOf(output, hidden, linearInputs) {
  const lanes = range(4).map((lane) => {
    const [a, b, c, d] = range(4).map((k) => single(hidden[lane + 4 * k] * output.weights[lane + 4 * k]));
    const linear = linearInputs.reduce((sum, x, i) => ((i % 8) >> 1 === lane ? sum + x * output.linear[i] : sum), 0);
    return single(single(single(a + b) + single(c + d)) + single(linear) / 1024);
  });
  const sum = single(single(lanes[0] + lanes[2]) + single(lanes[1] + lanes[3]));
  return roundedLogit(sum, output.bias);
}

const DECISIONS = ['coefficient', 'child', 'descendants', 'grandchildren', 'sign', 'refinement'];

/** Gives a function that decodes one decision with `readBit(probability)`, and learns from it. */
export function plainModel(readBit) {
  const networks = structuredClone(STORED);
  return ({ decision, band: { orientation, level, plane }, bitPlane, situation, context }) => {
    const network = networks[4 * DECISIONS.indexOf(decision) + orientation];
    const output = network.outputs[3 * plane.component + Math.min(level, 2)];
    const signed = decision === 'sign';
    const inputs = context.map(
      (state) => (signed && state < 0 ? -1 : 1) * clamp(Math.abs(state) - 4 * bitPlane, 0, 27),
    );
    const linearInputs = signed ? inputs : [];
    const [depthBias, situationBias, planeBias] = [
      3 * Math.min(level, 3) + Math.min(bitPlane, 2),
      12 + situation,
      24 + Math.min(plane.component, 1) + (plane.parent ? 2 : 0),
    ].map((row) => network.biases[row]);
    const hidden = network.weights.map((weights, unit) => {
      const bias = depthBias[unit] + situationBias[unit] + planeBias[unit];
      return single(Math.max(bias + inputs.reduce((sum, x, i) => sum + x * weights[i], 0), 0));
    });
    const probability = probabilityOf(logitOf(output, hidden, linearInputs));
    const bit = readBit(probability);

    const error = bit * ONE - probability;
    hidden.forEach((value, unit) => {
      const weight = output.weights[unit];
      if (value > 0) depthBias[unit] += single(single(single(error * BIAS_RATE) * weight) + ROUNDER) - ROUNDER;
      output.weights[unit] = single(weight + single(single(error * OUTPUT_RATE) * value));
    });
    const step = Math.floor((error * SIGN_RATE) / ONE);
    linearInputs.forEach((x, i) => {
      output.linear[i] = clamp(output.linear[i] + Math.round((x * step) / 128), -32768, 32767);
    });
    return bit;
  };
}
