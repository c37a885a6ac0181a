import { receiveFiles } from '../../../src-core/channel/read.ts';
import { decodeFrames, type Reception } from '../../../src-core/codec/decode/decoder.ts';
import { LIMITS } from '../../../src-core/limits.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { cutPicture } from '../../../src-core/view/cutout.ts';
import { coefficientSlice, decodeSlice, partitionSlice } from '../../../src-core/view/decode-cutout.ts';
import { fuseCutout, type SideCutout } from '../../../src-core/view/side-cutout.ts';
import { readReceived } from '../../media/read/descriptions.ts';
import type { CoefficientMaps, Partition, ViewDescriptionsRequest, ViewSubsetsRequest } from './request.ts';

/** Any damage was reported when the files were opened. */
export function receiveQuietly(files: readonly string[]): Reception {
  return receiveFiles(readReceived(files, () => undefined));
}

export async function viewSides({ files, slice }: ViewDescriptionsRequest): Promise<SideCutout> {
  return decodeSlice(receiveQuietly(files), slice);
}

/** The decoder's own output, with all that it does to conceal a loss. */
export async function viewDecoded({ files, slice }: ViewDescriptionsRequest): Promise<Picture[]> {
  const pictures: Picture[] = [];
  for (const frame of decodeFrames(receiveQuietly(files), slice.start)) {
    if (pictures.push(cutPicture(frame, slice.cutout)) === slice.frames) break;
  }
  return pictures;
}

/** The first frame of a slice for each subset, without concealment. */
export async function viewSubsets({ files, subsets, slice }: ViewSubsetsRequest): Promise<Picture[]> {
  return subsets.map((members) => {
    const sides = decodeSlice(receiveQuietly(members.map((index) => files[index])), slice);
    return fuseCutout(sides, 0, 2 ** LIMITS.channels - 1);
  });
}

export async function viewCoefficients({ files, slice }: ViewDescriptionsRequest): Promise<CoefficientMaps[]> {
  return receiveQuietly(files).descriptions.map((description) => ({
    channel: description.header.channel,
    frames: coefficientSlice(description, slice),
  }));
}

/** Of the first frame of a slice. */
export async function viewPartitions({ files, slice }: ViewDescriptionsRequest): Promise<Partition[]> {
  return receiveQuietly(files).descriptions.map((description) => ({
    channel: description.header.channel,
    blocks: partitionSlice(description, slice)[0],
  }));
}
