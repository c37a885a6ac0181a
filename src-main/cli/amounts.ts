/** Sizes and bit rates as people write them. */
import { InvalidArgumentError } from 'commander';
import { words } from './options.ts';

const PREFIXES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, ki: 2 ** 10, mi: 2 ** 20, gi: 2 ** 30 };
const AMOUNT = /^(\d+\.?\d*|\.\d+)\s*([kmg]i?)?(.*)$/i;

function amountsOf(text: string, unit: RegExp, example: string): number[] {
  const parts = words(text).map((word) => {
    const [, digits, prefix = '', rest = ''] = AMOUNT.exec(word) ?? [];
    if (!digits || !unit.test(rest)) throw new InvalidArgumentError(`Write it like ${example}.`);
    return { value: Math.round(Number(digits) * PREFIXES[prefix.toLowerCase()]), isBare: prefix + rest === '', digits };
  });
  // 1,5MB and 48,000 would otherwise pass for the shares of two channels.
  const isMixed = parts.some(({ isBare }) => isBare) && parts.some(({ isBare }) => !isBare);
  if (
    isMixed ||
    (/^\d{1,3}(,\d{3})+$/.test(text) && parts.some(({ digits }) => digits.length < 3 || digits.startsWith('0')))
  ) {
    throw new InvalidArgumentError(
      "A comma parts the channels' shares, each with its unit. Write decimals with a point, and thousands without a comma.",
    );
  }
  return parts.map(({ value }) => value);
}

/** In bytes. kB is 1000 bytes and KiB 1024. */
export function sizes(text: string): number[] {
  return amountsOf(text, /^(b|bytes?)?$/i, '48kB, 1.5MB or 48000');
}

/** In bits per second. kB/s is refused, since it would be bytes. */
export function bitrates(text: string): number[] {
  return amountsOf(text, /^(b|bps|b\/s|bits?|bits?\/s)?$/, '400k, 2.5M or 400kbit/s');
}
