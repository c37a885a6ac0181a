import type { Call, Reply } from './calls.ts';
import { errorOf } from '../jobs/runtime/failure.ts';
import type { Host, HostFile } from './host.ts';
import type { Notice, Session } from './session.ts';

export type Caller<Calls extends Record<string, Call>> = <Name extends keyof Calls & string>(
  name: Name,
  ...argument: undefined extends Parameters<Calls[Name]>[0] ? [] : Parameters<Calls[Name]>
) => Promise<Awaited<ReturnType<Calls[Name]>>>;

/** The part of `Host` in which the two hosts differ, and the line over which the rest goes. */
export interface Link extends Pick<
  Host,
  'pick' | 'adopt' | 'recent' | 'addRecent' | 'save' | 'copyText' | 'setStatus'
> {
  readonly call: Caller<Session['calls']>;
  /** Stores something that the page made as a temporary file. */
  upload(file: File): Promise<HostFile>;
  /** Asks where to save, and gives the chosen name with the means to put files there; nothing if the user declines. */
  chooseTarget(name: string, extensions: readonly string[]): Promise<{ name: string; save: Host['save'] } | undefined>;
}

export interface LinkListeners {
  notice(notice: Notice): void;
  /** The host has gone, and no job will ever end. */
  lost(error: Error): void;
}

export function valueOf(reply: Reply): unknown {
  if ('failure' in reply) throw errorOf(reply.failure);
  return reply.value;
}

export function caller<Calls extends Record<string, Call>>(
  send: (name: string, argument: unknown) => Promise<Reply>,
): Caller<Calls> {
  return (async (name: string, argument?: unknown) => valueOf(await send(name, argument))) as Caller<Calls>;
}
