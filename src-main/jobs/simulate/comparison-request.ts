/** The requests by which the window compares descriptions with their source, and with other codecs. */
import * as z from 'zod';
import { RIVAL_SCHEMES } from '../../../src-core/channel/simulation/rival.ts';
import type { Timetable } from '../../../src-core/channel/simulation/timetable.ts';
import type { SubsetFrequency } from '../../../src-core/channel/simulation/results.ts';
import { sourceRequest } from '../source/request.ts';
import { transmitRequest, type TransmitResult } from './request.ts';

/** `output` takes what the rival decodes to when nothing is lost. */
export const rivalRequest = transmitRequest.extend({
  source: sourceRequest,
  codec: z.enum(['jpeg', 'webp', 'avif', 'h264']),
  scheme: z.enum(RIVAL_SCHEMES),
});

export const matchRequest = z.strictObject({ files: transmitRequest.shape.files, source: sourceRequest });

export type RivalRequest = z.input<typeof rivalRequest>;
export type MatchRequest = z.input<typeof matchRequest>;

export interface RivalResult extends Pick<TransmitResult, 'extent'>, Pick<Timetable, 'lanes'> {
  /** Of the one file, without its copies or its parity. */
  readonly bytes: number;
  /** Its share of the total size. */
  readonly codeRate: number;
  /** In dB, of the mean squared error over many transmissions on the link. */
  readonly expectedPsnr: number;
}

export interface MatchResult {
  /** The frame of the source at which the descriptions begin. */
  readonly start: number;
  /** None where a description is damaged. */
  readonly subsets: readonly SubsetFrequency[];
}
