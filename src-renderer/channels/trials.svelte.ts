import type { Simulation } from '../../src-core/channel/simulation/results.ts';
import { simulationSchema, USUAL_SWEEP } from '../../src-core/channel/models/settings.ts';
import type { RequestOf } from '../../src-main/host/host.ts';
import type { Run } from '../state/runs.svelte.ts';
import { Task } from '../tasks/task.svelte.ts';
import { conditions } from './conditions.svelte.ts';

export type Tab = 'packets' | 'histogram' | 'arrivals' | 'sweep';

type Request = RequestOf<'simulate'>;

/** One kind of Monte Carlo run, and its latest result. */
export class Study {
  readonly task = new Task();
  result = $state.raw<Simulation>();
  /** The request that the task was last given, as JSON. */
  #asked?: string;

  async run(request: Request): Promise<void> {
    this.#asked = JSON.stringify(request);
    const outcome = await this.task.run('simulate', request);
    if (outcome || !this.task.running) this.result = outcome?.result;
  }

  /** Whether this request has been tried already, however that ended. */
  hasTried(request: Request): boolean {
    return this.#asked === JSON.stringify(request);
  }

  clear(): void {
    this.task.reset();
    this.result = this.#asked = undefined;
  }
}

class Trials {
  count = $state(simulationSchema.parse({}).trials);
  tab = $state<Tab>('packets');
  readonly #plain = new Study();
  readonly #sweep = new Study();

  /** The study that the chosen tab shows. */
  get study(): Study {
    return this.tab === 'sweep' ? this.#sweep : this.#plain;
  }

  /** The request for that study; nothing without the run's source, or a trace that is needed. */
  requestFor(run: Run, sweeps = this.tab === 'sweep'): Request | undefined {
    const request = conditions.requestFor(run);
    if (!request || !run.source) return undefined;
    const { link, budget } = run.made?.settings ?? {};
    // The rival with equal protection is fixed for the loss that the run was designed for.
    const sweep = sweeps && { sweep: USUAL_SWEEP, loss: link?.loss ?? budget?.loss ?? request.settings.loss };
    const settings = { ...request.settings, trials: this.count, ...sweep };
    return { ...request, files: [...run.files], source: run.source.request, settings };
  }

  /** The results so far that are of this run under the present conditions. */
  resultsFor(run: Run): Simulation[] {
    return [this.#plain, this.#sweep].flatMap((study) => {
      const request = this.requestFor(run, study === this.#sweep);
      return (request && study.hasTried(request) && !study.task.running && study.result) || [];
    });
  }

  clear(): void {
    this.#plain.clear();
    this.#sweep.clear();
  }
}

export const trials = new Trials();
