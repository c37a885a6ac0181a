import { storableStep } from '../format/step.ts';
import { dirtyFloats } from '../kernels/memory.ts';
import { scale } from '../kernels/vector.ts';
import { inner } from '../solvers/matrix.ts';
import { shortfallOf } from '../solvers/problem.ts';
import type { Solution } from '../solvers/solve.ts';
import { beforeRounding } from './l1-rounding-error.ts';
import type { Quantised, Segment } from './method.ts';

const STEP = 0.4;
const PULL = 0.4;
const GAIN = 1.2;
const PATIENCE = 24;
const AIM = 0.002;
const ENOUGH = 0.004;

/** The last resort, which cannot fail: each description rounds the exact coefficients, ever more finely. */
function plainly(segment: Segment, limits: readonly number[], start: readonly Quantised[]): Quantised[] {
  for (let descriptions = start; ;) {
    descriptions = descriptions.map(({ step: last, indices }, j) => {
      const step = storableStep(0.8 * last);
      segment.dictionaries[j].analyse(segment.source, indices);
      for (let i = 0; i < indices.length; i++) indices[i] = Math.round(indices[i] / step) + 0;
      return { step, indices };
    });
    if (
      shortfallOf(segment.measure(descriptions), limits) <= 0 ||
      descriptions.every(({ step }) => step === storableStep(0))
    )
      return [...descriptions];
  }
}

export function allocate(
  segment: Segment,
  limits: readonly number[],
  solution: Solution,
  onSweep: (shortfall: number) => void,
): Quantised[] {
  const { descent, multipliers } = solution;
  const { iterate } = descent;
  const { dictionaries, prices, source } = iterate.problem;
  const { length } = source;
  const coarseness = (j: number): number => prices[j] / multipliers.coupling[j][j];
  const factor = STEP * Math.sqrt(Math.min(...prices.map((_, j) => coarseness(j))));
  const unrounded = limits.map((limit) => beforeRounding(limit / length));
  let targets = iterate.problem.limits;
  const indices = dictionaries.map(() => dirtyFloats(length));
  const kept = dictionaries.map(() => dirtyFloats(length));
  let best: { descriptions: Quantised[]; spare: number } | undefined;

  for (let sweep = 0; ; sweep++) {
    const descriptions = dictionaries.map((_, j) => {
      const { coupling } = multipliers;
      const step = storableStep(factor * Math.sqrt(coarseness(j)));
      const [z, q, g, w] = [iterate.coefficients[j], indices[j], iterate.gradient, iterate.weights[j]].map(
        (v) => v.byteOffset,
      );
      const metric = descent.metrics[j]?.byteOffset;
      const stride = Math.min(1, 1.5 / descent.curvatures[j]);
      descent.move(j, coupling, (at, n) => [
        'roundStep',
        z + at,
        g + at,
        w + at,
        metric ? metric + at : 0,
        stride,
        PULL * step,
        n,
        q + at,
        step,
      ]);
      return { step, indices: indices[j] };
    });
    const errors = iterate.subsetErrors();
    const predicted = shortfallOf(errors, targets);
    onSweep(predicted);
    if (predicted <= 0 || sweep % 8 === 2) {
      const measured = segment.measure(descriptions);
      targets = measured.map((error, l) =>
        error > 0 && errors[l] > 0 ? (errors[l] * unrounded[l]) / beforeRounding(error / length) : targets[l],
      );
      if (shortfallOf(measured, limits) <= 0) {
        const spare =
          iterate.objective() === 0 ? 0 : 1 - inner(multipliers.values, measured) / inner(multipliers.values, limits);
        if (spare <= ENOUGH) return descriptions;
        if (!best || spare < best.spare) {
          kept.forEach((copy, j) => scale(copy, 1, indices[j]));
          best = { spare, descriptions: descriptions.map(({ step }, j) => ({ step, indices: kept[j] })) };
        }
      }
    }
    if (best && sweep >= PATIENCE) return best.descriptions;
    if (sweep > 2 * PATIENCE + 10) return plainly(segment, limits, descriptions);
    const margin = Math.min(AIM * 1.3 ** Math.max(sweep - PATIENCE / 2, 0), 0.9);
    multipliers.steer(
      errors.map((error, l) => error / (targets[l] * (1 - margin))),
      GAIN,
    );
  }
}
