/** What the simulate and transmit jobs both read. */
import type { BraidFile } from '../../../src-core/channel/packets/file.ts';
import { receiveFiles, type Delivery } from '../../../src-core/channel/read.ts';
import { readReceived } from '../../media/read/descriptions.ts';
import type { JobContext } from '../runtime/job.ts';
import { traceOf, type TraceRequest } from '../source/trace.ts';

export function readInputs(
  request: TraceRequest & { readonly files: readonly string[] },
  context: JobContext,
): { files: BraidFile[]; reception: Delivery; trace: ReturnType<typeof traceOf> } {
  const warn = (message: string): void => context.warn(message);
  const files = readReceived(request.files, warn);
  const reception = receiveFiles(files);
  return { files, reception, trace: traceOf(request, reception.channels, warn) };
}
