import type { JobProgress } from './job.ts';

const INTERVAL_MS = 40;

/** Whether an update says only how far the work is, so that the next one makes it worthless. */
function isBare(update: JobProgress): boolean {
  const { stage, fraction, segment } = update;
  const count = (values: unknown[]): number => values.filter((value) => value !== undefined).length;
  return count(Object.values(update)) === count([stage, fraction, segment]);
}

/**
 * Gathers a job's updates into a few messages a second, losing no solver step. Jobs report from synchronous code,
 * where no timer fires, so each update looks at the clock itself.
 */
export class ProgressBatches {
  private waiting: JobProgress[] = [];
  private stage?: string;
  private sentAt = -Infinity;
  private timer?: NodeJS.Timeout;

  constructor(private readonly send: (updates: JobProgress[]) => void) {}

  add(update: JobProgress): void {
    const last = this.waiting.at(-1);
    if (last && isBare(last)) this.waiting.pop();
    this.waiting.push(update);
    if (update.stage !== this.stage || performance.now() - this.sentAt >= INTERVAL_MS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), INTERVAL_MS);
    this.stage = update.stage;
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.sentAt = performance.now();
    if (this.waiting.length > 0) this.send(this.waiting.splice(0));
  }
}
