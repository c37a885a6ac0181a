/** Distances between layers. They are sums of whole numbers, so the plain ruler and the kernels' agree exactly. */
import type { Layer } from './side.ts';

/** In a layer's fixed point: one level, the range of the 8-bit levels, and the range of all samples. */
const LEVEL = 32;
const CLIPPED = [-128 * LEVEL, 127 * LEVEL] as const;
const UNCLIPPED = [-32768, 32767] as const;

/** Measures mean squares, in 8-bit units. */
export interface Ruler {
  /** Between two layers, once both are clipped. */
  distance(a: Layer, b: Layer): number;
  /** Between a layer and its clipped self. */
  overshoot(layer: Layer): number;
}

/** A ruler that measures nothing twice. `sum` is Σ (a − b)², with a clipped to 8 bits and b to `low`..`high`. */
export function rulerOf(sum: (a: Int16Array, b: Int16Array, low: number, high: number) => number): Ruler {
  const known = new WeakMap<Layer, WeakMap<Layer, number>>();
  function between(a: Layer, b: Layer): number {
    const row = known.get(a) ?? new WeakMap<Layer, number>();
    const [low, high] = a === b ? UNCLIPPED : CLIPPED;
    const value =
      row.get(b) ?? known.get(b)?.get(a) ?? sum(a.samples, b.samples, low, high) / a.samples.length / LEVEL ** 2;
    known.set(a, row.set(b, value));
    return value;
  }
  return { distance: (a, b) => (a === b ? 0 : between(a, b)), overshoot: (layer) => between(layer, layer) };
}

export const plainRuler = rulerOf((a, b, low, high) => {
  const [darkest, brightest] = CLIPPED;
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const difference = Math.min(Math.max(a[i], darkest), brightest) - Math.min(Math.max(b[i], low), high);
    sum += difference * difference;
  }
  return sum;
});
