/** Where the joint method's multipliers start, under bounds. */
import { estimateCoding } from '../coding-estimate.ts';
import type { Segment } from '../method.ts';
import { Coupling } from './coupling.ts';
import type { Effort } from './effort.ts';

/** The first step leaves a lone description about this many times the error that it was estimated for. */
const ERROR_RATIO = 1.33;
/** Without any coupling, about this share of a description's error is in all the others too. */
const COMMON_ERROR = 0.4;
/** What the second sweep gains in a fused subset, and loses in a side that came before its partners: logarithms, at a coupling of 1. */
const [FUSED_GAIN, SIDE_LOSS] = [0.25, 0.2];
const [LEARNING_RATE, MOST_SURPRISE] = [0.6, 0.12];

const membersOf = (rho: readonly number[]): number => rho.filter((weight) => weight > 0).length;

/** Under motion the step for a given error varies fivefold with the content, and there are few sweeps to find it in. */
function firstStep({ source, dictionaries: [dictionary], step }: Segment, error: number): number {
  if (step !== undefined) return step;
  return dictionary.quantise ? 1.3 * estimateCoding(source, dictionary, error).step : 5 * Math.sqrt(error);
}

/** `goals` are the subsets' squared errors. */
export function firstCoupling(segment: Segment, goals: readonly number[], effort: Effort): Coupling {
  const { fusion, source, warm } = segment;
  if (effort.startsCoupled && warm.latticeMultipliers)
    return new Coupling(warm.latticeMultipliers, fusion, effort.response);
  const least = Math.min(...goals);
  const start = firstStep(segment, least / source.length) ** -2;
  const multipliers = fusion.map((rho, subset) => (subset < rho.length ? start : 0));
  const coupling = new Coupling(multipliers, fusion, effort.response);
  if (!effort.startsCoupled) return coupling;
  const expected = fusion.map((rho) => ERROR_RATIO * least * (COMMON_ERROR + (1 - COMMON_ERROR) / membersOf(rho)));
  coupling.steer(
    goals.map((goal, subset) => Math.log(goal / expected[subset])),
    Infinity,
  );
  return coupling;
}

/** By how much each subset's slack will grow in the second sweep, when every description has seen the others. */
export function secondSweepGains({ matrix }: Coupling, { fusion, warm }: Segment): number[] {
  const last = matrix.length - 1;
  const strength = last > 0 ? matrix[0][last] / Math.sqrt(matrix[0][0] * matrix[last][last]) : 0;
  return fusion.map(
    (rho) =>
      (warm.surprise ?? 0) +
      (membersOf(rho) > 1 ? FUSED_GAIN * strength : -SIDE_LOSS * strength ** 2 * (rho[last] ? 0.5 : 1)),
  );
}

/** Learns from how much more slack the second sweep left than it was meant to. */
export function noteSecondSweep({ warm }: Segment, excess: number): void {
  warm.surprise = Math.min(Math.max((warm.surprise ?? 0) + LEARNING_RATE * excess, -MOST_SURPRISE), MOST_SURPRISE);
}
