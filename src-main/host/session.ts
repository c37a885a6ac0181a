import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import { BraidError } from '../../src-core/errors.ts';
import type { Finished } from '../jobs/runtime/messages.ts';
import type { JobPool } from '../jobs/runtime/pool.ts';
import { checked, handles, theme } from './calls.ts';
import { failureOf, type Failure } from '../jobs/runtime/failure.ts';
import { FileTable } from './files.ts';
import type { Command, HostFile, Theme } from './host.ts';
import type { Preferences } from './preferences.ts';
import { grantSamples } from './samples.ts';
import { discard } from './scratch.ts';

/** What a host tells its page unasked. A `ticket` is the page's own number for a job. */
export type Notice =
  | { readonly type: 'progress'; readonly ticket: number; readonly updates: Uint8Array }
  | ({ readonly type: 'finished'; readonly ticket: number; readonly files: readonly HostFile[] } & Finished)
  | { readonly type: 'failed'; readonly ticket: number; readonly failure: Failure }
  | { readonly type: 'command'; readonly command: Command }
  | { readonly type: 'open'; readonly files: readonly HostFile[] }
  | { readonly type: 'theme'; readonly theme: Theme };

/** What lasts as long as the host does. */
export interface Services {
  readonly pool: JobPool;
  readonly preferences: Preferences;
  /** The host's temporary folder. */
  readonly scratch: string;
}

const key = z.string().max(100);
const smallValue = z.unknown().refine((value) => (JSON.stringify(value) ?? '').length <= 100_000);

/** So that a question about addresses shows them whole, and nothing but them. */
const [MOST_ADDRESSES, READABLE] = [16, /^[!-~]{1,300}$/];

/** Every text in a request that a job could take for an address. */
function addressesIn(value: unknown): string[] {
  if (typeof value === 'string') return /^udp:/i.test(value) ? [value] : [];
  const isOpaque = typeof value !== 'object' || value === null || ArrayBuffer.isView(value);
  return isOpaque ? [] : Object.values(value).flatMap(addressesIn);
}

/** One loaded page: its files, its jobs, and the calls that both hosts answer alike. */
export class Session {
  readonly files: FileTable;
  private readonly folder: string;
  private readonly running = new Map<number, { readonly stop: AbortController; readonly over: Promise<void> }>();
  private readonly steering = new Map<number, (message: unknown) => void>();
  private readonly allowed = new Set<string>();

  readonly calls = {
    samples: checked(z.undefined(), () => grantSamples(this.files)),
    gather: checked(handles, (files) => this.files.gather(files)),
    release: checked(handles, (files) => this.files.release(files)),
    run: checked(z.object({ ticket: z.int(), job: z.string(), request: z.unknown() }), ({ ticket, job, request }) => {
      const stop = new AbortController();
      this.running.set(ticket, { stop, over: this.run(ticket, job, request, stop.signal) });
    }),
    cancel: checked(z.int(), (ticket) => this.running.get(ticket)?.stop.abort()),
    steer: checked(z.object({ ticket: z.int(), message: smallValue }), ({ ticket, message }) =>
      this.steering.get(ticket)?.(message ?? null),
    ),
    recall: checked(key, (name) => this.services.preferences.get(`page.${name}`, z.unknown())),
    remember: checked(z.object({ key, value: smallValue.optional() }), ({ key, value }) =>
      this.services.preferences.set(`page.${key}`, value),
    ),
    setTheme: checked(theme, (choice) => this.services.preferences.set('theme', choice)),
  };

  constructor(
    private readonly services: Services,
    readonly notify: (notice: Notice) => void,
    /** Asks the user, out of the page's reach. A host that cannot ask allows no address. */
    private readonly mayUse?: (addresses: readonly string[]) => Promise<boolean>,
  ) {
    this.folder = join(services.scratch, randomUUID());
    this.files = new FileTable(this.folder);
  }

  /** Ends the page's jobs and deletes its temporary files. */
  async close(): Promise<void> {
    const jobs = [...this.running.values()];
    for (const { stop } of jobs) stop.abort();
    await Promise.all(jobs.map(({ over }) => over));
    await discard(this.folder);
  }

  private async allow(addresses: readonly string[]): Promise<void> {
    const unknown = [...new Set(addresses)].filter((address) => !this.allowed.has(address));
    if (unknown.length === 0) return;
    if (!this.mayUse)
      throw new BraidError('settings', 'In a browser, Braid uses no address. Use the desktop app or the command line.');
    if (unknown.length > MOST_ADDRESSES || !unknown.every((address) => READABLE.test(address))) {
      throw new BraidError('settings', `Give up to ${MOST_ADDRESSES} addresses, each like udp://192.0.2.1:5000.`);
    }
    if (!(await this.mayUse(unknown)))
      throw new BraidError('settings', 'You did not allow that, so the network was not used.');
    for (const address of unknown) this.allowed.add(address);
  }

  private async run(ticket: number, job: string, request: unknown, signal: AbortSignal): Promise<void> {
    let folder;
    try {
      await this.allow(addressesIn(request));
      folder = await this.files.newFolder();
      const order = { job, request, paths: this.files.pathsIn(request), folder };
      const onProgress = (updates: Uint8Array): void => this.notify({ type: 'progress', ticket, updates });
      const finished = await this.services.pool.run(order, onProgress, signal, (steer) =>
        this.steering.set(ticket, steer),
      );
      signal.throwIfAborted();
      this.notify({ type: 'finished', ticket, files: await this.files.collect(folder), ...finished });
    } catch (error) {
      if (folder) await discard(folder.path);
      this.notify({ type: 'failed', ticket, failure: failureOf(error) });
    } finally {
      this.running.delete(ticket);
      this.steering.delete(ticket);
    }
  }
}
