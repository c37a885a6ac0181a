/** What could be sent in place of multiple descriptions, in as many bytes. */
import { encodeClip, encodePicture } from '../../codec/encode/source.ts';
import type { ProgressListener } from '../../codec/results.ts';
import { BraidError } from '../../errors.ts';
import type { Description } from '../../format/description.ts';
import { readDescription } from '../../format/read.ts';
import { timetableOf, type Routing, type Timetable } from './timetable.ts';
import { framesOf, type Original } from './score/source.ts';

export function fileBytes({ headerBytes, segments }: Description): number {
  return [...segments.values()].reduce((sum, { start, end }) => sum + end - start, headerBytes);
}

/** The source as one description of about this many bytes, and no more. */
async function encodeOne(
  { header }: Description,
  original: Original,
  bytes: number,
  onProgress: ProgressListener,
): Promise<Description> {
  const { width, height, colour, frames, group, playback } = header;
  const options = { group, budget: { channels: 1, bpp: (8 * bytes) / (width * height * frames), loss: [0] } };
  const pictures = framesOf(original, header);
  try {
    const { descriptions } = playback
      ? await encodeClip({ width, height, colour, playback }, pictures, options, onProgress)
      : encodePicture((await pictures.next()).value, options, onProgress);
    return readDescription(descriptions[0].bytes);
  } catch (error) {
    if (!(error instanceof BraidError)) throw error;
    throw new BraidError(error.code, `The single stream to compare with cannot be made. ${error.message}`, 'sweep');
  } finally {
    await pictures.return(undefined);
  }
}

/**
 * `copies` sends one stream on every channel, and a packet is lost only if all of its copies are. `split` sends one
 * stream of the whole size, the first part of each segment on the first channel and so on, which loses less to an
 * erased channel than dealing packets out in turn would. Both use just the channels that the descriptions do.
 */
export async function peerOf(
  scheme: 'copies' | 'split',
  descriptions: readonly Description[],
  original: Original,
  packetSize: number,
  onProgress: ProgressListener,
): Promise<{ timetable: Timetable; bytes: number }> {
  const carriers = descriptions.map(({ header }) => header.channel);
  const copies = scheme === 'copies' ? carriers.length : 1;
  const total = descriptions.reduce((sum, description) => sum + fileBytes(description), 0);
  const stream = await encodeOne(descriptions[0], original, total / copies, onProgress);
  const routing: Routing = (channel, _, part, parts) =>
    scheme === 'copies'
      ? carriers.includes(channel)
      : channel === carriers[Math.floor((part * carriers.length) / parts)];
  const timetable = timetableOf([stream], packetSize, descriptions[0].header.channels, routing);
  return { timetable, bytes: copies * fileBytes(stream) };
}
