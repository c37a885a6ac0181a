/** From the solver's coefficients to quantised ones that meet every bound on the 8-bit output, with little to spare. */
import { storableStep } from '../../../format/step.ts';
import { dirtyFloats } from '../../../kernels/memory.ts';
import { scale } from '../../../kernels/vector.ts';
import { inner } from '../../../solvers/matrix.ts';
import { shortfallOf, type IterationListener } from '../../../solvers/problem.ts';
import type { Solution } from '../../../solvers/solve.ts';
import { isSteered } from './effort.ts';
import { Quantiser } from './quantiser.ts';
import { beforeRounding } from '../rounding-error.ts';
import type { Quantised, Segment } from '../method.ts';

interface Landing {
  /** The share of each limit to aim under it, and the share that may be left unused. */
  readonly aim: number;
  readonly enough: number;
  /** An error follows its step at once, but more weakly than the multipliers' model says. */
  readonly gain: number;
  /** Whether the solver stopped so early that the first sweep may be decibels off. */
  readonly isRough: boolean;
}

/** Within 0.02 dB, by moves that keep the solver's support. */
const CLOSE: Landing = { aim: 0.0023, enough: 0.0046, gain: 1.3, isRough: false };
/** Within 0.04 dB, in half the sweeps. */
const PROMPT: Landing = { aim: 0.005, enough: 0.01, gain: 2.5, isRough: true };
/** Within 0.08 dB. With motion a sweep costs several times as much. */
const PROMPT_WITH_MOTION: Landing = { ...PROMPT, aim: 0.01, enough: 0.02 };
/** An error goes as about this power of 1/μ when all multipliers are scaled together. */
const ELASTICITY = 0.65;
/** Sweeps before the aim starts to widen. After twice as many the best so far will do. */
const PATIENCE = 14;
/** Sweeps after which the aim is so wide that the descent must have stalled. */
const MOST_SWEEPS = 60;

/** The last resort: each description rounds the exact coefficients, ever more finely, until the bounds hold. */
function roundAlone(segment: Segment, limits: readonly number[], start: readonly Quantised[]): Quantised[] {
  for (let descriptions = [...start]; ;) {
    descriptions = descriptions.map(({ step: coarser, indices }, j) => {
      const step = storableStep(0.8 * coarser);
      segment.dictionaries[j].analyse(segment.source, indices);
      for (let i = 0; i < indices.length; i++) indices[i] = Math.round(indices[i] / step);
      return { step, indices };
    });
    const finest = descriptions.every(({ step }) => step === storableStep(0));
    if (finest || shortfallOf(segment.measure(descriptions), limits) <= 0) return descriptions;
  }
}

function landingOf({ settings, dictionaries }: Segment): Landing {
  if (isSteered(settings)) return CLOSE;
  return dictionaries.every(({ quantise }) => quantise) ? PROMPT_WITH_MOTION : PROMPT;
}

export function allocate(
  segment: Segment,
  limits: readonly number[],
  solution: Solution,
  onSweep: IterationListener,
): Quantised[] {
  const { iterate, multipliers } = solution;
  const { length } = segment.source;
  const landing = landingOf(segment);
  const quantiser = new Quantiser(segment, iterate, multipliers.coupling);
  const unrounded = (error: number): number => length * beforeRounding(error / length);
  const goals = limits.map(unrounded);
  // The errors before rounding and clipping at which the output would be on its limits.
  let targets = goals;
  const kept = segment.dictionaries.map(() => dirtyFloats(length));
  let best: { descriptions: Quantised[]; spare: number } | undefined;

  for (let sweep = 0; ; sweep++) {
    const descriptions = quantiser.sweep(multipliers.coupling);
    const errors = iterate.subsetErrors();
    const spareOf = (reached: readonly number[], most: readonly number[]): number =>
      1 - inner(multipliers.values, reached) / inner(multipliers.values, most);
    const shortfall = shortfallOf(errors, targets);
    onSweep(shortfall);

    const promising = shortfall <= 0 && spareOf(errors, targets) < (best?.spare ?? 1.1);
    if (promising || sweep % 6 === 1) {
      const measured = segment.measure(descriptions);
      targets = measured.map((error, l) =>
        error > 0 && errors[l] > 0 ? (errors[l] * goals[l]) / unrounded(error) : targets[l],
      );
      const spare = spareOf(measured, limits);
      const closest = shortfallOf(measured, limits);
      if (closest <= 0 && spare < (best?.spare ?? Infinity)) {
        // Once the tightest bound is close, settling the others is worth ever less of the time that it takes.
        const enough = landing.enough * (closest > 10 * Math.log10(1 - landing.enough) ? Math.max(1, sweep / 3) : 1);
        if (spare <= enough || iterate.objective() === 0) return descriptions;
        kept.forEach((copy, j) => scale(copy, 1, descriptions[j].indices));
        best = { spare, descriptions: descriptions.map(({ step }, j) => ({ step, indices: kept[j] })) };
      }
    }
    if (best && sweep >= 2 * PATIENCE) return best.descriptions;
    if (sweep === MOST_SWEEPS) return roundAlone(segment, limits, descriptions);

    const aim = Math.min(landing.aim * 1.25 ** Math.max(sweep - PATIENCE, 0), 0.9);
    const ratios = errors.map((error, l) => error / (targets[l] * (1 - aim)));
    const common = landing.isRough && sweep === 0 ? Math.min(Math.max(...ratios, 0.1), 1) : 1;
    multipliers.scale(common ** (1 / ELASTICITY));
    multipliers.steer(
      ratios.map((ratio) => ratio / common),
      landing.gain,
    );
  }
}
