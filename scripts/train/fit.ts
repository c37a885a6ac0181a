/** Fits one of the context model's networks to traced decisions, by Adam on the code length. */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { NETWORK, TRACE_BYTES } from '../../src-core/spiht/network.ts';

const { inputs: INPUTS, hidden: HIDDEN, biasRows } = NETWORK;
const BIASES = INPUTS * HIDDEN;
const OUTPUTS = BIASES + biasRows * HIDDEN;
const PARAMETERS = OUTPUTS + HIDDEN + 1;
const BATCH = 128;
const EPOCHS = 10;
const MOST_DRAWS = 7e6;
/** Keeps a network with few decisions from learning them by heart. */
const PRIOR = 6;

/** How many of its stored units make 1, for each parameter. */
const unitOf = (parameter: number): number => (parameter < BIASES ? 48 : parameter < OUTPUTS ? 32 : 24);

const activity = new Float32Array(HIDDEN);

/** Adds the gradient for the decision at `at`, and returns its cost in bits. */
function addGradient(decisions: Int8Array, at: number, weights: Float32Array, gradient: Float32Array): number {
  const first = BIASES + HIDDEN * decisions[at + INPUTS + 1];
  const second = BIASES + HIDDEN * decisions[at + INPUTS + 2];
  const third = BIASES + HIDDEN * decisions[at + INPUTS + 3];
  for (let h = 0; h < HIDDEN; h++) activity[h] = weights[first + h] + weights[second + h] + weights[third + h];
  for (let i = 0; i < INPUTS; i++) {
    const input = decisions[at + i] / 8;
    if (input !== 0) for (let h = 0; h < HIDDEN; h++) activity[h] += input * weights[HIDDEN * i + h];
  }
  let logit = weights[OUTPUTS + HIDDEN];
  for (let h = 0; h < HIDDEN; h++) logit += Math.max(activity[h], 0) * weights[OUTPUTS + h];
  const chance = 1 / (1 + Math.exp(-logit));
  const bit = decisions[at + INPUTS] & 1;
  const error = chance - bit;

  gradient[OUTPUTS + HIDDEN] += error;
  for (let h = 0; h < HIDDEN; h++) {
    gradient[OUTPUTS + h] += error * Math.max(activity[h], 0);
    activity[h] = activity[h] > 0 ? error * weights[OUTPUTS + h] : 0;
    gradient[first + h] += activity[h];
    gradient[second + h] += activity[h];
    gradient[third + h] += activity[h];
  }
  for (let i = 0; i < INPUTS; i++) {
    const input = decisions[at + i] / 8;
    if (input !== 0) for (let h = 0; h < HIDDEN; h++) gradient[HIDDEN * i + h] += input * activity[h];
  }
  return -Math.log2(Math.max(bit ? chance : 1 - chance, 2 ** -16));
}

/** In the order that network.ts describes. */
function store(weights: Float32Array): Int8Array {
  const stored = new Int8Array(PARAMETERS);
  weights.forEach((weight, parameter) => {
    const [input, unit] = [Math.floor(parameter / HIDDEN), parameter % HIDDEN];
    const place = parameter < BIASES ? 2 * (HIDDEN * (input >> 1) + unit) + (input & 1) : parameter;
    stored[place] = Math.round(weight * unitOf(parameter));
  });
  return stored;
}

/** Returns the stored weights, and the mean cost of a decision, in bits, over the last tenth of the run. */
export function fitNetwork(decisions: Int8Array): { stored: Int8Array; bits: number } {
  const count = decisions.length / TRACE_BYTES;
  if (count === 0) return { stored: new Int8Array(PARAMETERS), bits: 0 };
  const generator = xoroshiro128plus(1);
  generator.jump();
  const random = (): number => uniformFloat64(generator);
  const weights = Float32Array.from(
    { length: PARAMETERS },
    (_, parameter) => (random() - 0.5) * (parameter < OUTPUTS ? 0.3 : 0.8),
  );
  const [gradient, mean, square] = [0, 1, 2].map(() => new Float32Array(PARAMETERS));
  const steps = Math.ceil(Math.min(Math.max(EPOCHS * count, 200_000), MOST_DRAWS) / BATCH);
  let lateBits = 0;
  for (let step = 1; step <= steps; step++) {
    gradient.fill(0);
    for (let draw = 0; draw < BATCH; draw++) {
      const bits = addGradient(decisions, TRACE_BYTES * Math.floor(random() * count), weights, gradient);
      if (step > 0.9 * steps) lateBits += bits;
    }
    const rate = 0.006 * (1 - step / steps) * Math.sqrt(1 - 0.995 ** step);
    for (let p = 0; p < PARAMETERS; p++) {
      const slope = gradient[p] / BATCH + (PRIOR / count) * weights[p];
      mean[p] += 0.1 * (slope - mean[p]);
      square[p] += 0.005 * (slope * slope - square[p]);
      const limit = 127 / unitOf(p);
      weights[p] = Math.min(Math.max(weights[p] - (rate * mean[p]) / (Math.sqrt(square[p]) + 1e-7), -limit), limit);
    }
  }
  return { stored: store(weights), bits: lateBits / (0.1 * steps * BATCH) };
}
