/** What the window calls the encoder's options. */
import { methodOf, type EncodeOptions } from '../../src-core/codec/settings.ts';
import type { MethodName } from '../../src-core/format/description.ts';
import type { SOLVERS } from '../../src-core/solvers/options.ts';
import { parseDictionaryName, type DictionaryFamily } from '../../src-core/dictionaries/names.ts';
import { formatShare } from '../text/numbers.ts';

export const METHOD_NAMES: Record<MethodName, string> = { joint: 'Joint', l1: 'Sparse' };

/** Each method's merit, in a word or two. */
export const METHOD_MERITS: Record<MethodName, string> = { joint: 'smaller', l1: 'classic' };

export const SOLVER_NAMES: Record<(typeof SOLVERS)[number], string> = {
  multipliers: 'Multipliers',
  dual: 'Smoothed dual',
  gp: 'GP',
  gpbb: 'GPBB',
  nesterov: 'Nesterov',
  upn: 'UPN',
  upn0: 'UPN0',
};

const DICTIONARY_NAMES: Record<DictionaryFamily, string> = {
  cdf97: 'CDF 9/7',
  haar: 'Haar',
  db2: 'Daubechies 2',
  db4: 'Daubechies 4',
  db8: 'Daubechies 8',
  sym4: 'Symlet 4',
  sym6: 'Symlet 6',
  sym8: 'Symlet 8',
  sym16: 'Symlet 16',
  coif2: 'Coiflet 2',
  dct: 'Cosine (DCT)',
  dst: 'Sine (DST)',
};

/** `CDF 9/7 +3,2` for the settings' `cdf97@3:2`. */
export function dictionaryName(setting: string): string {
  const parsed = parseDictionaryName(setting);
  if (!parsed) return setting;
  return DICTIONARY_NAMES[parsed.family] + (parsed.shift.some(Boolean) ? ` +${parsed.shift.join(',')}` : '');
}

/** `Joint`, or `Sparse, UPN`. */
export function methodName(settings: EncodeOptions): string {
  const { solver, schedule } = settings;
  return [METHOD_NAMES[methodOf(settings)], solver && SOLVER_NAMES[solver], schedule].filter(Boolean).join(', ');
}

/** `30 / 34 dB`, or `1 bpp at 10% loss`. */
export function goalName({ psnr = [], bounds, budget }: EncodeOptions): string {
  if (budget) return `${budget.bpp} bpp at ${[...new Set(budget.loss)].map(formatShare).join(' / ')} loss`;
  const listed = psnr.length > 4 ? `${psnr[0]} … ${psnr.at(-1)}` : psnr.join(' / ');
  return `${listed} dB${bounds ? ', with subset bounds' : ''}`;
}
