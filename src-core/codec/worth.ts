import { fusionWeights, subsetOf } from '../signal/subsets.ts';
import type { Layer } from './layer.ts';
import { wholeWeights } from './weights.ts';

/** How much each of a segment's layers counts, as whole numbers. Complete layers alone get the encoder's ρ. */
export function layerWeights(layers: readonly Layer[], sideBounds: readonly number[]): number[] {
  const complete = layers.filter((layer) => layer.complete).map((layer) => layer.channel);
  if (complete.length > 0) {
    const byChannel = wholeWeights(fusionWeights(subsetOf(complete), sideBounds));
    return layers.map((layer) => byChannel[layer.channel - 1]);
  }
  const best = layers.reduce((a, b) => (b.distortion < a.distortion ? b : a));
  return wholeWeights(layers.map((layer) => Number(layer === best)));
}
