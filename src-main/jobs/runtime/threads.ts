import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { inviteThread, serveTasks } from '../../../src-core/kernels/parallel.ts';

let running = 1;

/**
 * Lets the kernels use this many threads in all: by default `BRAID_THREADS`, or else every core. It returns at once;
 * each worker joins in when it is ready, and none keeps the process alive.
 */
export function startThreads(count = Number(process.env.BRAID_THREADS) || availableParallelism()): void {
  for (; running < count; running++) {
    const workerData = inviteThread();
    if (!workerData) return;
    const source = `(${serveTasks.toString()})(require('node:worker_threads').workerData)`;
    const worker = new Worker(source, { eval: true, workerData, execArgv: [] });
    // A worker that cannot start has claimed no task, so the others simply do its share.
    worker.on('error', (error) => process.emitWarning(`A worker thread did not start. ${error.message}`)).unref();
  }
}
