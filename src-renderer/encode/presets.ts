import type { EncodeOptions } from '../../src-core/codec/settings.ts';
import { tidy } from '../text/numbers.ts';
import { spreadBounds, type Draft, type SourceKind } from './draft.ts';

export interface Preset {
  readonly name: string;
  /** What it is for, in a line. */
  readonly purpose: string;
  settings(kind: SourceKind): EncodeOptions;
}

/** In dB. A clip's PSNR counts its smooth chroma planes, so it takes a higher one to look as good as an image. */
const HEADROOM = { image: 0, clip: 3 };
const USUAL = { psnr: [30, 34], bpp: { image: 1, clip: 0.2 }, loss: [0.1] };

function raised(psnr: readonly number[], kind: SourceKind): number[] {
  return psnr.map((bound) => tidy(bound + HEADROOM[kind]));
}

function bounded(psnr: readonly number[]): Preset['settings'] {
  return (kind) => ({ psnr: raised(psnr, kind), method: 'joint' });
}

/** What a new user starts with: the first preset. */
export function firstDraft(kind: SourceKind): Draft {
  const { psnr, bpp, loss } = USUAL;
  return { goal: 'bounds', psnr: raised(psnr, kind), bounds: {}, bpp: bpp[kind], loss, method: 'joint' };
}

export const PRESETS: readonly Preset[] = [
  { name: 'Two paths', purpose: 'Fair from either channel, good from both.', settings: bounded(USUAL.psnr) },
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
    settings: (kind) => ({ budget: { channels: 4, bpp: USUAL.bpp[kind], loss: USUAL.loss }, method: 'joint' }),
  },
  {
    name: 'As published',
    purpose: 'The settings of Table I in Jensen et al., 2011.',
    settings: () => ({ psnr: [27, 33.1], method: 'l1', dictionaries: ['sym8', 'cdf97'], levels: 7 }),
  },
];
