import type { Ratio } from '../../src-core/signal/picture.ts';

/** The largest term that players and containers take. */
const LARGEST_TERM = 2 ** 31 - 1;

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

/** Reads `30000/1001`, `4:3` or `12.5`, in lowest terms. Gives nothing for zero, or for text that is no ratio. */
export function parseRatio(text = ''): Ratio | undefined {
  const [, whole, decimals = '', below = '1'] = /^(\d{1,10})(?:\.(\d{1,5}))?(?:[:/](\d{1,10}))?$/.exec(text) ?? [];
  const terms = [Number(whole + decimals), Number(below) * 10 ** decimals.length];
  if (!terms.every((term) => term > 0)) return undefined;
  const [numerator, denominator] = terms.map((term) => term / commonDivisor(terms[0], terms[1]));
  return Math.max(numerator, denominator) <= LARGEST_TERM ? [numerator, denominator] : undefined;
}

export function valueOf([numerator, denominator]: Ratio): number {
  return numerator / denominator;
}

/** To two decimals at most, such as `29.97`. */
export function formatRate(rate: Ratio): string {
  return String(Number(valueOf(rate).toFixed(2)));
}
