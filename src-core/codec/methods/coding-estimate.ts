import type { Transform } from '../../dictionaries/dictionary.ts';
import { dirtyFloats, scoped } from '../../kernels/memory.ts';

/** Roughly how a signal would be coded in some dictionary. */
export interface Estimate {
  /** The quantiser step that meets the error. */
  readonly step: number;
  readonly bits: number;
}

/** A large signal is judged by every seventh coefficient. */
const LARGE = 1 << 18;
/** In steps: smaller coefficients are dropped. */
const DEAD_ZONE = 0.7;
/** The mean squared error of a coefficient that is kept, in steps. */
const ROUNDING_ERROR = 0.1;

/** How many coefficients there are of each size, in eighths of an octave. */
function histogramOf(coefficients: Float32Array): { size: number; count: number }[] {
  const words = new Int32Array(coefficients.buffer, coefficients.byteOffset, coefficients.length);
  const stride = words.length > LARGE ? 7 : 1;
  const counts = new Int32Array(2048);
  for (let i = 0; i < words.length; i += stride) counts[(words[i] >> 20) & 2047] += stride;
  const middles = new Float32Array(counts.map((_, bin) => (bin << 20) | (1 << 19)).buffer);
  return Array.from(counts, (count, bin) => ({ size: middles[bin], count })).filter(({ count }) => count > 0);
}

/** The step and the bits with which this transform leaves a mean squared error of `error`. */
export function estimateCoding(source: Float32Array, { analyse }: Transform, error: number): Estimate {
  const histogram = scoped(() => {
    const coefficients = dirtyFloats(source.length);
    analyse(source, coefficients);
    return histogramOf(coefficients);
  });
  // Drop the smallest coefficients for as long as the error allows.
  let [kept, lost, step] = [histogram.reduce((sum, { count }) => sum + count, 0), 0, Math.sqrt(error)];
  const allowed = error * kept;
  let first = 0;
  for (; first < histogram.length; first++) {
    const { size, count } = histogram[first];
    if (lost + count * size ** 2 + (kept - count) * ROUNDING_ERROR * (size / DEAD_ZONE) ** 2 > allowed) break;
    [kept, lost, step] = [kept - count, lost + count * size ** 2, Math.max(step, size / DEAD_ZONE)];
  }
  // A kept coefficient costs its sign, its place and its size.
  const place = Math.min(Math.log2(source.length / kept), 4) + 1;
  const sizes = histogram
    .slice(first)
    .reduce((sum, { size, count }) => sum + count * Math.log2(Math.max(size / step, 1)), 0);
  return { step, bits: kept * (1 + Math.max(place, 0)) + 1.5 * sizes };
}
