import { needsLength, type EncodeOptions } from '../../../src-core/channel/design/settings.ts';
import { looksLikeDescription } from '../../../src-core/format/header.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { extensionOf } from '../../media/extensions.ts';
import { STANDARD_STREAM } from '../../media/file-errors.ts';
import { readDescriptionFiles } from '../../media/read/descriptions.ts';
import { firstFrame, openSource } from '../../media/read/open.ts';
import type { SourceOptions } from '../../media/source.ts';
import { peekStandardInput } from '../../media/standard-streams.ts';
import type { SendOptions } from '../../network/send-options.ts';
import { sendParsed, type ParsedSendable } from '../../network/send.ts';
import type { SendStatus } from '../../network/status.ts';
import type { JobContext, JobProgress } from '../runtime/job.ts';
import { readKey } from '../source/key.ts';
import { countFrames } from '../source/length.ts';
import { traceOf, type TraceRequest, type TraceResult } from '../source/trace.ts';

export interface SendRequest extends SourceOptions, TraceRequest, Pick<SendOptions, 'to' | 'rounds' | 'signal'> {
  /** One image or clip, or the descriptions of one encode. */
  readonly inputs: readonly string[];
  /** A budget's bit rate is the pace of an image. It need have no size. */
  readonly settings: EncodeOptions;
  readonly keyFile?: string;
}

export interface SendProgress extends JobProgress {
  readonly status?: SendStatus;
}

function isDescription(path: string): boolean {
  return path === STANDARD_STREAM ? looksLikeDescription(peekStandardInput(3)) : extensionOf(path) === 'braid';
}

async function sendableOf(request: SendRequest, warn: (message: string) => void): Promise<ParsedSendable> {
  const { inputs, settings } = request;
  if (inputs.every(isDescription)) return readDescriptionFiles(inputs).map(({ description }) => description);
  if (inputs.length > 1) throw new BraidError('settings', 'Give one image or clip, or the descriptions of one encode.');
  const source = await openSource(inputs[0], { ...request, singlePass: !needsLength(settings) }, warn);
  const { width, height, colour, playback } = source.info;
  if (!playback) return firstFrame(source);
  const frames = needsLength(settings) ? await countFrames(source) : undefined;
  return { format: { width, height, colour, playback, frames }, frames: source.frames() };
}

export async function send(request: SendRequest, context: JobContext<SendProgress>): Promise<SendStatus & TraceResult> {
  const { to, rounds, signal, settings } = request;
  const warn = (message: string): void => context.warn(message);
  const key = readKey(request.keyFile);
  const trace = traceOf(request, settings.budget?.channels ?? settings.psnr?.length ?? to.length, warn);
  const source = await sendableOf(request, warn);

  const { bitrate, ...sized } = settings.budget ?? { channels: to.length };
  const isPaced = bitrate !== undefined && !('format' in source);
  const hasSize = sized.bpp !== undefined || sized.bytes !== undefined;
  const budget = isPaced
    ? hasSize || (!Array.isArray(source) && !settings.psnr)
      ? sized
      : undefined
    : settings.budget;
  const link = trace ? { ...settings.link, trace: trace.records } : settings.link;
  const status = await sendParsed(source, {
    to,
    encode: { ...settings, budget, link },
    pace: isPaced ? bitrate : undefined,
    rounds,
    key,
    signal,
    onStatus: (update) => context.progress({ stage: 'sending', status: update }),
    onWarning: warn,
  });
  return { ...status, ...(trace && { trace: trace.summary }) };
}
