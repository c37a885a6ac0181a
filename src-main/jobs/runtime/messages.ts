/** What a host and a job process say to each other. */
import type { Failure } from './failure.ts';

export interface Order {
  readonly job: string;
  /** As the window gave it: unchecked, and with handles in place of paths. */
  readonly request: unknown;
  /** The path of each handle in the request. */
  readonly paths: Readonly<Record<string, string>>;
  /** The only place where the job may write. A file there has the handle `${handle}/${name}`. */
  readonly folder: { readonly path: string; readonly handle: string };
}

/** What a host says: an order, or the window's word to the job in hand, which is unchecked. */
export type Instruction = Order | { readonly steer: unknown };

export interface Finished {
  /** Packed. */
  readonly result: Uint8Array;
  readonly warnings: readonly string[];
}

export type Report =
  | { readonly type: 'ready' }
  /** A packed list of updates. */
  | { readonly type: 'progress'; readonly updates: Uint8Array }
  | {
      readonly type: 'end';
      readonly outcome: Finished | { readonly failure: Failure };
      readonly residentBytes: number;
    };
