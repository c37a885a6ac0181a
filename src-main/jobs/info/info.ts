import { factsOf } from '../../../src-core/channel/packets/file.ts';
import { formatDictionaryName } from '../../../src-core/dictionaries/names.ts';
import { readDescriptionFiles, type DescriptionFile } from '../../media/read/descriptions.ts';
import type { JobContext } from '../runtime/job.ts';
import type { DescriptionInfo, InfoRequest, InfoResult } from './request.ts';

function infoOn({ file, description, bytes }: DescriptionFile): DescriptionInfo {
  const { header, ...facts } = factsOf(description);
  const { id, channel, channels, width, height, colour, frames, method, levels, sideBounds, group, playback } = header;
  return {
    file,
    bytes,
    bpp: (8 * bytes) / (width * height * frames),
    id: id.toString(16).padStart(8, '0'),
    channel,
    channels,
    width,
    height,
    colour,
    frames,
    method,
    dictionary: formatDictionaryName(header.dictionary),
    levels,
    sideBounds: header.budgeted ? undefined : sideBounds,
    centralBound: header.centralBound,
    group,
    playback,
    ...facts,
  };
}

/** What descriptions say about themselves. It decodes nothing, and loads no kernel. */
export async function info({ files, skipRuined }: InfoRequest, context: JobContext): Promise<InfoResult> {
  const warn = (message: string): void => context.warn(message);
  return { descriptions: readDescriptionFiles(files, skipRuined ? warn : undefined).map(infoOn) };
}
