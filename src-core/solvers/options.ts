/** The options that state the MD problem, and those that steer its solver. The codec has them too. No kernel loads. */
import * as z from 'zod';
import { DICTIONARY_FAMILIES, parseDictionaryName } from '../dictionaries/names.ts';
import { LIMITS } from '../limits.ts';
import { SCHEDULE_NAMES } from '../optimise/names.ts';
import { oneOf, refusing, whole, within, type Conflict } from '../options.ts';
import { allSubsets, channelsOf, subsetOf } from '../signal/subsets.ts';

export const SOLVERS = ['multipliers', 'dual', 'gp', 'gpbb', 'nesterov', 'upn', 'upn0'] as const;

const bound = z
  .number({ error: 'A bound must be a number of dB.' })
  .min(1, { error: 'A bound must be at least 1 dB.' })
  .max(LIMITS.psnr, {
    error: (issue) => `The bound of ${issue.input} dB cannot be met: 8-bit bounds go up to ${LIMITS.psnr} dB.`,
  });

const channelCount = `Give from 1 to ${LIMITS.channels} bounds, one for each number of descriptions received.`;

const dictionary = z.string().refine((name) => parseDictionaryName(name) !== undefined, {
  error: (issue) =>
    `"${issue.input}" is not a dictionary. Choose ${DICTIONARY_FAMILIES.join(', ')}, or a shifted grid like cdf97@1:1.`,
});

export const problemFields = {
  /** A bound in dB for each number of descriptions received. Their count is the number of channels. */
  psnr: z.array(bound, { error: channelCount }).min(1, channelCount).max(LIMITS.channels, channelCount).optional(),
  /** Bounds for single subsets, in place of those in `psnr`: `{ '1+3': 31.5 }`. */
  bounds: z.record(z.string(), bound).optional(),
  /** One for each channel. By default the method chooses. */
  dictionaries: z.array(dictionary).optional(),
  /** Levels of the spatial transform. By default chosen from the size. */
  levels: whole('Levels', 1, LIMITS.levels).optional(),
  /** The relative price of each description (λ in the paper): a higher weight makes it smaller. */
  weights: z.array(within(0.01, 100, 'A weight must be from 0.01 to 100.')).optional(),
};

export const solverFields = {
  /** For `l1`: scalar multipliers, the paper's smoothed dual, or that dual under another first-order method. */
  solver: oneOf('solver', SOLVERS).default('multipliers'),
  /** For `l1` on the smoothed dual: how the smoothing shrinks. */
  schedule: oneOf('schedule', SCHEDULE_NAMES).optional(),
  /** For `l1`: how many times to reweight and solve again. By default the solver chooses. */
  reweights: whole('Reweights', 0, 40).optional(),
  /** For `l1`: reweight towards the ℓp quasi-norm; 1 is the plain ℓ1 problem. */
  p: within(0, 1, 'p must be from 0 to 1.').optional(),
  /** For `l1`: the duality gap at which to stop, relative to the objective. */
  tolerance: within(1e-6, 0.5, 'The tolerance must be from 0.000001 to 0.5.').optional(),
};

const fields = z.object({ ...problemFields, ...solverFields });

export type ProblemOptions = z.input<typeof fields>;
export type ProblemSettings = z.output<typeof fields>;

export function* problemConflicts(settings: ProblemSettings, channels: number): Generator<Conflict> {
  const { bounds = {} } = settings;
  if (settings.schedule && settings.solver !== 'dual') yield ['schedule', 'A schedule needs the dual solver.'];
  for (const field of ['dictionaries', 'weights'] as const) {
    const count = settings[field]?.length ?? channels;
    if (count !== channels) yield [field, `Give one of the ${field} for each channel: ${channels}, not ${count}.`];
  }
  const named = new Set<number>();
  for (const name of Object.keys(bounds)) {
    const members = /^\d(\+\d)*$/.test(name) ? name.split('+').map(Number) : [0];
    if (members.some((channel) => channel < 1 || channel > channels) || new Set(members).size < members.length) {
      yield ['bounds', `"${name}" is not a subset of channels 1 to ${channels}. Write it like 1+2.`];
    }
    if (named.has(subsetOf(members))) yield ['bounds', `The subset ${name} has two bounds.`];
    named.add(subsetOf(members));
  }
}

export const problemSchema = refusing(fields, function* (settings) {
  if (!settings.psnr) yield ['psnr', channelCount];
  yield* problemConflicts(settings, settings.psnr?.length ?? 0);
});

/** Every subset's bound in dB, in the order of `allSubsets`. */
export function subsetBounds(psnr: readonly number[], bounds: Readonly<Record<string, number>> = {}): number[] {
  const own = new Map(Object.entries(bounds).map(([name, value]) => [subsetOf(name.split('+').map(Number)), value]));
  return allSubsets(psnr.length).map((subset) => own.get(subset) ?? psnr[channelsOf(subset).length - 1]);
}
