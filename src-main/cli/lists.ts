import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { BraidError } from '../../src-core/errors.ts';

const FIGURES = /^,?(\d*\.)?\d+([a-z]{0,4}(,[\d.]+[a-z]{0,4})*),?$|^,$/i;
/** These take lists too, though their help does not show it by a comma. */
const BUDGETS = ['--bpp', '--target-size', '--bitrate'];
const UNIT = /^([km]i?b?|b|bytes|[km]?bps|[km]?bit\/s)$/i;

/** Refuses `--psnr 30 35`, whose second number would pass for a file. PowerShell makes that of an unquoted `30,35`. */
export function refuseSpacedLists({ options }: Command, args: readonly string[]): void {
  const lists = [...BUDGETS, ...options.filter(({ flags }) => /[<[].*,/.test(flags)).map(({ long }) => long)];
  args.forEach((arg, index) => {
    const [flag, ...attached] = arg.split('=');
    if (!lists.includes(flag)) return;
    const [value = '', ...rest] = [...attached, ...args.slice(index + 1)];
    const isStray = (word: string, form: RegExp): boolean => form.test(word) && !existsSync(word);
    if (isStray(rest[0] ?? '', UNIT)) {
      throw new BraidError('settings', `Write the unit without a space: ${flag} ${value}${rest[0]}`);
    }
    const end = rest.findIndex((word) => !isStray(word, FIGURES));
    // A quoted list may have spaces beside its commas.
    const parts = [...value.trim().split(/(?<=\d)\s+(?=\d)/), ...rest.slice(0, end < 0 ? undefined : end)];
    if (parts.length < 2 || value.startsWith('-')) return;
    const mended = parts.flatMap((part) => part.split(',').filter(Boolean)).join(',');
    const quoting = process.platform === 'win32' ? ' In PowerShell, put the list in quotes.' : '';
    throw new BraidError('settings', `Part a list by commas, without spaces: ${flag} ${mended}${quoting}`);
  });
}
