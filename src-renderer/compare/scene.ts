import type { Losses } from '../../src-core/channel/simulation/timetable.ts';
import { channelsOf, type Subset } from '../../src-core/signal/subsets.ts';
import type { RequestOf } from '../../src-main/host/host.ts';
import type { FrameSource } from '../frames/frame-source.ts';
import { filesOf, qualityOf, type Run } from '../state/runs.svelte.ts';

/** The pictures on one side of the wipe. */
export interface Shown {
  readonly label: string;
  /** In place of a label that makes no sense without its caption. */
  readonly spoken?: string;
  readonly frameSource: FrameSource;
  /** The channels that it is decoded from. */
  readonly subset?: Subset;
  /** What else there is to know of it, such as its size. */
  readonly note?: string;
  /** Where a job finds the same pictures, to measure them. */
  readonly origin?: Pick<RequestOf<'measure'>, 'files' | 'input'>;
  /** In dB, where that is known without measuring. */
  readonly framePsnr?: readonly number[];
}

/** What a view shows, and the losses under which anything else is compared with it. */
export interface Scene {
  readonly run: Run;
  readonly own: Shown;
  /** The link that a rival's erasure code is designed for; nothing while its trace has yet to be chosen. */
  readonly link?: Pick<RequestOf<'rival'>, 'settings' | 'trace'>;
  /** The channels that are switched on. Or one transmission: how any run is sent, and what this one lost. */
  readonly losses:
    { readonly received: Subset } | { readonly lost?: Losses; sending(run: Run): RequestOf<'transmit'> | undefined };
}

export function decoded(run: Run, subset: Subset, label: string): Shown {
  return {
    label,
    subset,
    frameSource: run.loader.reconstruction(subset),
    origin: channelsOf(subset).length > 0 ? { files: filesOf(run, subset) } : undefined,
    framePsnr: qualityOf(run, subset)?.framePsnr,
  };
}
