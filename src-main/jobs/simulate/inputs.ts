/** What the simulate and transmit jobs both read. */
import { readTrace } from '../../../src-core/channel/trace/read.ts';
import { receive, type Reception } from '../../../src-core/codec/decode/reception.ts';
import { readDescriptionFile } from '../../media/read/descriptions.ts';
import { naming } from '../../media/file-errors.ts';
import { readInput } from '../../media/input.ts';
import type { SimulateRequest } from './request.ts';

export function readInputs({
  files,
  trace: path,
  traceOnes: ones,
}: Pick<SimulateRequest, 'files' | 'trace' | 'traceOnes'>): { reception: Reception; trace?: boolean[][] } {
  const reception = receive(files.map((file) => readDescriptionFile(file).description));
  if (path === undefined) return { reception };
  const text = readInput(path);
  return { reception, trace: naming(path, () => readTrace(text, { channels: reception.header.channels, ones })) };
}
