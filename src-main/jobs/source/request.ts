import * as z from 'zod';
import { LIMITS } from '../../../src-core/limits.ts';
import type { SourceOptions } from '../../media/source.ts';

function count(least: number, most: number, error: string): z.ZodNumber {
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

const side = count(1, Number.MAX_SAFE_INTEGER, 'A size must be whole numbers of pixels, such as 352x288.');
const corner = count(0, Number.MAX_SAFE_INTEGER, "A crop's corner must be whole numbers of pixels, from 0.").optional();
const SCALE_RULE = 'A scale must be a factor above 0 and up to 1, or a size in whole pixels to fit within.';
const scale = z.union(
  [
    z.number().gt(0, SCALE_RULE).max(1, SCALE_RULE),
    z.strictObject({ width: side.optional(), height: side.optional() }).readonly(),
  ],
  SCALE_RULE,
);
const range = z
  .tuple([z.number(), z.number()])
  .refine(([black, white]) => black !== white, 'A range needs different values for black and white.');
const rateTerm = count(1, 2 ** 31 - 1, 'A frame rate must be above 0.');

/** The fields that choose a run of a clip's frames. */
export const rangeFields = {
  start: count(0, Number.MAX_SAFE_INTEGER, 'The first frame must be a whole number, counting from 0.').optional(),
  frames: count(1, LIMITS.frames, `The number of frames must be a whole number from 1 to ${LIMITS.frames}.`).optional(),
};

/** The fields of every request that reads an image or a clip: its path, and the `SourceOptions`. */
export const sourceFields = {
  input: z.string().min(1),
  gray: z.boolean().optional(),
  size: z.tuple([side, side]).readonly().optional(),
  pixelFormat: z
    .string()
    .regex(/^\w{1,24}$/, 'A pixel format is a name such as yuv422p10le.')
    .optional(),
  range: range.readonly().optional(),
  crop: z.strictObject({ width: side, height: side, x: corner, y: corner }).readonly().optional(),
  scale: scale.optional(),
  frameRate: z.tuple([rateTerm, rateTerm]).readonly().optional(),
  sequence: z.boolean().optional(),
  ...rangeFields,
} satisfies Record<keyof SourceOptions | 'input', z.ZodType>;

/** An image or a clip, as a part of a larger request. */
export const sourceRequest = z.strictObject(sourceFields);

export type SourceRequest = z.input<typeof sourceRequest>;
