/** From a segment's payloads to its side reconstructions, in the kernels' memory. */
import { createCodecDictionary } from '../../dictionaries/create.ts';
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { isWhole, type Header, type StoredSegment } from '../../format/description.ts';
import { isStartChecked } from '../../format/framing.ts';
import { readPayload, type Payload } from '../../format/payload.ts';
import { dirtyFloats, floats, scoped } from '../../kernels/memory.ts';
import { signalToFixedPoint } from '../../signal/convert.ts';
import { wholePower } from '../../signal/exact-power.ts';
import { signalLength, type Geometry } from '../../signal/geometry.ts';
import { channelsOf } from '../../signal/subsets.ts';
import { decodeStreams, dropBitPlanes, type Cut } from '../../spiht/coder.ts';
import { channelsToFuse } from '../fusion/fallbacks.ts';
import type { SideReconstruction } from '../fusion/side.ts';
import { filteredShare } from '../fusion/whole-weights.ts';
import { applyCorrection, correctionOf } from './post-filter.ts';

/**
 * A stream cut to fewer bytes than this has too few coefficients for their energy to tell what they are worth. It
 * stops at its last whole bit plane, where the error is known.
 */
const SHORT_STREAM = 128;

/** One description's share of a segment. */
export interface Part {
  readonly header: Pick<Header, 'version' | 'channel' | 'dictionary' | 'levels'>;
  readonly segment: Pick<StoredSegment, 'payload' | 'length'> | undefined;
}

export interface DecodedPart {
  readonly channel: number;
  readonly payload: Payload;
  readonly dictionary: Dictionary;
  readonly indices: Float32Array;
  readonly complete: boolean;
  readonly cut: Cut | undefined;
}

/** The indices of those parts of which enough is there. */
export function decodeIndices(parts: readonly Part[], geometry: Geometry): DecodedPart[] {
  const usable = parts.flatMap(({ header, segment }) => {
    const payload = segment && readPayload(segment.payload, header.version, isStartChecked(segment));
    if (!segment || !payload) return [];
    const dictionary = createCodecDictionary(
      header.dictionary,
      geometry,
      header.levels,
      payload.motion,
      payload.blocks,
      payload.turns,
    );
    const complete = isWhole(segment);
    return [{ channel: header.channel, payload, dictionary, indices: floats(signalLength(geometry)), complete }];
  });
  const cuts = decodeStreams(
    usable.map(({ payload, dictionary, indices, complete }) => ({
      indices,
      geometry,
      trees: dictionary,
      bytes: payload.stream,
      bitPlanes: payload.bitPlanes,
      isLight: payload.isLight,
      complete,
    })),
  );
  return usable.map((part, index) => {
    const cut = cuts[index];
    if (!cut || part.payload.distortionTable.length === 0 || part.payload.stream.length >= SHORT_STREAM)
      return { ...part, cut };
    dropBitPlanes(part.indices, part.indices, cut.bitPlane + 1);
    return { ...part, cut: { ...cut, energy: 0 } };
  });
}

/** Within a bit plane, the error falls in step with the energy that has arrived. */
function distortionOf({ payload: { distortion, distortionTable, step }, cut, indices }: DecodedPart): number {
  if (!cut) return distortion;
  // Without a table, each bit plane that is missing counts as about 4 dB.
  if (distortionTable.length === 0) return distortion * wholePower(2.5, cut.bitPlane) * Math.sqrt(2.5);
  const { before, energy } = distortionTable[cut.bitPlane];
  const after = cut.bitPlane > 0 ? distortionTable[cut.bitPlane - 1].before : distortion;
  return before + (after - before) * Math.min(1, (cut.energy * step * step) / indices.length / energy);
}

/** Whether a part is needed filtered, unfiltered, or both, when it is fused with `count` whole ones, if that is known. */
function formsOf({ payload: { filtering }, complete }: DecodedPart, count: number | undefined): [boolean, boolean] {
  if (!filtering?.strength) return [false, true];
  if (!complete || filtering.shares.length === 0) return [true, false];
  const share = count && filteredShare(filtering.shares, count);
  return [share !== 0, share !== 1];
}

/**
 * A side reconstruction for each part of which enough is there. A whole, filtered one of several gives two, filtered
 * and then unfiltered, unless the parts are only to be fused all `together` and one of the two would not count.
 */
export function decodeSides(
  parts: readonly Part[],
  geometry: Geometry,
  fused: 'together' | 'in any subset' = 'together',
): SideReconstruction[] {
  const decoded = decodeIndices(parts, geometry);
  const isKnown = fused === 'together' && decoded.every((part) => part.complete);
  const fallbacksOf = ({ channel, payload }: DecodedPart): Pick<SideReconstruction, 'channel' | 'fallbacks'> => ({
    channel,
    fallbacks: payload.fallbacks,
  });
  const count = isKnown ? channelsOf(channelsToFuse(decoded.map(fallbacksOf))).length : undefined;
  return decoded.flatMap((part) =>
    scoped(() => {
      const { indices, dictionary, payload, complete, cut } = part;
      const { step, filtering } = payload;
      const [isFiltered, isUnfiltered] = formsOf(part, count);
      const synthesis = dirtyFloats(indices.length);
      dictionary.synthesise(indices, synthesis);
      // The side reconstructions take the place of the indices: touching fresh memory is a good part of a decode's time.
      const room = (half: number): Int16Array =>
        new Int16Array(indices.buffer, indices.byteOffset + 2 * half * indices.length, indices.length);
      const common = { ...fallbacksOf(part), complete, distortion: distortionOf(part) };
      const sides: SideReconstruction[] = [];
      if (filtering && isFiltered) {
        const { fineness, strength, shares, distortion } = filtering;
        const hints = { step, fineness, side: shares.length > 0, cutPlane: cut?.bitPlane };
        const correction = correctionOf(dictionary, indices, synthesis, hints);
        applyCorrection(synthesis, correction, strength, step, geometry, room(1));
        sides.push({ ...common, samples: room(1), ...(complete && { shares, distortion }) });
      }
      if (!isUnfiltered) return sides;
      signalToFixedPoint(synthesis, step, geometry, room(0));
      return [...sides, { ...common, samples: room(0) }];
    }),
  );
}
