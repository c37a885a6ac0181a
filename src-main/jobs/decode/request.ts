import * as z from 'zod';
import type { Shape } from '../../../src-core/signal/picture.ts';
import { rangeFields } from '../source/request.ts';

const quality = 'The quality must be a whole number from 1 to 100.';

export const decodeRequest = z.strictObject({
  /** Descriptions of one encode, in any order. */
  files: z.array(z.string().min(1)).min(1),
  /** Its extension picks the format. Several frames in an image format go to numbered files. */
  output: z.string().min(1),
  ...rangeFields,
  /** Fill tiles that no description delivered from the pixels around them. */
  inpaint: z.boolean().optional(),
  /** Smooth what only one description delivered. The bounds do not cover the result. */
  clean: z.boolean().optional(),
  /** For the lossy formats. */
  quality: z.number(quality).int(quality).min(1, quality).max(100, quality).optional(),
  /** Whether to replace existing files. */
  force: z.boolean().optional(),
});

export type DecodeRequest = z.input<typeof decodeRequest>;

export interface DecodeResult extends Shape {
  /** The files written. */
  readonly files: readonly string[];
  readonly frames: number;
  /** The channels that were used, counting from 1, out of `channels`. */
  readonly received: readonly number[];
  readonly channels: number;
}
