/** The recorded trace that a request names, for jobs that take a link. */
import * as z from 'zod';
import { oneOf, parseWith } from '../../../src-core/options.ts';
import { readTraceFile } from '../../media/read/trace.ts';
import type { Warn } from '../../media/source.ts';

export const traceFields = {
  /** The file of a recorded trace, for the trace model. */
  trace: z.string().min(1).optional(),
  /** What a 1 in it stands for, where it does not say. */
  traceOnes: oneOf('meaning of 1', ['lost', 'received']).optional(),
  /** The column that tells of losses, where several could. */
  traceColumn: z.string().min(1).optional(),
};

export type TraceRequest = z.input<z.ZodObject<typeof traceFields>>;

export function parseTraceRequest(request: unknown): TraceRequest {
  return parseWith(z.object(traceFields), request);
}

export interface TraceResult {
  /** Where there is a trace: what was read of it, in a sentence. */
  readonly trace?: string;
}

export function traceOf(
  { trace, traceOnes: ones, traceColumn: column }: TraceRequest,
  channels: number,
  warn: Warn,
): ReturnType<typeof readTraceFile> | undefined {
  return trace === undefined ? undefined : readTraceFile(trace, { channels, ones, column }, warn);
}
