import { TimeLeft } from '../../src-core/time-left.ts';
import type { Job, JobProgress } from '../jobs/runtime/job.ts';
import { about, printWarning } from './print.ts';

/** Milliseconds between redraws, and before the first, so that quick jobs show nothing. */
const REDRAW_INTERVAL = 150;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

function describe({ stage, fraction }: JobProgress, left: string | undefined): string {
  if (fraction === undefined) return `${stage}…`;
  const share = Math.min(1, Math.max(0, fraction));
  const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  return `${bar} ${String(Math.floor(100 * share)).padStart(3)}%  ${stage}${left ? `, ${left}` : ''}`;
}

/**
 * Runs a job in this process. Warnings go to standard error, and so does progress if that is a terminal.
 * In a batch, they name their `subject`.
 */
export async function runJob<Request, Result, Progress extends JobProgress>(
  job: Job<Request, Result, Progress>,
  request: Request,
  subject?: string,
): Promise<Result> {
  let lastDrawn = performance.now();
  let showing = false;
  const timeLeft = new TimeLeft();
  function clear(): void {
    if (showing) process.stderr.write(CLEAR_LINE);
    showing = false;
  }
  function progress(update: JobProgress): void {
    if (performance.now() - lastDrawn < REDRAW_INTERVAL) return;
    lastDrawn = performance.now();
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    process.stderr.write(CLEAR_LINE + describe(update, timeLeft.after(update.fraction, lastDrawn)));
    showing = true;
  }
  function warn(message: string): void {
    clear();
    printWarning(about(subject, message));
  }
  try {
    return await job(request, { progress, warn });
  } finally {
    clear();
  }
}
