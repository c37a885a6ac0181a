/** What the window calls the encoder's options. */
import type { EncodeOptions } from '../../src-core/channel/design/settings.ts';
import { LOSS_MODELS } from '../../src-core/channel/models/table.ts';
import { methodOf } from '../../src-core/codec/settings.ts';
import type { MethodName } from '../../src-core/format/description.ts';
import type { SOLVERS } from '../../src-core/solvers/options.ts';
import { parseCodecDictionaryName, type CodecFamily } from '../../src-core/dictionaries/names.ts';
import { formatShare } from '../text/numbers.ts';
import { amountsOf } from './draft.ts';
import { amountName } from './units.ts';

export const METHOD_NAMES: Record<MethodName, string> = { joint: 'Joint', l1: 'Sparse' };

/** Each method's merit, in a word or two. */
export const METHOD_MERITS: Record<MethodName, string> = { joint: 'quicker', l1: 'classic' };

export const SOLVER_NAMES: Record<(typeof SOLVERS)[number], string> = {
  multipliers: 'Multipliers',
  dual: 'Smoothed dual',
  gp: 'GP',
  gpbb: 'GPBB',
  nesterov: 'Nesterov',
  upn: 'UPN',
  upn0: 'UPN0',
};

const DICTIONARY_NAMES: Record<CodecFamily, string> = {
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
  blocks: 'DCT blocks',
  auto: 'Best fit',
};

/** `CDF 9/7 +3,2` for the settings' `cdf97@3:2`. */
export function dictionaryName(setting: string): string {
  const parsed = parseCodecDictionaryName(setting);
  if (!parsed) return setting;
  return DICTIONARY_NAMES[parsed.family] + (parsed.shift.some(Boolean) ? ` +${parsed.shift.join(',')}` : '');
}

/** `Joint`, or `Sparse, UPN`. */
export function methodName(settings: EncodeOptions): string {
  const { solver, schedule } = settings;
  return [METHOD_NAMES[methodOf(settings)], solver && SOLVER_NAMES[solver], schedule].filter(Boolean).join(', ');
}

/** `bursts 5%, down 10%`; nothing where the settings have no link. */
export function linkName({ budget, link = budget && { loss: budget.loss } }: EncodeOptions): string | undefined {
  if (!link) return undefined;
  const { model = 'erasure', loss = [], down } = link;
  const listed = (shares: readonly number[]): string =>
    (new Set(shares).size > 1 ? shares : shares.slice(0, 1)).map(formatShare).join(' / ');
  const losses = `${LOSS_MODELS[model].title.toLowerCase()} ${listed(loss)}`.trim();
  return down ? `${losses}, down ${listed(down)}` : losses;
}

/** `30 / 34 dB`, or `48 kB for packet loss 5%`. */
export function goalName(settings: EncodeOptions): string {
  const { psnr = [], bounds, budget } = settings;
  const listed = psnr.length > 4 ? `${psnr[0]} … ${psnr.at(-1)}` : psnr.join(' / ');
  const size = budget && amountsOf(budget);
  const goal = size ? amountName(size.amounts, size.unit) : `${listed} dB${bounds ? ', with subset bounds' : ''}`;
  return [goal, linkName(settings)].filter(Boolean).join(' for ');
}

export function protectionName({ acrossPaths }: { readonly acrossPaths: boolean }): string {
  return acrossPaths ? 'One stream, across all channels' : 'A description on each channel';
}
