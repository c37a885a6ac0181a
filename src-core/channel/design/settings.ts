/** The encoder's settings in full: the codec's, a budget, and a link. For the library, the command line and the window. No kernel loads. */
import * as z from 'zod';
import { encodeSchema as codecSchema, type EncodeOptions as CodecOptions } from '../../codec/settings.ts';
import { LIMITS } from '../../limits.ts';
import { parseWith, refusing, whole, within, type Conflict } from '../../options.ts';
import { linkConflicts, linkSchema, type LinkSettings } from '../models/settings.ts';

export const BUDGET_UNITS = ['bpp', 'bytes', 'bitrate'] as const;
export type BudgetUnit = (typeof BUDGET_UNITS)[number];

export const USUAL_CONFIDENCE = 0.99;
const MOST_LOSS = 0.99;
const LOSS_RANGE = `A loss rate must be from 0 to ${MOST_LOSS}, such as 0.1 for 10%.`;

/** A total for all channels, or a list that gives each its own share. */
function amount(least: number, most: number, error: string): z.ZodType<number | number[], number | number[]> {
  const one = within(least, most, error);
  return z.union([one, z.array(one).min(1, error)], { error });
}

export const encodeFields = z.strictObject({
  ...codecSchema.shape,
  /** In place of bounds: the least expected error for a size, which is given in one of three units. */
  budget: z
    .strictObject({
      channels: whole('The number of channels', 1, LIMITS.channels),
      /** Bits per pixel. */
      bpp: amount(1e-4, 64, 'The budget must be from 0.0001 to 64 bits per pixel.').optional(),
      /** For the whole image or clip. */
      bytes: amount(1, 2e9, 'The target size must be from 1 byte to 2 GB.').optional(),
      /** Bits per second, for a clip. */
      bitrate: amount(1, 1e10, 'The bit rate must be from 1 bit/s to 10 Gbit/s.').optional(),
      /** Short for a `link` that loses whole descriptions at these rates: one for all channels, or one for each. */
      loss: z.array(within(0, MOST_LOSS, LOSS_RANGE)).optional(),
    })
    .optional(),
  /** What the channels lose. Under any model but `erasure` the descriptions are protected by parity. */
  link: linkSchema.optional(),
  /** With bounds and a link: the chance with which each bound is to hold on the channels that are up. 0.99 by default. */
  confidence: within(0.5, 0.999999, 'The confidence must be from 0.5 to 0.999999, such as 0.99 for 99%.').optional(),
});

/** Encoder settings as a caller gives them. Either `psnr` or `budget` is required. */
export type EncodeOptions = z.input<typeof encodeFields>;
/** Encoder settings, checked and with their defaults. */
export type EncodeSettings = z.output<typeof encodeFields>;

export function channelCountOf({ budget, psnr }: Pick<EncodeOptions, 'psnr' | 'budget'>): number {
  return budget?.channels ?? psnr?.length ?? 0;
}

/** The link that the settings state or imply. Bounds alone have none. */
export function linkOf({ link, budget }: Pick<EncodeSettings, 'link' | 'budget'>): LinkSettings | undefined {
  return link ?? (budget && linkSchema.parse({ loss: budget.loss }));
}

/** Whether the descriptions get parity. Nothing helps a channel that arrives whole or not at all. */
export function needsProtection({ link }: Pick<EncodeOptions, 'link'>): boolean {
  return (link?.model ?? 'erasure') !== 'erasure';
}

/** Whether a clip's length must be known before its first group is encoded. */
export function needsLength({ budget, link }: Pick<EncodeOptions, 'budget' | 'link'>): boolean {
  return budget?.bytes !== undefined || link?.model === 'outage';
}

/** What the source coder needs. Under a budget it makes a description for each entry of `loss`. */
export function codecOptionsOf(settings: EncodeSettings, loss: number[]): CodecOptions {
  const own = Object.entries(settings).filter(([field]) => field in codecSchema.shape);
  // The bytes are handed to it group by group.
  return { ...Object.fromEntries(own), budget: settings.budget && { channels: loss.length, bpp: 1, loss } };
}

function* budgetConflicts(
  settings: EncodeSettings,
  budget: NonNullable<EncodeSettings['budget']>,
): Generator<Conflict> {
  const { channels, loss } = budget;
  const amounts = BUDGET_UNITS.flatMap((unit) => (budget[unit] === undefined ? [] : [[budget[unit]].flat()]));
  if (amounts.length !== 1) yield ['budget', 'Give a budget in one unit: bits per pixel, a size or a bit rate.'];
  const shares = amounts[0]?.length ?? 1;
  if (shares !== 1 && shares !== channels) {
    yield ['budget', `Give one budget for all channels, or one for each: ${channels}, not ${shares}.`];
  }
  if (loss && settings.link) yield ['budget', 'Give the loss rates in the link or in the budget, not both.'];
  if (loss && loss.length !== 1 && loss.length !== channels) {
    yield ['budget', `Give one loss rate, or one for each of the ${channels} channels.`];
  }
  if (settings.weights && (shares > 1 || needsProtection(settings))) {
    yield ['weights', "Weights cannot move bytes between these channels. Give each channel's own budget in a list."];
  }
}

export function* encodeConflicts(settings: EncodeSettings): Generator<Conflict> {
  const { budget, link, confidence } = settings;
  const channels = channelCountOf(settings);
  const { error } = codecSchema.safeParse(
    codecOptionsOf(
      settings,
      Array.from({ length: Math.min(channels, LIMITS.channels) }, () => 0),
    ),
  );
  for (const { path, message } of error?.issues ?? []) yield [String(path[0]), message];
  if (budget) yield* budgetConflicts(settings, budget);
  if (confidence !== undefined && (budget || !link)) yield ['confidence', 'A confidence needs PSNR bounds and a link.'];
  if (!link) return;
  for (const [, message] of linkConflicts(link, channels)) yield ['link', message];
  if (link.loss?.some((rate) => rate > MOST_LOSS)) yield ['link', LOSS_RANGE];
  if (link.down?.some((chance) => chance > MOST_LOSS))
    yield ['link', `A channel can be down with a chance of at most ${MOST_LOSS}.`];
}

export const encodeSchema = refusing(encodeFields, encodeConflicts);

export function parseEncodeOptions(options: unknown): EncodeSettings {
  return parseWith(encodeSchema, options);
}
