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
  requestFor({ files, made }: Run): Request | undefined {
    if (!conditions.request) return undefined;
    const { settings, trace } = conditions.request;
    // A sweep sets the loss rates itself, so it need not run again when they change.
    const sweep = this.tab === 'sweep' && { sweep: USUAL_SWEEP, loss: [0] };
    return (
      made && {
        files: [...files],
        source: made.source.request,
        trace,
        settings: { ...settings, trials: this.count, ...sweep },
      }
    );
  }

  clear(): void {
    this.#plain.clear();
    this.#sweep.clear();
  }
}

export const trials = new Trials();
