/**
 * Distances between side reconstructions. They are sums of whole numbers, so the plain metric and the kernels' agree
 * exactly.
 */
import type { SideReconstruction } from './side.ts';

/** In a side reconstruction's fixed point: one level, the range of the 8-bit levels, and the range of all samples. */
const LEVEL = 32;
const CLIPPED = [-128 * LEVEL, 127 * LEVEL] as const;
const UNCLIPPED = [-32768, 32767] as const;

/** Measures mean squares, in 8-bit units. */
export interface Metric {
  /** Between two side reconstructions, once both are clipped. */
  distance(a: SideReconstruction, b: SideReconstruction): number;
  /** Between a side reconstruction and its clipped self. */
  overshoot(side: SideReconstruction): number;
}

/** A metric that measures nothing twice. `sum` is Σ (a − b)², with a clipped to 8 bits and b to `low`..`high`. */
export function metricOf(sum: (a: Int16Array, b: Int16Array, low: number, high: number) => number): Metric {
  const known = new WeakMap<SideReconstruction, WeakMap<SideReconstruction, number>>();
  function between(a: SideReconstruction, b: SideReconstruction): number {
    const row = known.get(a) ?? new WeakMap<SideReconstruction, number>();
    const [low, high] = a === b ? UNCLIPPED : CLIPPED;
    const value =
      row.get(b) ?? known.get(b)?.get(a) ?? sum(a.samples, b.samples, low, high) / a.samples.length / (LEVEL * LEVEL);
    known.set(a, row.set(b, value));
    return value;
  }
  return { distance: (a, b) => (a === b ? 0 : between(a, b)), overshoot: (side) => between(side, side) };
}

export const plainMetric = metricOf((a, b, low, high) => {
  const [darkest, brightest] = CLIPPED;
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const difference = Math.min(Math.max(a[i], darkest), brightest) - Math.min(Math.max(b[i], low), high);
    sum += difference * difference;
  }
  return sum;
});
