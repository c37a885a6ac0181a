import { errorOf } from '../jobs/runtime/failure.ts';
import type { JobName, Outcome, ProgressOf, ResultOf, RunOptions } from '../host/host.ts';
import type { Notice } from '../host/session.ts';
import { pack, unpack } from '../jobs/runtime/wire.ts';
import type { Link } from '../host/link.ts';

type JobNotice = Extract<Notice, { ticket: number }>;

/** The jobs that the page is waiting for. */
export class Runs {
  private readonly waiting = new Map<number, { hear(notice: JobNotice): void; fail(reason: unknown): void }>();
  private tickets = 0;

  constructor(private readonly call: Link['call']) {}

  start<Name extends JobName>(job: Name, request: unknown, options: RunOptions<Name> = {}): Promise<Outcome<Name>> {
    const { onProgress, onStart, signal } = options;
    const ticket = this.tickets++;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      // The round trip strips Svelte's proxies, which cannot be cloned.
      const sent = this.call('run', { ticket, job, request: unpack(pack(request)) });
      const forget = (): void => {
        this.waiting.delete(ticket);
        signal?.removeEventListener('abort', cancel);
      };
      const fail = (reason: unknown): void => {
        forget();
        reject(reason);
      };
      const cancel = (): void => {
        fail(signal?.reason);
        sent.then(() => this.call('cancel', ticket)).catch(fail);
      };
      const hear = (notice: JobNotice): void => {
        if (notice.type === 'failed') return fail(errorOf(notice.failure));
        if (notice.type === 'progress') {
          for (const update of unpack(notice.updates) as ProgressOf<Name>[]) onProgress?.(update);
          return;
        }
        forget();
        resolve({ result: unpack(notice.result) as ResultOf<Name>, files: notice.files, warnings: notice.warnings });
      };
      this.waiting.set(ticket, { hear, fail });
      signal?.addEventListener('abort', cancel);
      sent.catch(fail);
      onStart?.((message) => void this.call('steer', { ticket, message: unpack(pack(message)) }).catch(fail));
    });
  }

  hear(notice: JobNotice): void {
    const run = this.waiting.get(notice.ticket);
    if (run) return run.hear(notice);
    // It finished just as it was cancelled, so nobody else will release its files.
    if (notice.type === 'finished')
      void this.call(
        'release',
        notice.files.map(({ handle }) => handle),
      );
  }

  failAll(error: Error): void {
    for (const run of [...this.waiting.values()]) run.fail(error);
  }
}
