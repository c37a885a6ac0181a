/** The requests of the Live view. The host asks the user about every `udp://` address in them. */
import * as z from 'zod';
import { linkSchema } from '../../../src-core/channel/models/settings.ts';
import { LIMITS } from '../../../src-core/limits.ts';
import type { Picture, Playback, Shape } from '../../../src-core/signal/picture.ts';
import type { Cutout } from '../../../src-core/view/cutout.ts';
import type { PathStatus, ReceiveStatus } from '../../network/status.ts';
import type { JobProgress } from '../runtime/job.ts';
import { traceFields } from '../source/trace.ts';

const addresses = z.array(z.string().regex(/^udp:/i, 'Write an address like udp://192.0.2.1:5000.'));
const keyFile = z.string().min(1).optional();

const descriptions = z.strictObject({
  files: z.array(z.string().min(1)).min(1),
  /** What to add parity for, where the descriptions have none. */
  link: linkSchema.omit({ trace: true }),
  ...traceFields,
});

/** For each description's path. The window may send new ones while the job runs. */
export const pathConditions = z
  .array(z.strictObject({ loss: z.number().min(0).max(1), isCut: z.boolean() }))
  .max(LIMITS.channels);

export const liveSendRequest = descriptions.extend({ to: addresses, keyFile, repeat: z.boolean() });
export const listenRequest = z.strictObject({ listen: addresses, keyFile, latency: z.number() });
export const loopbackRequest = descriptions.extend({ conditions: pathConditions });

export type LiveSendRequest = z.input<typeof liveSendRequest>;
export type ListenRequest = z.input<typeof listenRequest>;
export type LoopbackRequest = z.input<typeof loopbackRequest>;

/** Frames that are due, each reduced to a cutout of all of it. */
export interface LiveFrames extends Shape {
  readonly playback?: Playback;
  readonly cutout: Cutout;
  readonly pictures: readonly Picture[];
  readonly state: 'whole' | 'partial' | 'concealed';
}

/** A live job may never end, so its warnings come as progress too. */
export interface LiveProgress extends JobProgress {
  readonly listening?: readonly string[];
  readonly paths?: readonly (PathStatus & { readonly fault?: string })[];
  readonly dropped?: ReceiveStatus['dropped'];
  readonly frames?: LiveFrames;
  readonly warning?: string;
}
