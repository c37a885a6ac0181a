/** The one schema of encoder settings, for the library, the command line and the window. It loads no kernel. */
import * as z from 'zod';
import { CODEC_FAMILIES, parseCodecDictionaryName } from '../dictionaries/names.ts';
import { METHOD_NAMES, type MethodName } from '../format/description.ts';
import { LIMITS } from '../limits.ts';
import { oneOf, parseWith, refusing, whole, within, type Conflict } from '../options.ts';
import { problemConflicts, problemFields } from '../solvers/options.ts';
import { EFFORTS } from './efforts.ts';
import { METHODS, METHOD_FIELDS, USUAL_METHOD } from './methods/declarations.ts';

const dictionary = z.string().refine((name) => parseCodecDictionaryName(name) !== undefined, {
  error: (issue) =>
    `"${issue.input}" is not a dictionary. Choose ${CODEC_FAMILIES.join(', ')}, or a shifted grid like cdf97@1:1.`,
});

const fields = z.strictObject({
  ...problemFields,
  /** One for each channel. By default `auto`, on grids that the method chooses. */
  dictionaries: z.array(dictionary).optional(),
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
  method: oneOf('method', METHOD_NAMES).optional(),
  /** How much time to spend on smaller files. The more, the slower decoding is too. */
  effort: oneOf('level of effort', EFFORTS).default('normal'),
  /** Frames coded together in a clip. */
  group: whole('A group', 1, LIMITS.group).default(16),
  /** Motion compensation in clips; `auto` uses it in each group where it helps. */
  motion: oneOf('motion setting', ['auto', 'on', 'off']).default('auto'),
  ...METHOD_FIELDS,
});

/** Encoder settings as a caller gives them. Either `psnr` or `budget` is required. */
export type EncodeOptions = z.input<typeof fields>;
/** Encoder settings, checked and with their defaults. */
export type EncodeSettings = z.output<typeof fields>;

export function channelCountOf(settings: Pick<EncodeOptions, 'psnr' | 'budget'>): number {
  return settings.budget?.channels ?? settings.psnr?.length ?? 0;
}

export function methodOf(settings: { readonly method?: MethodName; readonly budget?: object }): MethodName {
  return settings.method ?? USUAL_METHOD[settings.budget ? 'budget' : 'bounds'];
}

function* conflicts(settings: EncodeSettings): Generator<Conflict> {
  const { psnr, bounds = {}, budget } = settings;
  const channels = channelCountOf(settings);
  if (!psnr && !budget) yield ['psnr', 'Give either PSNR bounds or a budget.'];
  if (budget && (psnr || Object.keys(bounds).length > 0)) yield ['budget', 'Give PSNR bounds or a budget, not both.'];
  if (budget && !METHODS[methodOf(settings)].takesBudget)
    yield ['method', `A budget needs the ${USUAL_METHOD.budget} method.`];
  if (budget && budget.loss.length !== 1 && budget.loss.length !== channels) {
    yield ['budget', `Give one loss rate, or one for each of the ${channels} channels.`];
  }
  yield* problemConflicts(settings, channels);
}

export const encodeSchema = refusing(fields, conflicts);

export function parseEncodeOptions(options: unknown): EncodeSettings {
  return parseWith(encodeSchema, options);
}
