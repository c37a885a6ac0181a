/** The settings as the form holds them. Unlike the encoder's, they keep what does not apply just now. */
import * as z from 'zod';
import { METHOD_NAMES, type MethodName } from '../../src-core/format/description.ts';
import { channelCountOf, EFFORTS, encodeSchema, methodOf, type EncodeOptions } from '../../src-core/codec/settings.ts';
import { SCHEDULE_NAMES } from '../../src-core/optimise/names.ts';
import { SOLVERS } from '../../src-core/solvers/options.ts';
import { LIMITS } from '../../src-core/limits.ts';
import { METHOD_FIELDS, METHODS, USUAL_METHOD } from '../../src-core/codec/methods/declarations.ts';

const draftSchema = z.object({
  goal: z.enum(['bounds', 'budget']),
  /** Their count is the number of channels, whatever the goal. */
  psnr: z.array(z.number()).min(1).max(LIMITS.channels),
  bounds: z.record(z.string(), z.number()),
  bpp: z.number(),
  /** One for all channels, or one for each. */
  loss: z.array(z.number()).min(1),
  method: z.enum(METHOD_NAMES),
  effort: z.enum(EFFORTS).optional(),
  dictionaries: z.array(z.string()).optional(),
  levels: z.number().optional(),
  weights: z.array(z.number()).optional(),
  group: z.number().optional(),
  motion: z.enum(['auto', 'on', 'off']).optional(),
  solver: z.enum(SOLVERS).optional(),
  schedule: z.enum(SCHEDULE_NAMES).optional(),
  reweights: z.number().optional(),
  p: z.number().optional(),
  tolerance: z.number().optional(),
});

export type Draft = Readonly<z.output<typeof draftSchema>>;
export type SourceKind = 'image' | 'clip';

/** In dB: how far under the central bound the side bound starts. */
const USUAL_SPREAD = 4;

type MethodOptions = Pick<EncodeOptions, keyof typeof METHOD_FIELDS>;

/** The options that a method declares, each with its value in `from` or with none. */
function optionsOf(method: MethodName, from: MethodOptions): MethodOptions {
  return Object.fromEntries(Object.keys(METHODS[method].options).map((name) => [name, Reflect.get(from, name)]));
}

/** Only what has an effect, so that equal encodes have equal settings. */
export function settingsOf(draft: Draft, kind: SourceKind): EncodeOptions {
  const { goal, psnr, bounds, loss, effort, dictionaries, levels, weights, group, motion } = draft;
  const method = goal === 'budget' && !METHODS[draft.method].takesBudget ? USUAL_METHOD.budget : draft.method;
  const settings = {
    ...(goal === 'budget'
      ? { budget: { channels: psnr.length, bpp: draft.bpp, loss } }
      : { psnr, bounds: Object.keys(bounds).length > 0 ? bounds : undefined }),
    ...{ method, effort, dictionaries, levels, weights },
    ...(kind === 'clip' && { group, motion }),
    ...optionsOf(method, { ...draft, schedule: draft.solver === 'dual' ? draft.schedule : undefined }),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** The draft that gives these settings, and otherwise is as close to `draft` as it can be. */
export function draftFor(settings: EncodeOptions, draft: Draft): Draft {
  const { psnr, bounds = {}, budget, effort, dictionaries, levels, weights, group, motion } = settings;
  const method = methodOf(settings);
  return {
    ...withChannels(draft, channelCountOf(settings)),
    ...(budget && { goal: 'budget', bpp: budget.bpp, loss: budget.loss }),
    ...(psnr && { goal: 'bounds', psnr, bounds, method }),
    ...{ effort, dictionaries, levels, weights, group, motion },
    ...optionsOf(method, settings),
  };
}

/** What was remembered, if it still makes valid settings. */
export function recalledDraft(stored: unknown, kind: SourceKind): Draft | undefined {
  const { data: draft } = draftSchema.safeParse(stored);
  return draft && encodeSchema.safeParse(settingsOf(draft, kind)).success ? draft : undefined;
}

function toTenth(value: number): number {
  return Math.round(value * 10) / 10;
}

/** Bounds that rise with the logarithm of the number received, as they do when independent errors are averaged. */
export function spreadBounds(side: number, central: number, channels: number): number[] {
  const between = (count: number): number => toTenth(side + ((central - side) * Math.log(count)) / Math.log(channels));
  return Array.from({ length: channels }, (_, i) => (i === channels - 1 ? central : i === 0 ? side : between(i + 1)));
}

/** Keeps the side and central bounds, and whatever is set for the channels that stay. */
export function withChannels(draft: Draft, channels: number): Draft {
  const { psnr, bounds, loss, dictionaries, weights } = draft;
  if (channels === psnr.length) return draft;
  const central = psnr[psnr.length - 1];
  const side = psnr.length > 1 ? psnr[0] : Math.max(1, toTenth(central - USUAL_SPREAD));
  const resized = <Item>(list: readonly Item[], filler: Item): Item[] =>
    Array.from({ length: channels }, (_, index) => list[index] ?? filler);
  const stays = ([subset]: [string, number]): boolean => subset.split('+').every((name) => Number(name) <= channels);
  return {
    ...draft,
    psnr: spreadBounds(side, central, channels),
    bounds: Object.fromEntries(Object.entries(bounds).filter(stays)),
    loss: loss.length > 1 ? resized(loss, loss[0]) : loss,
    // A new channel needs a dictionary unlike the others, which the method knows best how to choose.
    dictionaries: channels < psnr.length ? dictionaries?.slice(0, channels) : undefined,
    weights: weights && resized(weights, 1),
  };
}

/** Sets one bound, and moves the others out of its way, since more descriptions never decode worse. */
export function withBound(psnr: readonly number[], index: number, bound: number): number[] {
  return psnr.map((other, i) => (i < index ? Math.min(other, bound) : i > index ? Math.max(other, bound) : bound));
}
