import { writeFile } from 'node:fs/promises';
import { framesOf } from '../../../src-core/channel/score/source.ts';
import { receptionOf, transmit as send } from '../../../src-core/channel/simulation/transmit.ts';
import { decodeFrames } from '../../../src-core/codec/decode/decoder.ts';
import type { Header } from '../../../src-core/format/description.ts';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { openSource } from '../../media/read/open.ts';
import { streamFiles } from '../../media/write/output.ts';
import { encodePnm } from '../../media/formats/pnm.ts';
import { formatY4mHeader, FRAME_MARKER } from '../../media/formats/y4m.ts';
import { RGB_CLIP_COLOURS, toYcbcr } from '../../media/ycbcr.ts';
import type { JobContext } from '../runtime/job.ts';
import { readInputs } from './inputs.ts';
import type { TransmitRequest, TransmitResult } from './request.ts';

/** Y4M holds no RGB. */
export function extentOf({ width, height, colour, frames, playback }: Header): TransmitResult['extent'] {
  return playback && colour === 'rgb'
    ? { width, height, frames, colour: 'ycbcr420', playback: { ...playback, ...RGB_CLIP_COLOURS } }
    : { width, height, frames, colour, playback };
}

/** Sends the descriptions once, and writes what the receiver sees: an image as PNM, a clip as Y4M, not turned upright. */
export async function transmit(request: TransmitRequest, context: JobContext): Promise<TransmitResult> {
  context.progress({ stage: 'sending' });
  const { files, reception, trace } = readInputs(request, context);
  const sent = send(files, { ...request.settings, trace: trace?.records });
  const extent = extentOf(reception.header);
  const { playback } = extent;
  // The source's warnings were given when it was opened.
  const source = request.source && (await openSource(request.source.input, request.source, () => undefined));
  const originals = source && framesOf(() => source.frames(), reception.header);
  const errors: number[] = [];

  async function* contents(): AsyncGenerator<Uint8Array> {
    if (playback) yield formatY4mHeader({ ...extent, playback });
    let done = 0;
    for (const frame of decodeFrames(receptionOf(sent, reception.descriptions))) {
      const original = await originals?.next();
      if (original?.done === false)
        errors.push(squaredError(frame.samples, original.value.samples) / frame.samples.length);
      yield* playback ? [FRAME_MARKER, (frame.colour === 'rgb' ? toYcbcr(frame) : frame).samples] : encodePnm(frame);
      context.progress({ stage: 'decoding', fraction: ++done / extent.frames });
    }
  }
  try {
    await streamFiles([request.output], false, ([draft]) => writeFile(draft, contents()));
  } finally {
    await originals?.return(undefined);
  }
  return {
    duration: sent.duration,
    lanes: sent.lanes,
    extent,
    framePsnr: source && errors.map(psnrOf),
    trace: trace?.summary,
  };
}
