/** From one tile of one group of frames to a payload for each channel. */
import { createDictionary, followsMotion } from '../../dictionaries/create.ts';
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { framedLength } from '../../format/framing.ts';
import { writePayload, type Payload } from '../../format/payload.ts';
import { dirtyFloats, dirtyShorts, scoped } from '../../kernels/memory.ts';
import { combine, countNonZero, dot } from '../../kernels/vector.ts';
import { planMotion } from './motion/plan.ts';
import { samplesToSignal, signalToFixedPoint } from '../../signal/convert.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { dropBitPlanes, encodeStreams, type EncodedStream } from '../../spiht/coder.ts';
import type { EncodeProgress, SolverStep } from '../results.ts';
import type { Quantised, Segment } from '../methods/method.ts';
import { mixErrors } from '../fusion/mix.ts';
import type { Plan } from './plan.ts';
import { wholeWeights } from '../fusion/whole-weights.ts';

/** In a large segment the coarse bit planes have so many coefficients that their energy says what they are worth. */
const LARGE_SEGMENT = 1 << 21;
const MEASURED_PLANES = 3;

export interface SegmentTask {
  readonly number: number;
  readonly geometry: Geometry;
  /** Frame after frame, in the kernels' memory. */
  readonly samples: Uint8Array;
  /** About the mean squared error that all descriptions together will have. */
  readonly centralError: number;
  readonly warm: Segment['warm'];
  solve(segment: Segment): Quantised[];
  report(stage: EncodeProgress['stage'], fraction: number, step?: SolverStep): void;
}

export interface EncodedPart {
  readonly payload: Uint8Array;
  readonly nonZero: number;
}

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

function payloadOf(
  step: number,
  stream: EncodedStream,
  motion: Uint8Array,
  energies: readonly number[],
  distortions: readonly number[],
): Payload {
  const distortionTable = energies.map((energy, plane) => ({ before: distortions[plane + 1] ?? 0, energy }));
  return {
    step,
    bitPlanes: stream.energies.length,
    distortion: distortions[0] ?? 0,
    distortionTable,
    motion,
    stream: stream.bytes,
  };
}

export function encodeSegment(plan: Plan, task: SegmentTask): EncodedPart[] {
  return scoped(() => {
    const { geometry, samples } = task;
    const { channels, levels } = plan.common;
    const source = samplesToSignal(samples, geometry);

    const mode = geometry.frames > 1 && plan.dictionaries.some(followsMotion) ? plan.settings.motion : 'off';
    if (mode !== 'off') task.report('motion', 0);
    const planned =
      mode === 'off' ? [] : planMotion(source, geometry, { mode, channels, centralError: task.centralError });
    const motion = plan.dictionaries.map((name, j) => (followsMotion(name) && planned[j]) || new Uint8Array());
    const dictionaries = plan.dictionaries.map((name, j) => createDictionary(name, geometry, levels, motion[j]));
    const solvingFrom = mode === 'off' ? 0 : 0.15;

    const weights = plan.fusion.map(wholeWeights);
    const measureEach = (synthesis: (j: number) => Float32Array, steps: readonly number[]): number[] =>
      scoped(() => {
        const sides = steps.map(() => dirtyShorts(source.length));
        sides.forEach((side, j) => scoped(() => signalToFixedPoint(synthesis(j), steps[j], geometry, side)));
        return mixErrors(samples, sides, weights);
      });
    const code = (descriptions: readonly Quantised[]): EncodedStream[] =>
      encodeStreams(descriptions.map(({ indices }, j) => ({ indices, geometry, trees: dictionaries[j] })));
    const energiesOf = (stream: EncodedStream, step: number): number[] =>
      channels > 1 ? stream.energies.map((energy) => (energy * step * step) / source.length) : [];

    const descriptions = task.solve({
      source,
      dictionaries,
      fusion: plan.fusion,
      settings: plan.settings,
      warm: task.warm,
      report: (fraction, step) => task.report('solving', solvingFrom + (0.8 - solvingFrom) * fraction, step),
      measureSyntheses: (syntheses, steps) => measureEach((j) => syntheses[j], steps),
      measure: (candidates) =>
        measureEach(
          (j) => {
            const synthesis = dirtyFloats(source.length);
            dictionaries[j].synthesise(candidates[j].indices, synthesis);
            return synthesis;
          },
          candidates.map(({ step }) => step),
        ),
      sizes: (candidates) =>
        code(candidates).map((stream, j) => {
          const payload = payloadOf(candidates[j].step, stream, motion[j], energiesOf(stream, 1), []);
          return framedLength(task.number, writePayload(payload).length);
        }),
    });

    task.report('coding', 0.8);
    return code(descriptions).map((stream, j) => {
      const { step, indices } = descriptions[j];
      const energies = energiesOf(stream, step);
      const distortions = distortionsOf(source, dictionaries[j], descriptions[j], energies);
      return {
        payload: writePayload(payloadOf(step, stream, motion[j], energies, distortions)),
        nonZero: countNonZero(indices),
      };
    });
  });
}
