/** The post-filter's layers, from their stored form to the one that the kernel reads. */
import { fromBase64 } from '../kernels/base64.ts';
import { shorts } from '../kernels/memory.ts';
import { WHOLE_TRAIT } from './hints.ts';
import { WEIGHTS } from './weights.ts';

/** The channels before the first layer, and after each. */
const CHANNELS = [16, 24, 24, 24, 24, 24, 12];
/** The kernel makes this many outputs at a time. */
const GROUP = 12;
/** A sum has 18 fractional bits, of which it keeps 6; a stored bias has 10, and a trait 3. */
const [BIAS_UNIT, ROUNDING] = [1 << 5, 1 << 11];

let stored: Int16Array | undefined;

/** Lays out the layers, with the biases for these traits, and gives their address. Call it inside `scoped`. */
export function stageNetwork(traits: readonly number[]): number {
  const numbers = (stored ??= new Int16Array(fromBase64(WEIGHTS).buffer));
  const staged = shorts(numbers.length + CHANNELS.reduce((sum, count) => sum + count));
  let [from, to] = [0, 0];
  CHANNELS.slice(1).forEach((outputs, layer) => {
    const taps = 9 * CHANNELS[layer];
    const shares = layer === 0 ? traits : [WHOLE_TRAIT];
    for (let group = 0; group < outputs; group += GROUP, to += GROUP * (2 + taps)) {
      const biases = new Int32Array(staged.buffer, staged.byteOffset + 2 * to, GROUP);
      for (let output = 0; output < GROUP; output++, from += shares.length + taps) {
        biases[output] = shares.reduce((sum, share, row) => sum + BIAS_UNIT * share * numbers[from + row], ROUNDING);
        for (let tap = 0; tap < taps; tap++)
          staged[to + 2 * (GROUP * (1 + (tap >> 1)) + output) + (tap & 1)] = numbers[from + shares.length + tap];
      }
    }
  });
  return staged.byteOffset;
}
