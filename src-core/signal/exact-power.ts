/**
 * Powers from the four basic operations alone. JavaScript leaves the last bits of `**` and `Math.exp` to the engine,
 * and whatever reaches a decoded pixel must be the same everywhere.
 */

/** Enough for |x| ≤ ln(10)/2 in double precision. */
const SERIES_TERMS = 22;

/** `base` to a whole power. */
export function wholePower(base: number, exponent: number): number {
  let product = 1;
  for (let left = Math.abs(exponent); left > 0; left--) product *= base;
  return exponent < 0 ? 1 / product : product;
}

export function powerOfTen(exponent: number): number {
  const whole = Math.round(exponent);
  const x = (exponent - whole) * Math.LN10;
  let series = 1;
  for (let term = SERIES_TERMS; term > 0; term--) series = 1 + (series * x) / term;
  return wholePower(10, whole) * series;
}
