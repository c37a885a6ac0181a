import * as z from 'zod';
import { BLUR_RANGES } from '../../../src-core/restore/operators/psf.ts';
import { RESTORE_RANGES } from '../../../src-core/restore/pictures/options.ts';
import type { Shape } from '../../../src-core/signal/picture.ts';
import { SCHEDULE_NAMES } from '../../../src-core/optimise/names.ts';
import { sourceFields } from '../source/request.ts';

/** A number in a range, which the error calls by `name`. */
function ranged(name: string, [least, most]: readonly [number, number]): z.ZodNumber {
  const error = `${name} must be from ${least} to ${most}.`;
  return z.number({ error }).min(least, { error }).max(most, { error });
}

const file = z.string().min(1);
const sigma = ranged('The noise level', RESTORE_RANGES.sigma);

const blur = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(['gaussian', 'disc']), radius: ranged("The blur's radius", BLUR_RANGES.radius) }),
  z.strictObject({
    kind: z.literal('motion'),
    length: ranged("The blur's length", BLUR_RANGES.length),
    angle: ranged("The blur's angle", BLUR_RANGES.angle).optional(),
  }),
]);

/** The options that tasks share are those of `RestoreOptions`. */
const shared = z.strictObject({
  input: file,
  gray: z.boolean().optional(),
  range: sourceFields.range,
  /** Its extension picks the format. */
  output: file,
  force: z.boolean().optional(),
  quality: ranged('The quality', [1, 100]).int().optional(),
  /** A clean picture to measure the input and the result against. */
  reference: file.optional(),
  sigma: z.union([sigma, z.literal('auto')], { error: 'The noise level must be from 0 to 255, or auto.' }).optional(),
  strength: ranged('The strength', RESTORE_RANGES.strength).optional(),
  constrained: z.boolean().optional(),
  tau: ranged('Tau', RESTORE_RANGES.tau).optional(),
  accuracy: ranged('The accuracy', RESTORE_RANGES.accuracy).optional(),
  schedule: z.enum(SCHEDULE_NAMES, { error: `The schedule must be one of ${SCHEDULE_NAMES.join(', ')}.` }).optional(),
});

export const restoreRequest = z.discriminatedUnion('task', [
  shared.extend({
    task: z.literal('denoise'),
    p: ranged('The power p', RESTORE_RANGES.p).optional(),
    isotropic: z.boolean().optional(),
  }),
  /** The mask is an image or an .npy file. */
  shared.extend({ task: z.literal('inpaint'), mask: file }),
  /** Either `blur`, or `psf`: a point spread function as an image or an .npy file. */
  shared.extend({
    task: z.literal('deblur'),
    blur: blur.optional(),
    psf: file.optional(),
    rho: ranged('Rho', RESTORE_RANGES.rho).optional(),
  }),
]);

/** Without noise or a blur, it only changes the image's format. */
export const degradeRequest = shared
  .pick({ input: true, gray: true, output: true })
  .extend({ sigma: sigma.optional(), blur: blur.optional() });

export type DegradeRequest = z.input<typeof degradeRequest>;
export type RestoreRequest = z.input<typeof restoreRequest>;

export interface RestoreResult extends Shape {
  readonly file: string;
  /** The noise level that was given or estimated, in 8-bit units. */
  readonly sigma: number;
  readonly iterations: number;
  /** The root mean square difference from the input, in 8-bit units. */
  readonly change: number;
  /** The number of pixels that inpainting filled. */
  readonly filled?: number;
  /** In dB against the reference. */
  readonly psnr?: { readonly before: number; readonly after: number };
}
