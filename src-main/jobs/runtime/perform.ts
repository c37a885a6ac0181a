import { parseWith } from '../../../src-core/options.ts';
import { BraidError } from '../../../src-core/errors.ts';
import { failureOf, type Failure } from './failure.ts';
import { pack } from './wire.ts';
import type { Entry } from './entry.ts';
import type { JobContext, JobProgress } from './job.ts';
import type { Finished, Order } from './messages.ts';
import { withoutPaths, withPaths } from './paths.ts';
import { ProgressBatches } from './progress-batches.ts';

export type JobTable = Readonly<Record<string, Entry<unknown, unknown, JobProgress>>>;

/** Checks an order, runs its job, and makes what comes of it fit for the window. */
export async function perform(
  jobs: JobTable,
  order: Order,
  sendProgress: (updates: Uint8Array) => void,
  onSteer?: JobContext['onSteer'],
): Promise<Finished | { failure: Failure }> {
  const hide = (text: string): string => withoutPaths(order, text);
  const batches = new ProgressBatches((updates) => sendProgress(pack(updates, hide)));
  const warnings = new Set<string>();
  try {
    if (!Object.hasOwn(jobs, order.job)) throw new BraidError('settings', `There is no job "${order.job}".`);
    const entry = jobs[order.job];
    const request = parseWith(entry.schema, withPaths(order, entry));
    const result = await entry.job(request as never, {
      progress: (update) => batches.add(update),
      warn: (message) => warnings.add(hide(message)),
      onSteer,
    });
    return { result: pack(result, hide), warnings: [...warnings] };
  } catch (error) {
    if (!(error instanceof BraidError)) console.error(error);
    const failure = failureOf(error);
    return { failure: { ...failure, message: hide(failure.message) } };
  } finally {
    batches.flush();
  }
}
