/** From a segment's quantised descriptions to their payloads. */
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { writePayload } from '../../format/payload.ts';
import { dirtyFloats, scoped } from '../../kernels/memory.ts';
import { combine, dot } from '../../kernels/vector.ts';
import { dropBitPlanes, encodeStreams } from '../../spiht/coder.ts';
import { findFallbacks } from '../fusion/fallbacks.ts';
import type { Quantised } from '../methods/method.ts';
import type { Output } from './output.ts';

/** In a large segment the coarse bit planes have so many coefficients that their energy says what they are worth. */
const LARGE_SEGMENT = 1 << 19;
const MEASURED_PLANES = 4;

/**
 * The mean squared error of a description's side reconstruction after each bit plane, from the whole of it to none of
 * it.
 */
function distortionsOf(
  source: Float32Array,
  dictionary: Dictionary,
  { step, indices }: Quantised,
  energies: readonly number[],
): number[] {
  return scoped(() => {
    const [known, error] = [dirtyFloats(source.length), dirtyFloats(source.length)];
    const distortions: number[] = [];
    for (let plane = 0; plane <= energies.length; plane++) {
      if (source.length >= LARGE_SEGMENT && plane >= MEASURED_PLANES) {
        distortions.push(distortions[plane - 1] + energies[plane - 1]);
        continue;
      }
      if (plane > 0) dropBitPlanes(known, indices, plane);
      dictionary.synthesise(plane > 0 ? known : indices, error);
      combine(error, step, error, -1, source);
      distortions.push(dot(error, error) / source.length);
    }
    return distortions;
  });
}

/** Where only their `length` is wanted, the distortions are left out: they take the same room whatever they are. */
export function writePayloads(
  output: Output,
  descriptions: readonly Quantised[],
  motion: readonly Uint8Array[],
  wanted: 'length' | 'content',
): Uint8Array[] {
  const { plan, source, dictionaries } = output;
  const isAlone = descriptions.length === 1;
  const outcome = isAlone && !output.isFiltered ? undefined : output.assess(descriptions);
  const fallbacks = findFallbacks(plan.subsets, outcome?.errors ?? [0]);
  // Part of a stream is weighed against the other descriptions, and in a clip against the frame before.
  const needsTable = !isAlone || plan.common.playback !== undefined;
  const streams = encodeStreams(
    dictionaries.map((trees, j) => ({ indices: descriptions[j].indices, geometry: trees.geometry, trees })),
  );
  return streams.map((stream, j) => {
    const { step } = descriptions[j];
    const energies = needsTable ? stream.energies.map((energy) => (energy * step * step) / source.length) : [];
    const distortions = wanted === 'content' ? distortionsOf(source, dictionaries[j], descriptions[j], energies) : [];
    return writePayload({
      step,
      bitPlanes: stream.energies.length,
      distortion: distortions[0] ?? 0,
      distortionTable: energies.map((energy, plane) => ({ before: distortions[plane + 1] ?? 0, energy })),
      blocks: dictionaries[j].blocks?.style,
      filtering: outcome?.filtering[j],
      fallbacks: fallbacks[j],
      motion: motion[j],
      stream: stream.bytes,
    });
  });
}
