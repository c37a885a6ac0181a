/** What a simulation reports. It loads no kernel. */
import type { QualityStatistics } from './statistics.ts';

export interface ChannelStatistics {
  /** Counting from 1. */
  readonly channel: number;
  /** What it sends in one trial. The bytes include the packets' own headers. */
  readonly packets: number;
  readonly bytes: number;
  /** The share of its packets that the model was to lose, and the share that was lost, outages included. */
  readonly loss: number;
  readonly measuredLoss: number;
  /** The mean length of its runs of lost packets; 0 if it lost none. */
  readonly meanBurst: number;
}

export interface SubsetFrequency {
  /** The channels, counting from 1; empty for none. */
  readonly received: readonly number[];
  /** The share of all trials' segments for which just these descriptions came whole. Under protection across paths, where no channel has a description to itself: for which just these channels brought anything. */
  readonly share: number;
  /** For the erasure model without outages: the subset's probability, and the PSNR that it gives, in dB. */
  readonly chance?: number;
  readonly psnr?: number;
}

/** The ways to spend one total size: these descriptions; or one stream, copied on each channel, split among them, or spread over them under an erasure code of one rate. */
export const SCHEME_NAMES = {
  braid: 'Braid',
  copies: 'Copies',
  split: 'Split stream',
  equal: 'Equal protection',
} as const;

export type Scheme = keyof typeof SCHEME_NAMES;

export interface Sweep {
  /** Each scheme's bytes on all channels together: on the wire where there is parity on either side, else in its files. */
  readonly bytes: Readonly<Record<Scheme, number>>;
  /** At each loss rate, the PSNR of each scheme's mean squared error, in dB. Exact for the erasure model. */
  readonly points: readonly Readonly<Record<Scheme | 'loss', number>>[];
}

export interface Simulation extends QualityStatistics {
  readonly trials: number;
  /** For the erasure model: the exact expectation, which the mean over the trials approaches. */
  readonly expected?: { readonly meanSquaredError: number; readonly psnr: number };
  /** For protected descriptions: how, and the share of all trials' segments that were repaired in full. */
  readonly protection?: { readonly acrossPaths: boolean; readonly wholeShare: number };
  /** Those that carry a description. */
  readonly channels: readonly ChannelStatistics[];
  /** Every subset of them, from none to all. */
  readonly subsets: readonly SubsetFrequency[];
  /** Where one was asked for. */
  readonly sweep?: Sweep;
}

export interface SimulationProgress {
  /** A sweep has to encode the streams that it compares with. */
  readonly stage: 'simulating' | 'encoding';
  /** The share of the whole work that is done, from 0 to 1. */
  readonly fraction: number;
}
