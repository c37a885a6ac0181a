/** From one tile of one group of frames to a payload for each channel. */
import { followsMotion } from '../../dictionaries/create.ts';
import { framedLength } from '../../format/framing.ts';
import { tileCount } from '../../format/tiles.ts';
import { scoped } from '../../kernels/memory.ts';
import { countNonZero } from '../../kernels/vector.ts';
import { samplesToSignal } from '../../signal/convert.ts';
import type { Geometry } from '../../signal/geometry.ts';
import type { Quantised, Segment } from '../methods/method.ts';
import type { EncodeProgress, SolverStep } from '../results.ts';
import { chooseDictionaries } from './dictionaries.ts';
import { guessStep } from './guess-step.ts';
import { planMotion } from './motion/plan.ts';
import { Output } from './output.ts';
import { payloadWriter, type Written } from './payloads.ts';
import type { Plan } from './plan.ts';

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

export interface EncodedPart extends Written {
  readonly nonZero: number;
}

export function encodeSegment(plan: Plan, task: SegmentTask): EncodedPart[] {
  return scoped(() => {
    const { geometry, samples, centralError } = task;
    const { channels, levels } = plan.common;
    const { effort } = plan.settings;
    const thorough = effort === 'best';
    const source = samplesToSignal(samples, geometry);
    const guess = effort === 'fast' ? (task.warm.step ?? guessStep(source, geometry, levels, centralError)) : undefined;

    const mode = geometry.frames > 1 && plan.dictionaries.some(followsMotion) ? plan.settings.motion : 'off';
    if (mode !== 'off') task.report('motion', 0);
    const planned =
      mode === 'off' ? [] : planMotion(source, geometry, { mode, channels, centralError, thorough, step: guess });
    const motion = plan.dictionaries.map((name, j) => (followsMotion(name) && planned[j]) || new Uint8Array());
    const { dictionaries, step } = chooseDictionaries(plan, source, geometry, motion, centralError);
    const solvingFrom = mode === 'off' ? 0 : 0.15;

    const output = new Output(plan, samples, source, dictionaries);
    const writePayloads = payloadWriter(output, motion);
    const descriptions = task.solve({
      source,
      dictionaries,
      fusion: plan.fusion,
      settings: plan.settings,
      effort,
      isTile: tileCount(plan.common) > 1,
      step: step ?? guess,
      warm: task.warm,
      report: (fraction, step) => task.report('solving', solvingFrom + (0.8 - solvingFrom) * fraction, step),
      measure: (candidates) => output.assess(candidates).errors,
      sizes: (candidates) =>
        writePayloads(candidates, 'length').map(({ payload }) => framedLength(task.number, payload.length)),
    });

    task.warm.step = descriptions[0].step;
    task.report('coding', 0.8);
    return writePayloads(descriptions, 'content').map((written, j) => ({
      ...written,
      nonZero: countNonZero(descriptions[j].indices),
    }));
  });
}
