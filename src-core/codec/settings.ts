/** The one schema of encoder settings, for the library, the command line and the window. It loads no kernel. */
import * as z from 'zod';
import { DICTIONARY_FAMILIES, parseDictionaryName } from '../dictionaries/names.ts';
import { BraidError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { allSubsets, channelsOf, subsetOf } from '../signal/subsets.ts';

export const METHODS = ['l1', 'joint'] as const;
export const SOLVERS = ['multipliers', 'dual', 'gp', 'gpbb', 'nesterov', 'upn', 'upn0'] as const;
export const SCHEDULES = ['fixed', 'restart', 'smooth'] as const;

export function whole(what: string, least: number, most: number): z.ZodNumber {
  const error = `${what} must be a whole number from ${least} to ${most}.`;
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

export function within(least: number, most: number, error: string): z.ZodNumber {
  return z.number({ error }).min(least, { error }).max(most, { error });
}

export function oneOf<const Names extends readonly string[]>(
  what: string,
  names: Names,
): z.ZodEnum<{ [Name in Names[number]]: Name }> {
  return z.enum(names, { error: (issue) => `"${issue.input}" is not a ${what}. Choose ${names.join(', ')}.` });
}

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

const fields = z.strictObject({
  /** A bound in dB for each number of descriptions received. Their count is the number of channels. */
  psnr: z.array(bound, { error: channelCount }).min(1, channelCount).max(LIMITS.channels, channelCount).optional(),
  /** Bounds for single subsets, in place of those in `psnr`: `{ '1+3': 31.5 }`. */
  bounds: z.record(z.string(), bound).optional(),
  /** In place of bounds: the least expected error for a total size. */
  budget: z
    .strictObject({
      channels: whole('The number of channels', 1, LIMITS.channels),
      /** Bits per pixel for all descriptions together, headers included. */
      bpp: within(1e-4, 64, 'The budget must be from 0.0001 to 64 bits per pixel.'),
      /** The chance that a description is lost: one for all channels, or one for each. */
      loss: z.array(within(0, 0.99, 'A loss rate must be from 0 to 0.99, such as 0.1 for 10%.')),
    })
    .optional(),
  /** By default `l1` for bounds and `joint` for a budget. */
  method: oneOf('method', METHODS).optional(),
  /** One for each channel. By default the method chooses. */
  dictionaries: z.array(dictionary).optional(),
  /** Levels of the spatial transform. By default chosen from the size. */
  levels: whole('Levels', 1, LIMITS.levels).optional(),
  /** The relative price of each description (λ in the paper): a higher weight makes it smaller. */
  weights: z.array(within(0.01, 100, 'A weight must be from 0.01 to 100.')).optional(),
  /** Frames coded together in a clip. */
  group: whole('A group', 1, LIMITS.group).default(16),
  /** Motion compensation in clips; `auto` uses it in each group where it helps. */
  motion: oneOf('motion setting', ['auto', 'on', 'off']).default('auto'),
  /** For `l1`: scalar multipliers, the paper's smoothed dual, or that dual under another first-order method. */
  solver: oneOf('solver', SOLVERS).default('multipliers'),
  /** For `l1` on the smoothed dual: how the smoothing shrinks. */
  schedule: oneOf('schedule', SCHEDULES).optional(),
  /** For `l1`: how many times to reweight and solve again. By default the solver chooses. */
  reweights: whole('Reweights', 0, 40).optional(),
  /** For `l1`: reweight towards the ℓp quasi-norm; 1 is the plain ℓ1 problem. */
  p: within(0, 1, 'p must be from 0 to 1.').optional(),
  /** For `l1`: the duality gap at which to stop, relative to the objective. */
  tolerance: within(1e-6, 0.5, 'The tolerance must be from 0.000001 to 0.5.').optional(),
});

/** Encoder settings as a caller gives them. Either `psnr` or `budget` is required. */
export type EncodeOptions = z.input<typeof fields>;
/** Encoder settings, checked and with their defaults. */
export type EncodeSettings = z.output<typeof fields>;

export function channelCountOf(settings: Pick<EncodeOptions, 'psnr' | 'budget'>): number {
  return settings.budget?.channels ?? settings.psnr?.length ?? 0;
}

export function methodOf(settings: Pick<EncodeOptions, 'method' | 'budget'>): (typeof METHODS)[number] {
  return settings.method ?? (settings.budget ? 'joint' : 'l1');
}

function* conflicts(settings: EncodeSettings): Generator<[field: string, message: string]> {
  const { psnr, bounds = {}, budget } = settings;
  const channels = channelCountOf(settings);
  if (!psnr && !budget) yield ['psnr', 'Give either PSNR bounds or a budget.'];
  if (budget && (psnr || Object.keys(bounds).length > 0)) yield ['budget', 'Give PSNR bounds or a budget, not both.'];
  if (budget && settings.method === 'l1') yield ['method', 'A budget needs the joint method.'];
  if (settings.schedule && settings.solver !== 'dual') yield ['schedule', 'A schedule needs the dual solver.'];
  if (budget && budget.loss.length !== 1 && budget.loss.length !== channels) {
    yield ['budget', `Give one loss rate, or one for each of the ${channels} channels.`];
  }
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

export const encodeSchema = fields.superRefine((settings, context) => {
  for (const [field, message] of conflicts(settings)) context.addIssue({ code: 'custom', path: [field], message });
});

/** Checks options against a schema, and throws the first fault as a `BraidError` that names its field. */
export function parseWith<Settings>(schema: z.ZodType<Settings>, options: unknown): Settings {
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const [{ message, path }] = result.error.issues;
  throw new BraidError('settings', message, path.length > 0 ? String(path[0]) : undefined);
}

export function parseEncodeOptions(options: unknown): EncodeSettings {
  return parseWith(encodeSchema, options);
}

/** Every subset's bound in dB, in the order of `allSubsets`. */
export function subsetBounds(psnr: readonly number[], bounds: Readonly<Record<string, number>> = {}): number[] {
  const own = new Map(Object.entries(bounds).map(([name, value]) => [subsetOf(name.split('+').map(Number)), value]));
  return allSubsets(psnr.length).map((subset) => own.get(subset) ?? psnr[channelsOf(subset).length - 1]);
}
