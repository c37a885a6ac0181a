/**
 * A rate–distortion model: how a tile's error and bits would follow the quantiser step, from a histogram of its
 * coefficients. Tiles share a bound or a budget best at one common step, and this finds each one's share at that step
 * without encoding any.
 */
import { createDictionary } from '../../dictionaries/create.ts';
import type { Tile } from '../../format/tiles.ts';
import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { toSignal } from '../../signal/convert.ts';
import type { Picture } from '../../signal/picture.ts';
import { cropTile } from '../decode/stitching.ts';
import type { Plan } from './plan.ts';

/** A bin is the exponent and the first two mantissa bits of a float. */
const BINS = 1024;
const MOST_SAMPLES = 1 << 20;

export interface RateDistortionModel {
  /** Squared error, and bits, at a step. */
  error(step: number): number;
  bits(step: number): number;
}

/** At `fast`, each of this many frames of a group stands for those around it. */
const SAMPLED_FRAMES = 4;

export function modelRateDistortion(
  { common, settings }: Plan,
  group: readonly Picture[],
  tile: Tile,
): RateDistortionModel {
  const { levels } = common;
  const count = settings.effort === 'fast' ? Math.min(SAMPLED_FRAMES, group.length) : group.length;
  const repeats = group.length / count;
  const frames = Array.from({ length: count }, (_, index) =>
    cropTile(group[Math.floor((index + 0.5) * repeats)], tile),
  );
  const counts = new Float64Array(BINS);
  scoped(() => {
    const { width, height, colour } = frames[0];
    const signal = toSignal(frames);
    const coefficients = dirtyFloats(signal.length);
    const geometry = { width, height, colour, frames: frames.length };
    createDictionary({ family: 'cdf97', shift: [0, 0] }, geometry, levels).analyse(signal, coefficients);
    const bits = new Uint32Array(coefficients.buffer, coefficients.byteOffset, coefficients.length);
    const stride = Math.ceil(bits.length / MOST_SAMPLES) | 1;
    for (let i = 0; i < bits.length; i += stride) counts[(bits[i] >>> 21) % BINS] += stride;
  });
  const bins = [...counts].flatMap((count, bin) =>
    count > 0 ? [{ count, square: repeats * 2 ** ((bin + 0.5) / 2 - 254) }] : [],
  );
  const total = (each: (square: number) => number): number =>
    bins.reduce((sum, { count, square }) => sum + count * each(square), 0);
  return {
    error: (step) => total((square) => (square < 0.45 * step ** 2 ? square + step ** 2 / 1000 : step ** 2 / 9)),
    bits: (step) =>
      total((square) =>
        square < 0.45 * step ** 2 ? square / step ** 2 / 100 + 1e-5 : 5.5 + Math.log2(square / step ** 2) / 2,
      ),
  };
}

/** The common step at which the tiles' errors, or bits, add up to `total`. */
export function stepFor(
  models: readonly RateDistortionModel[],
  measure: keyof RateDistortionModel,
  total: number,
): number {
  let [fine, coarse] = [0.1, 1e5];
  for (let turn = 0; turn < 16; turn++) {
    const step = Math.sqrt(fine * coarse);
    const isOver = models.reduce((sum, model) => sum + model[measure](step), 0) > total;
    if (isOver === (measure === 'error')) coarse = step;
    else fine = step;
  }
  return fine;
}
