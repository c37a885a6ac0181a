/** From a segment's quantised descriptions to their payloads. */
import { NO_TURNS } from '../../dictionaries/colour-axes.ts';
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { writePayload } from '../../format/payload.ts';
import { tileCount } from '../../format/tiles.ts';
import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { combine, countNonZero, dot } from '../../kernels/vector.ts';
import { dropBitPlanes, encodeStreams } from '../../spiht/coder.ts';
import { findFallbacks } from '../fusion/fallbacks.ts';
import type { Quantised } from '../methods/method.ts';
import { rememberingLatest } from './latest.ts';
import type { Output } from './output.ts';

/** In a large segment the coarse bit planes have so many coefficients that their energy says what they are worth. */
const LARGE_SEGMENT = 1 << 19;
const MEASURED_PLANES = 4;
/** At `fast` none is measured. A bit plane then lowers the error by about its energy, or this many times that with motion. */
const GAIN_WITH_MOTION = 1.3;
/**
 * At `fast` a description has the light context model where its group has this many indices that are not zero, which is
 * about 15 kB. The networks code fewer in little time.
 */
const LONG_STREAM = 20_000;

/**
 * The mean squared error of a description's side reconstruction after each bit plane, from the whole of it to none of
 * it.
 */
function distortionsOf(
  source: Float32Array,
  dictionary: Dictionary,
  { step, indices, synthesis }: Quantised,
  energies: readonly number[],
  isFast: boolean,
): number[] {
  const measured = source.length < LARGE_SEGMENT ? Infinity : isFast ? 1 : MEASURED_PLANES;
  const gain = isFast && dictionary.quantise ? GAIN_WITH_MOTION : 1;
  const measure = (plane: number): number =>
    scoped(() => {
      const error = dirtyFloats(source.length);
      if (plane > 0) {
        const known = dirtyFloats(source.length);
        dropBitPlanes(known, indices, plane);
        dictionary.synthesise(known, error);
      } else if (!synthesis) dictionary.synthesise(indices, error);
      combine(error, step, (plane === 0 && synthesis) || error, -1, source);
      return dot(error, error) / source.length;
    });
  const distortions: number[] = [];
  for (let plane = 0; plane <= energies.length; plane++)
    distortions.push(plane < measured ? measure(plane) : distortions[plane - 1] + gain * energies[plane - 1]);
  return distortions;
}

export interface Written {
  readonly payload: Uint8Array;
  /** Of its stream: see `EncodedStream`. */
  readonly planeEnds: readonly number[];
}

/** Gives a payload for each description. Where only their `length` is wanted, the distortions are left out: they take the same room whatever they are. */
export type PayloadWriter = (descriptions: readonly Quantised[], wanted: 'length' | 'content') => Written[];

export function payloadWriter(output: Output, motion: readonly Uint8Array[]): PayloadWriter {
  const { plan, source, dictionaries } = output;
  const isFast = plan.settings.effort === 'fast';
  const isAlone = dictionaries.length === 1;
  // Part of a stream is weighed against the other descriptions, and in a clip against the frame before.
  const needsTable = !isAlone || plan.common.playback !== undefined;

  const code = rememberingLatest((descriptions: readonly Quantised[]) => {
    const sets = dictionaries.map((trees, j) => {
      const { indices } = descriptions[j];
      const isLight = isFast && !trees.blocks && countNonZero(indices) * tileCount(plan.common) >= LONG_STREAM;
      return { indices, geometry: trees.geometry, trees, isLight };
    });
    return encodeStreams(sets).map((stream, j) => ({ ...stream, isLight: sets[j].isLight }));
  });

  return (descriptions, wanted) => {
    const outcome = isAlone && !output.isFiltered ? undefined : output.assess(descriptions);
    const fallbacks = findFallbacks(plan.subsets, outcome?.errors ?? [0]);
    return code(descriptions).map((stream, j) => {
      const { step } = descriptions[j];
      const energies = needsTable ? stream.energies.map((energy) => (energy * step * step) / source.length) : [];
      const distortions =
        wanted === 'content' ? distortionsOf(source, dictionaries[j], descriptions[j], energies, isFast) : [];
      const payload = writePayload({
        step,
        bitPlanes: stream.energies.length,
        distortion: distortions[0] ?? 0,
        distortionTable: energies.map((energy, plane) => ({ before: distortions[plane + 1] ?? 0, energy })),
        blocks: dictionaries[j].blocks?.style,
        turns: dictionaries[j].turns ?? NO_TURNS,
        isLight: stream.isLight,
        filtering: outcome?.filtering[j],
        fallbacks: fallbacks[j],
        motion: motion[j],
        stream: stream.bytes,
      });
      return { payload, planeEnds: stream.planeEnds };
    });
  };
}
