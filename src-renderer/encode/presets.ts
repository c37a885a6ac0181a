import { USUAL_CONFIDENCE, type EncodeOptions } from '../../src-core/channel/design/settings.ts';
import { tidy } from '../text/numbers.ts';
import { amountsOf, spreadBounds, type Draft, type SourceKind } from './draft.ts';
import { USUAL_LINK } from './link.ts';

export interface Preset {
  readonly name: string;
  /** What it is for, in a line. */
  readonly purpose: string;
  settings(kind: SourceKind): EncodeOptions;
}

/** In dB. A clip's PSNR counts its smooth chroma planes, so it takes a higher one to look as good as an image. */
const HEADROOM = { image: 0, clip: 3 };
const USUAL_BOUNDS = [30, 34];
const USUAL_SIZES = { image: { bytes: 50_000 }, clip: { bitrate: 400_000 } };

function raised(psnr: readonly number[], kind: SourceKind): number[] {
  return psnr.map((bound) => tidy(bound + HEADROOM[kind]));
}

function bounded(psnr: readonly number[]): Preset['settings'] {
  return (kind) => ({ psnr: raised(psnr, kind), method: 'joint' });
}

/** What a new user starts with: the first preset. */
export function firstDraft(kind: SourceKind): Draft {
  return {
    ...{ goal: 'bounds', psnr: raised(USUAL_BOUNDS, kind), bounds: {}, method: 'joint' },
    ...{ protect: false, confidence: USUAL_CONFIDENCE, link: USUAL_LINK },
    ...amountsOf({ channels: USUAL_BOUNDS.length, ...USUAL_SIZES[kind] }),
  };
}

function forLink(channels: number, sizes: typeof USUAL_SIZES, link: EncodeOptions['link']): Preset['settings'] {
  return (kind) => ({ budget: { channels, ...sizes[kind] }, link, method: 'joint' });
}

export const PRESETS: readonly Preset[] = [
  { name: 'Two paths', purpose: 'Fair from either channel, good from both.', settings: bounded(USUAL_BOUNDS) },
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
    purpose: 'Four paths that each lose one packet in ten.',
    settings: forLink(4, USUAL_SIZES, { model: 'packet', loss: [0.1] }),
  },
  {
    name: 'Two mobile modems',
    purpose: 'Each loses 5% in bursts, and is sometimes out.',
    settings: forLink(
      2,
      { image: { bytes: 100_000 }, clip: { bitrate: 800_000 } },
      { model: 'burst', loss: [0.05], down: [0.05] },
    ),
  },
  {
    name: 'Satellite',
    purpose: 'One thin link that loses 3% in long fades.',
    settings: forLink(
      1,
      { image: { bytes: 40_000 }, clip: { bitrate: 150_000 } },
      { model: 'burst', loss: [0.03], burstLength: 8, packetSize: 500 },
    ),
  },
  {
    name: 'LoRa',
    purpose: 'Packets of 200 bytes, of which about 20% are lost.',
    settings: forLink(
      1,
      { image: { bytes: 8000 }, clip: { bitrate: 20_000 } },
      { model: 'variable', loss: [0.2], packetSize: 200 },
    ),
  },
  {
    name: 'As published',
    purpose: 'The settings of Table I in Jensen et al., 2011.',
    settings: () => ({ psnr: [27, 33.1], method: 'l1', dictionaries: ['sym8', 'cdf97'], levels: 7 }),
  },
];
