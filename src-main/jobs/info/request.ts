import * as z from 'zod';
import type { FileFacts } from '../../../src-core/channel/packets/file.ts';
import type { MethodName } from '../../../src-core/format/description.ts';
import type { Playback, Shape } from '../../../src-core/signal/picture.ts';

/** The files need not come from one encode. */
export const infoRequest = z.strictObject({
  files: z.array(z.string().min(1)).min(1),
  /** Leave out, with a warning, a `.braid` file whose header is damaged, as decoding does. */
  skipRuined: z.boolean().optional(),
});

export type InfoRequest = z.input<typeof infoRequest>;

export interface DescriptionInfo extends Shape, Omit<FileFacts, 'header'> {
  readonly file: string;
  readonly bytes: number;
  readonly bpp: number;
  /** In hexadecimal; the same in all descriptions of an encode. */
  readonly id: string;
  /** Counting from 1. */
  readonly channel: number;
  readonly channels: number;
  readonly frames: number;
  readonly method: MethodName;
  readonly dictionary: string;
  readonly levels: number;
  /** Each channel's side bound in dB. An encode to a budget has none. */
  readonly sideBounds?: readonly number[];
  /** The bound in dB for all channels together. An encode to a budget has none. */
  readonly centralBound?: number;
  /** Frames in a group. */
  readonly group: number;
  /** Clips only. */
  readonly playback?: Playback;
}

export interface InfoResult {
  /** In the order of the request's files. */
  readonly descriptions: readonly DescriptionInfo[];
}
