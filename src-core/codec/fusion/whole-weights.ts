/** Whole-number weights sum to this. Fusing is then integer arithmetic, the same on every machine. */
const WEIGHT_UNIT = 1 << 14;

/** Weights that sum to 1, as whole numbers. The first of the largest takes what rounding leaves over. */
export function wholeWeights(weights: readonly number[]): number[] {
  const whole = weights.map((weight) => Math.round(weight * WEIGHT_UNIT));
  whole[whole.indexOf(Math.max(...whole))] += WEIGHT_UNIT - whole.reduce((sum, weight) => sum + weight);
  return whole;
}
