/** The entry of a job process. It loads every job and starts its threads at once, to be warm when an order comes. */
import { serveJobs } from './runtime/serve.ts';
import { JOBS } from './table.ts';
import { startThreads } from './runtime/threads.ts';

// Jobs go on without a thread that fails, only more slowly, so this is the one trace of it.
process.on('worker', (worker) => worker.on('error', (error) => console.error('A thread failed:', error)));

serveJobs(JOBS);
startThreads();
