import * as z from 'zod';
import type { EncodeOptions } from '../../../src-core/channel/design/settings.ts';
import type { MethodName } from '../../../src-core/format/description.ts';
import { LIMITS } from '../../../src-core/limits.ts';
import type { JobProgress } from '../runtime/job.ts';
import { sourceRequest } from '../source/request.ts';

export const tradeOffRequest = z.strictObject({
  source: sourceRequest,
  channels: z.int().min(2).max(LIMITS.channels),
  /** For all descriptions together. */
  bpp: z.number().positive(),
});

export type TradeOffRequest = z.input<typeof tradeOffRequest>;

/** One encode at the total rate. */
export interface TradeOffPoint {
  /** `copies` sends one ordinary file, of a channel's share of the rate, on every channel. */
  readonly scheme: MethodName | 'copies';
  /** In dB, from the worst single channel. */
  readonly side: number;
  /** In dB, from all channels. */
  readonly central: number;
  readonly bpp: number;
  /** What makes it again. */
  readonly settings: EncodeOptions;
}

export interface TradeOffResult {
  readonly points: readonly TradeOffPoint[];
  /** Whether they were measured on a sample of the source, which was too large to encode so many times. */
  readonly sampled: boolean;
}

/** It carries all the points so far. */
export interface TradeOffProgress extends JobProgress, TradeOffResult {}
