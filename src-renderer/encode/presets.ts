import type { EncodeOptions } from '../../src-core/codec/settings.ts';
import { spreadBounds, type SourceKind } from './draft.ts';

export interface Preset {
  readonly name: string;
  /** What it is for, in a line. */
  readonly purpose: string;
  settings(kind: SourceKind): EncodeOptions;
}

function bounded(psnr: number[]): () => EncodeOptions {
  return () => ({ psnr, method: 'joint' });
}

export const PRESETS: readonly Preset[] = [
  { name: 'Two paths', purpose: 'Fair from either channel, good from both.', settings: bounded([30, 34]) },
  { name: 'Either will do', purpose: 'Losing a channel hardly shows.', settings: bounded([33, 35]) },
  { name: 'Rarely lost', purpose: 'A rough fallback, at little extra cost.', settings: bounded([27, 34]) },
  { name: 'High quality', purpose: 'Hard to tell from the source.', settings: bounded([36, 40]) },
  { name: 'Three paths', purpose: 'Better with each channel that arrives.', settings: bounded([30, 33, 35]) },
  {
    name: 'Eight peers',
    purpose: 'Any few of many senders give a picture.',
    settings: bounded(spreadBounds(26, 34, 8)),
  },
  {
    name: 'Lossy network',
    purpose: 'The best for a fixed size, with one in ten lost.',
    settings: (kind) => ({ budget: { channels: 4, bpp: kind === 'clip' ? 0.2 : 1, loss: [0.1] }, method: 'joint' }),
  },
  {
    name: 'The ℓ1 paper',
    purpose: 'The settings of Table I in Jensen et al., 2011.',
    settings: () => ({ psnr: [27, 33.1], method: 'l1', dictionaries: ['sym8', 'cdf97'], levels: 7 }),
  },
];
