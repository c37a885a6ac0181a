import type { SolverStep } from '../../../src-core/codec/results.ts';
import type { Axis, Datum } from '../../charts/figure.ts';

export type Measure = 'gap' | 'shortfall';

export const ITERATION: Axis = { label: 'Iteration', whole: true, min: 0 };

export const MEASURES: Record<Measure, Axis> = {
  gap: { label: 'Room to improve', logarithmic: true },
  shortfall: { label: 'Quality missing', unit: 'dB' },
};

/** Only `l1` has a gap. */
export function measureFor(steps: readonly SolverStep[]): Measure {
  return steps.some(({ gap }) => gap !== undefined) ? 'gap' : 'shortfall';
}

export function pointsOf(steps: readonly SolverStep[], measure: Measure): Datum[] {
  return steps.flatMap(({ iteration, [measure]: y }) =>
    y === undefined || (measure === 'gap' && y <= 0) ? [] : [{ x: iteration, y }],
  );
}
