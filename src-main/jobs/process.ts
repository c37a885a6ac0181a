/** The entry of a job process. It loads every job and starts its threads at once, to be warm when an order comes. */
import { serveJobs } from './serve.ts';
import { JOBS } from './table.ts';
import { startThreads } from './threads.ts';

serveJobs(JOBS);
startThreads();
