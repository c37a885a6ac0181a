import { decodeFrames, receive, type Reception } from '../../../src-core/codec/decode/decoder.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { cutPicture } from '../../../src-core/view/cutout.ts';
import { coefficientSlice, decodeSlice } from '../../../src-core/view/decode-cutout.ts';
import type { SideCutout } from '../../../src-core/view/side-cutout.ts';
import { readDescriptions } from '../../media/read/descriptions.ts';
import type { CoefficientMaps, ViewDescriptionsRequest } from './request.ts';

/** Any damage was reported when the files were opened. */
function receiveQuietly(files: readonly string[]): Reception {
  return receive(readDescriptions(files, () => undefined));
}

export async function viewSides({ files, slice }: ViewDescriptionsRequest): Promise<SideCutout> {
  return decodeSlice(receiveQuietly(files), slice);
}

/** The decoder's own output, with all that it does to mend a loss. */
export async function viewDecoded({ files, slice }: ViewDescriptionsRequest): Promise<Picture[]> {
  const pictures: Picture[] = [];
  for (const frame of decodeFrames(receiveQuietly(files), slice.start)) {
    if (pictures.push(cutPicture(frame, slice.cutout)) === slice.frames) break;
  }
  return pictures;
}

export async function viewCoefficients({ files, slice }: ViewDescriptionsRequest): Promise<CoefficientMaps[]> {
  return receiveQuietly(files).descriptions.map((description) => ({
    channel: description.header.channel,
    frames: coefficientSlice(description, slice),
  }));
}
