import type { Reply } from '../host/calls.ts';
import type { Notice } from '../host/session.ts';

export const CHANNELS = { call: 'braid:call', drop: 'braid:drop', notice: 'braid:notice' } as const;

/** All that the preload exposes to the page. */
export interface Bridge {
  call(name: string, argument: unknown): Promise<Reply>;
  /** Gives the `HostFile` of a file that was dropped or pasted from a disk, and nothing for any other. */
  drop(file: File): Promise<Reply>;
  listen(listener: (notice: Notice) => void): void;
}

declare global {
  var braidBridge: Bridge | undefined;
}
