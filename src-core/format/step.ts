/** A quantiser step is stored in 16 bits: a 5-bit exponent and an 11-bit mantissa, for 2⁻⁶ to nearly 2²⁶. */
const MANTISSAS = 2048;
const FINEST_STEP = 1 / 64;

export function stepOfCode(code: number): number {
  return FINEST_STEP * (1 + (code % MANTISSAS) / MANTISSAS) * ((1 << (code >> 11)) >>> 0);
}

export function codeOfStep(step: number): number {
  const exponent = Math.floor(Math.log2(step / FINEST_STEP));
  const mantissa = Math.round((step / FINEST_STEP / 2 ** exponent - 1) * MANTISSAS);
  return Math.min(Math.max(exponent * MANTISSAS + mantissa, 0), 0xffff);
}

/** The nearest step that a description can store. */
export function storableStep(step: number): number {
  return stepOfCode(codeOfStep(step));
}
