import { untrack } from 'svelte';
import type { JobName, Outcome, RequestOf } from '../../src-main/host/host.ts';
import { Task } from './task.svelte.ts';

/** Keeps the outcome of a job in step with a request. Make it where effects can be made. */
export class Follower<Name extends JobName> {
  readonly task = new Task();
  #latest = $state.raw<{ readonly wish: string; readonly outcome: Outcome<Name> }>();
  readonly #request: () => RequestOf<Name> | undefined;
  readonly #wish = $derived.by(() => JSON.stringify(this.#request()) as string | undefined);

  /** Never that of an earlier request. Its files last until the request changes. */
  readonly outcome = $derived(this.#latest && this.#latest.wish === this.#wish ? this.#latest.outcome : undefined);

  /** `request` is reactive, and gives nothing while there is no work. It must rest for `settle` ms to be acted on. */
  constructor(job: Name, settle: number, request: () => RequestOf<Name> | undefined) {
    this.#request = request;
    $effect(() => {
      const [wish, wanted] = [this.#wish, untrack(request)];
      if (!wish || !wanted) return;
      let files: string[] = [];
      const timer = setTimeout(async () => {
        const outcome = await this.task.run(job, wanted);
        files = outcome?.files.map(({ handle }) => handle) ?? [];
        if (outcome) this.#latest = { wish, outcome };
      }, settle);
      return () => {
        clearTimeout(timer);
        this.task.reset();
        this.#latest = undefined;
        if (files.length > 0) void host.release(files);
      };
    });
  }
}
