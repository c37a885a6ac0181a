import * as z from 'zod';
import type { MethodName } from '../../../src-core/format/description.ts';
import type { Encoding } from '../../../src-core/channel/design/results.ts';
import { encodeFields } from '../../../src-core/channel/design/settings.ts';
import { linkSchema } from '../../../src-core/channel/models/settings.ts';
import type { EncodedDescription } from '../../../src-core/codec/results.ts';
import type { SourceInfo } from '../../media/source.ts';
import { sourceFields } from '../source/request.ts';
import { traceFields, type TraceResult } from '../source/trace.ts';

export const encodeRequest = z.strictObject({
  ...sourceFields,
  ...traceFields,
  /** The job checks them against each other, once it has read the trace. */
  settings: encodeFields.extend({ link: linkSchema.omit({ trace: true }).optional() }),
  /** Where the descriptions go. It is made if need be. */
  directory: z.string().min(1),
  /** The NAME in `NAME.1of2.braid`; by default the input's. */
  name: z
    .string()
    .regex(/^[^/\\\0]+$/, 'A name cannot be empty or hold a slash.')
    .optional(),
  /** Whether to replace existing files. */
  force: z.boolean().optional(),
});

export type EncodeRequest = z.input<typeof encodeRequest>;

export interface WrittenDescription extends Omit<EncodedDescription, 'bytes'> {
  readonly file: string;
  /** The file's length. */
  readonly bytes: number;
}

export interface EncodeResult extends Omit<Encoding, 'descriptions'>, TraceResult {
  readonly source: SourceInfo;
  readonly method: MethodName;
  /** Whether it was encoded to a budget, so that the bounds are the encoder's own. */
  readonly budgeted: boolean;
  /** Frames in a group: fewer than were asked for, where frames are large. */
  readonly group: number;
  /** One for each channel, in order. */
  readonly descriptions: readonly WrittenDescription[];
}
