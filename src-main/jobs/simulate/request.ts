import * as z from 'zod';
import type { Simulation } from '../../../src-core/channel/simulation/results.ts';
import { channelSchema, simulationSchema } from '../../../src-core/channel/models/settings.ts';
import type { Transmission } from '../../../src-core/channel/simulation/transmit.ts';
import type { Geometry } from '../../../src-core/signal/geometry.ts';
import type { Playback } from '../../../src-core/signal/picture.ts';
import type { SourceInfo } from '../../media/source.ts';
import { sourceRequest } from '../source/request.ts';
import { traceFields, type TraceResult } from '../source/trace.ts';

const sendingFields = {
  /** Whole descriptions of one encode, in any order. */
  files: z.array(z.string().min(1)).min(1),
  ...traceFields,
};

/** Many trials. */
export const simulateRequest = z.strictObject({
  ...sendingFields,
  /** What was encoded. Whether in grey, and which frames, is worked out where it is not given. */
  source: sourceRequest,
  settings: simulationSchema.omit({ trace: true }),
});

/** One trial, to be looked at: the first of those that `simulateRequest` runs with the same settings. */
export const transmitRequest = z.strictObject({
  ...sendingFields,
  source: sourceRequest.optional(),
  settings: channelSchema.omit({ trace: true }),
  /** Where to put the pictures that the receiver sees. */
  output: z.string().min(1),
});

export type SimulateRequest = z.input<typeof simulateRequest>;
export type TransmitRequest = z.input<typeof transmitRequest>;

export interface SimulateResult extends Simulation, TraceResult {
  /** As it was compared: `frames` counts only those that were encoded. */
  readonly source: SourceInfo;
}

export interface TransmitResult extends Omit<Transmission, 'delivered'>, TraceResult {
  /** Of the pictures that were written. */
  readonly extent: Geometry & { readonly playback?: Playback };
  /** In dB, for each frame, where the source was given. */
  readonly framePsnr?: readonly number[];
}
