/** Numbers as people type them and as the window shows them. */

export interface NumberRule {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

export type Reading = { readonly value: number } | { readonly problem: string };

/** Reads `31.5` and `31,5` alike. Refuses `1,200`, which is 1.2 to some people and 1200 to others. */
export function readNumber(typed: string, { min, max, whole }: NumberRule): Reading {
  const text = typed.trim().replace('−', '-');
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text))
    return { problem: `Type a number from ${min} to ${max}.` };
  const value = Number(text.replace(',', '.'));
  const separator = whole ? /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/ : /^[+-]?[1-9]\d{0,2},\d{3}$/;
  if (separator.test(text)) return { problem: `Is that ${value} or ${text.replace(/[.,]/, '')}? Type one of those.` };
  if (whole && !Number.isInteger(value)) return { problem: 'Type a whole number.' };
  if (value < min || value > max) return { problem: `Type a number from ${min} to ${max}.` };
  return { value };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** Drops the noise that sums and products of decimal fractions leave. */
export function tidy(value: number, digits = 12): number {
  return Number(value.toPrecision(digits));
}

/** In decimal units, to three figures: `12.4 kB`. */
export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const power = Math.min(3, Math.floor(Math.log10(tidy(bytes, 3)) / 3));
  return `${(bytes / 1000 ** power).toPrecision(3)} ${['kB', 'MB', 'GB'][power - 1]}`;
}

export function formatDecibels(psnr: number): string {
  return Number.isFinite(psnr) ? `${psnr.toFixed(2)} dB` : 'Exact';
}

export function formatBpp(bpp: number): string {
  return `${bpp >= 100 ? bpp.toFixed(0) : bpp.toPrecision(3)} bpp`;
}

/** A share from 0 to 1, as a percentage. */
export function formatShare(share: number): string {
  return `${tidy(share * 100, share < 0.1 ? 2 : 3)}%`;
}

/** `1 channel`, `3 channels`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
