/** How rounding to 8 bits changes a mean squared error, were the error Gaussian. */

/** Rounding adds 1/12 to a large error, and removes a small one. */
function afterRounding(variance: number): number {
  const deviation = Math.sqrt(variance);
  let sum = 0;
  // E[round(x)²] = Σ (2k − 1)·P(|x| > k − ½), with a logistic curve for the Gaussian's tail.
  for (let k = 1; k <= 8; k++) {
    const x = (k - 0.5) / deviation;
    sum += (2 * (2 * k - 1)) / (1 + Math.exp(x * (1.5976 + 0.07056 * x * x)));
  }
  return sum;
}

const LARGE = 0.5;
const LARGE_ROUNDED = afterRounding(LARGE);

/** The mean squared error that rounding turns into this one. It rises steadily, and is never zero. */
export function beforeRounding(meanSquaredError: number): number {
  if (meanSquaredError >= LARGE_ROUNDED) return meanSquaredError - (LARGE_ROUNDED - LARGE);
  let [low, high] = [0.01, LARGE];
  for (let halving = 0; halving < 24; halving++) {
    const middle = (low + high) / 2;
    if (afterRounding(middle) > meanSquaredError) high = middle;
    else low = middle;
  }
  return low;
}
