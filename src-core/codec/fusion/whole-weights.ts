import { FILTER_UNIT, type Filtering } from '../../format/payload.ts';

/** Whole-number weights sum to this. Fusing is then integer arithmetic, the same on every machine. */
const WEIGHT_UNIT = 1 << 14;

/** Weights that sum to 1, as whole numbers. The first of the largest takes what rounding leaves over. */
export function wholeWeights(weights: readonly number[]): number[] {
  const whole = weights.map((weight) => Math.round(weight * WEIGHT_UNIT));
  whole[whole.indexOf(Math.max(...whole))] += WEIGHT_UNIT - whole.reduce((sum, weight) => sum + weight);
  return whole;
}

/** How much of a description's weight goes to its filtered form, when `count` whole ones are fused. */
export function filteredShare(shares: Filtering['shares'], count: number): number {
  return count === 1 ? 1 : (shares[count - 2] ?? 0) / FILTER_UNIT;
}
