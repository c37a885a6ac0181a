import { statSync } from 'node:fs';
import { channelSchema } from '../../../src-core/channel/models/settings.ts';
import { isProtected } from '../../../src-core/channel/packets/file.ts';
import {
  bestCodeRate,
  designTrials,
  expectedError,
  groupsArrive,
  resized,
  type RivalErrors,
} from '../../../src-core/channel/simulation/rival.ts';
import { wireBytesOf } from '../../../src-core/channel/simulation/timetable.ts';
import { timetableOf } from '../../../src-core/channel/simulation/transmit.ts';
import { BraidError } from '../../../src-core/errors.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { blankPicture } from '../../../src-core/view/cutout.ts';
import { firstFrame, openSource } from '../../media/read/open.ts';
import { fitInto } from '../../media/rivals/fit.ts';
import { h264Rival } from '../../media/rivals/h264.ts';
import type { RivalFile } from '../../media/rivals/rival.ts';
import { stillRival } from '../../media/rivals/stills.ts';
import type { Source } from '../../media/source.ts';
import { writePictures } from '../../media/write/pictures.ts';
import { toYcbcr } from '../../media/ycbcr.ts';
import type { JobContext } from '../runtime/job.ts';
import type { RivalRequest, RivalResult } from './comparison-request.ts';
import { readInputs } from './inputs.ts';
import { extentOf } from './transmit.ts';

/** A group that fails is taken to show the last frame of the group before. */
async function errorsOf(source: Source, decoded: AsyncIterable<Picture>, group: number): Promise<RivalErrors> {
  const originals = source.frames()[Symbol.asyncIterator]();
  let [coded, failed, samples, count] = [0, 0, 0, 0];
  let standIn: Picture | undefined;
  for await (const frame of decoded) {
    const { value } = await originals.next();
    const original = value.colour === frame.colour ? value : toYcbcr(value);
    coded += squaredError(frame.samples, original.samples);
    failed += squaredError((standIn ??= blankPicture(frame)).samples, original.samples);
    samples += frame.samples.length;
    if (++count % group === 0) standIn = frame;
  }
  await originals.return?.();
  return { coded: coded / samples, failed: failed / samples };
}

/** Encodes the source with another codec, so that with its copies or its parity it is no larger than the descriptions. */
export async function encodeRival(request: RivalRequest, context: JobContext): Promise<RivalResult> {
  context.progress({ stage: 'encoding' });
  const { codec, scheme, output } = request;
  const { files, trace } = readInputs(request, context);
  const [{ header }] = files;
  const link = channelSchema.parse({ ...request.settings, trace: trace?.records });
  const timetable = timetableOf(files, link.packetSize);
  const total = files.some(isProtected)
    ? wireBytesOf(timetable)
    : request.files.reduce((sum, path) => sum + statSync(path).size, 0);
  const source = await openSource(request.source.input, request.source, () => undefined);
  const rival =
    codec === 'h264' ? h264Rival(source, header.group, `${output}.h264`) : stillRival(codec, await firstFrame(source));

  const quality = Math.round(0.4 * rival.bestQuality);
  const probe = { ...(await rival.encode(quality)), quality };
  const trials = designTrials(timetable, link);
  const lanes = timetable.lanes.map((lane) => lane.map(({ from, to, bytes, group }) => ({ from, to, bytes, group })));
  const measure = (tried: RivalFile): Promise<RivalErrors> => errorsOf(source, rival.decode(tried), header.group);
  const share =
    scheme === 'code'
      ? bestCodeRate(lanes, trials, resized(await measure(probe), total / probe.bytes))
      : 1 / files.length;
  const room = Math.floor(share * total);
  const file = await fitInto(rival, room, probe);
  if (file.bytes > room) {
    throw new BraidError('unreachable', `Its smallest file takes ${file.bytes} bytes, and there is room for ${room}.`);
  }

  const extent = extentOf(header);
  const playback = extent.playback && { ...extent.playback, rotation: 0 as const };
  const pictures = { shape: extent, playback, frames: rival.decode(file), first: 0, count: extent.frames };
  await writePictures(output, pictures, {}, () => undefined);
  // A file that falls short of its room leaves the rest to the parity.
  const codeRate = file.bytes / total;
  const arrivals = trials.flatMap((lost) => groupsArrive(scheme, codeRate, lanes, lost));
  const failures = arrivals.filter((arrives) => !arrives).length / arrivals.length;
  return {
    extent,
    lanes,
    bytes: file.bytes,
    codeRate,
    expectedPsnr: psnrOf(expectedError(await measure(file), failures)),
  };
}
