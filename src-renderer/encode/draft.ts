/** The settings as the form holds them. Unlike the encoder's, they keep what does not apply just now. */
import * as z from 'zod';
import {
  BUDGET_UNITS,
  channelCountOf,
  encodeSchema,
  USUAL_CONFIDENCE,
} from '../../src-core/channel/design/settings.ts';
import type { BudgetUnit, EncodeOptions } from '../../src-core/channel/design/settings.ts';
import { METHOD_FIELDS, METHODS, USUAL_METHOD } from '../../src-core/codec/methods/declarations.ts';
import { EFFORTS } from '../../src-core/codec/efforts.ts';
import { methodOf } from '../../src-core/codec/settings.ts';
import { METHOD_NAMES, type MethodName } from '../../src-core/format/description.ts';
import { LIMITS } from '../../src-core/limits.ts';
import { SCHEDULE_NAMES } from '../../src-core/optimise/names.ts';
import { SOLVERS } from '../../src-core/solvers/options.ts';
import type { Settings } from '../state/settings.ts';
import { linkOptionsOf, resized, storedLink, USUAL_LINK, type Link } from './link.ts';

const draftSchema = z.object({
  goal: z.enum(['bounds', 'budget']),
  /** Their count is the number of channels, whatever the goal. */
  psnr: z.array(z.number()).min(1).max(LIMITS.channels),
  bounds: z.record(z.string(), z.number()),
  /** Whether bounds are to hold on the link, and with what chance. A budget is always designed for it. */
  protect: z.boolean(),
  confidence: z.number(),
  /** The budget: one amount for all channels, or one for each. */
  unit: z.enum(BUDGET_UNITS),
  amounts: z.array(z.number()).min(1),
  link: storedLink,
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

/** Release 1 had budgets only in bits per pixel, and links that lose whole descriptions. */
const firstReleaseDraft = z
  .looseObject({ bpp: z.number(), loss: z.array(z.number()) })
  .transform(({ bpp, loss, ...rest }) => ({
    ...rest,
    ...{ protect: false, confidence: USUAL_CONFIDENCE, unit: 'bpp', amounts: [bpp] },
    link: { ...USUAL_LINK, model: 'erasure', loss },
  }));

export type Draft = Readonly<Omit<z.output<typeof draftSchema>, 'link'> & { link: Link }>;
export type SourceKind = 'image' | 'clip';

/** In dB: how far under the central bound the side bound starts. */
const USUAL_SPREAD = 4;

type MethodOptions = Pick<EncodeOptions, keyof typeof METHOD_FIELDS>;

/** The options that a method declares, each with its value in `from` or with none. */
function optionsOf(method: MethodName, from: MethodOptions): MethodOptions {
  return Object.fromEntries(Object.keys(METHODS[method].options).map((name) => [name, Reflect.get(from, name)]));
}

/** Whether the link matters to the encoder. */
export function usesLink({ goal, protect }: Draft): boolean {
  return goal === 'budget' || protect;
}

/** Whether the descriptions get parity. None helps a channel that arrives whole or not at all. */
export function isProtected(draft: Draft): boolean {
  return usesLink(draft) && draft.link.model !== 'erasure';
}

/** Whether weights can move bytes from one channel to another. */
export function takesWeights(draft: Draft): boolean {
  return !isProtected(draft) && (draft.goal === 'bounds' || draft.amounts.length === 1);
}

/** The unit of a budget, and its one total or its amount for each channel. */
export function amountsOf(budget: NonNullable<EncodeOptions['budget']>): { unit: BudgetUnit; amounts: number[] } {
  const unit = BUDGET_UNITS.find((name) => budget[name] !== undefined) ?? 'bpp';
  return { unit, amounts: [budget[unit] ?? []].flat() };
}

function goalOf(draft: Draft): Settings {
  const { goal, psnr, bounds, confidence, unit, amounts, link } = draft;
  const channels = psnr.length;
  const designed = isProtected(draft) && {
    link: linkOptionsOf(link, channels),
    trace: link.model === 'trace' ? link.trace : undefined,
  };
  if (goal === 'bounds') {
    return {
      psnr,
      bounds: Object.keys(bounds).length > 0 ? bounds : undefined,
      ...(designed && { ...designed, confidence }),
    };
  }
  const budget = { channels, [unit]: amounts.length > 1 ? amounts : amounts[0] };
  return designed ? { budget, ...designed } : { budget: { ...budget, loss: resized(link.loss, channels) } };
}

/** Only what has an effect, so that equal encodes have equal settings. */
export function settingsOf(draft: Draft, kind: SourceKind): Settings {
  const { goal, effort, dictionaries, levels, weights, group, motion } = draft;
  const method = goal === 'budget' && !METHODS[draft.method].takesBudget ? USUAL_METHOD.budget : draft.method;
  const settings = {
    ...goalOf(draft),
    ...{ method, effort, dictionaries, levels, weights: takesWeights(draft) ? weights : undefined },
    ...(kind === 'clip' && { group, motion }),
    ...optionsOf(method, { ...draft, schedule: draft.solver === 'dual' ? draft.schedule : undefined }),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

function linkFor({ link, budget, trace }: Settings, present: Link): Link {
  if (!link) return budget?.loss ? { ...present, model: 'erasure', loss: budget.loss } : present;
  return { ...USUAL_LINK, ...link, trace };
}

/** The draft that gives these settings, and otherwise is as close to `draft` as it can be. */
export function draftFor(settings: Settings, draft: Draft): Draft {
  const { psnr, bounds = {}, budget, confidence = draft.confidence } = settings;
  const { effort, dictionaries, levels, weights, group, motion } = settings;
  const method = methodOf(settings);
  const kept = withChannels(draft, channelCountOf(settings));
  return {
    ...kept,
    ...(budget && { goal: 'budget', ...amountsOf(budget) }),
    ...(psnr && { goal: 'bounds', psnr, bounds, method, protect: settings.link !== undefined, confidence }),
    ...{ link: linkFor(settings, kept.link), effort, dictionaries, levels, weights, group, motion },
    ...optionsOf(method, settings),
  };
}

/** What was remembered, if it still makes valid settings. */
export function recalledDraft(stored: unknown, kind: SourceKind): Draft | undefined {
  const { data: draft } = draftSchema.safeParse(firstReleaseDraft.safeParse(stored).data ?? stored);
  if (!draft) return undefined;
  // A trace has to be chosen again, which is no fault of the rest.
  const link = draft.link.model === 'trace' ? USUAL_LINK : draft.link;
  return encodeSchema.safeParse(settingsOf({ ...draft, link }, kind)).success ? draft : undefined;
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
  const { psnr, bounds, amounts, link, dictionaries, weights } = draft;
  if (channels === psnr.length) return draft;
  const central = psnr[psnr.length - 1];
  const side = psnr.length > 1 ? psnr[0] : Math.max(1, toTenth(central - USUAL_SPREAD));
  const stays = ([subset]: [string, number]): boolean => subset.split('+').every((name) => Number(name) <= channels);
  return {
    ...draft,
    psnr: spreadBounds(side, central, channels),
    bounds: Object.fromEntries(Object.entries(bounds).filter(stays)),
    amounts: resized(amounts, channels),
    link: { ...link, loss: resized(link.loss, channels), down: resized(link.down, channels) },
    // A new channel needs a dictionary unlike the others, which the method knows best how to choose.
    dictionaries: channels < psnr.length ? dictionaries?.slice(0, channels) : undefined,
    weights: weights && Array.from({ length: channels }, (_, index) => weights[index] ?? 1),
  };
}

/** Sets one bound, and moves the others out of its way, since more descriptions never decode worse. */
export function withBound(psnr: readonly number[], index: number, bound: number): number[] {
  return psnr.map((other, i) => (i < index ? Math.min(other, bound) : i > index ? Math.max(other, bound) : bound));
}
