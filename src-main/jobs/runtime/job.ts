/**
 * A job is one piece of work that the window, the browser host and the command line all run the same way. Files go
 * by path, and requests, progress and results are plain data that survives structured clone. A job that fails throws
 * a `BraidError`; one is cancelled by ending its process.
 *
 * The schema of a job's request lies in a file of its own, NAME-request.ts, from which the job imports only types.
 * Hosts check what they receive against it, and the command line starts without loading zod.
 */
import type { SolverStep } from '../../../src-core/codec/results.ts';

export interface JobProgress {
  /** One lower-case word for the work in hand, such as `reading`. */
  readonly stage: string;
  /** The share of the whole job that is done, from 0 to 1, where that is known. */
  readonly fraction?: number;
  /** The group of frames or the tile in hand, counting from 0. */
  readonly segment?: number;
  readonly step?: SolverStep;
}

export interface JobContext<Progress extends JobProgress = JobProgress> {
  /** May be called very often, and from synchronous code that holds up the event loop. */
  progress(update: Progress): void;
  /** Tells the user, in a sentence, of something that does not stop the job. */
  warn(message: string): void;
  /** Hears what the window says to the job while it runs. The job must check it. The command line says nothing. */
  onSteer?(listener: (message: unknown) => void): void;
}

export type Job<Request, Result, Progress extends JobProgress = JobProgress> = (
  request: Request,
  context: JobContext<Progress>,
) => Promise<Result>;
