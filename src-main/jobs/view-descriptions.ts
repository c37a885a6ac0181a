import { receive, type Reception } from '../../src-core/codec/decode.ts';
import { coefficientSlice, decodeSlice } from '../../src-core/view/decode-cutout.ts';
import type { LayeredCutout } from '../../src-core/view/layered-cutout.ts';
import { readDescriptions } from '../media/descriptions.ts';
import type { CoefficientMaps, ViewDescriptionsRequest } from './view-request.ts';

/** Any damage was reported when the files were opened. */
function receiveQuietly(files: readonly string[]): Reception {
  return receive(readDescriptions(files, () => undefined));
}

export async function viewLayers({ files, slice }: ViewDescriptionsRequest): Promise<LayeredCutout> {
  return decodeSlice(receiveQuietly(files), slice);
}

export async function viewCoefficients({ files, slice }: ViewDescriptionsRequest): Promise<CoefficientMaps[]> {
  return receiveQuietly(files).descriptions.map((description) => ({
    channel: description.header.channel,
    frames: coefficientSlice(description, slice),
  }));
}
