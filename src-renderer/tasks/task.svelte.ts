import { SvelteSet } from 'svelte/reactivity';
import type { JobName, Outcome, ProgressOf, RequestOf } from '../../src-main/host/host.ts';

export interface Failure {
  /** Fit to show. */
  readonly message: string;
  /** The setting at fault, where there is one. */
  readonly field?: string;
}

export function failureOf(error: unknown): Failure {
  const { message = String(error), field } = (error ?? {}) as Partial<Failure>;
  return { message, field };
}

/** Every task that is running, for the taskbar and for Cancel. */
export const runningTasks = new SvelteSet<Task>();

/** One line of work that runs as jobs. Starting it again cancels the stale job. */
export class Task {
  /** With a capital, such as `Solving`. */
  stage = $state('');
  fraction = $state<number>();
  error = $state.raw<Failure>();
  /** Whether the last job was cancelled, rather than replaced or finished. */
  cancelled = $state(false);
  /** Speaks to the job that is running. */
  steer?: (message: unknown) => void;
  #controller?: AbortController;

  get running(): boolean {
    return runningTasks.has(this);
  }

  /** Gives nothing if the job failed, which sets `error`, or was cancelled or replaced. */
  async run<Name extends JobName>(
    job: Name,
    request: RequestOf<Name>,
    onProgress?: (progress: ProgressOf<Name>) => void,
  ): Promise<Outcome<Name> | undefined> {
    this.reset();
    const { signal } = (this.#controller = new AbortController());
    runningTasks.add(this);
    try {
      const outcome = await host.run(job, $state.snapshot(request) as RequestOf<Name>, {
        signal,
        onStart: (steer) => (this.steer = steer),
        onProgress: (progress: ProgressOf<Name> & { stage: string; fraction?: number }) => {
          if (signal.aborted) return;
          this.stage = progress.stage.charAt(0).toUpperCase() + progress.stage.slice(1);
          this.fraction = progress.fraction;
          onProgress?.(progress);
        },
      });
      if (!signal.aborted) return outcome;
      void host.release(outcome.files.map((file) => file.handle));
    } catch (error) {
      if (!signal.aborted) this.error = failureOf(error);
    } finally {
      if (!signal.aborted) runningTasks.delete(this);
    }
  }

  cancel(): void {
    if (!this.running) return;
    this.reset();
    this.cancelled = true;
  }

  /** Ends any job, and forgets how the last one went. */
  reset(): void {
    this.#controller?.abort();
    runningTasks.delete(this);
    this.stage = 'Starting';
    this.fraction = this.error = undefined;
    this.cancelled = false;
  }
}
