import { overFloats } from '../../kernels/parallel.ts';
import { split } from '../entrywise.ts';
import type { Variation } from './variation.ts';

/**
 * Sets the weights under which weighted TV touches TVp at an image: (|d| + ε)^(p − 1) for each of its differences d.
 * In colour, |d| is the length over all planes.
 */
export function reweigh(
  variation: Variation,
  differences: Float32Array,
  weights: Float32Array,
  { p, epsilon }: { readonly p: number; readonly epsilon: number },
): void {
  const { axes, planes, pixels } = variation;
  const [from, to] = [split(differences, axes), split(weights, axes)];
  for (let axis = 0; axis < axes; axis++) {
    const [source, target] = [from[axis].byteOffset, to[axis].byteOffset];
    overFloats(pixels, (at, count) => [
      'bregmanWeights',
      source + at,
      target + at,
      count,
      planes,
      4 * pixels,
      epsilon,
      p - 1,
    ]);
  }
}
