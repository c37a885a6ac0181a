import type { FileHandle, RequestOf } from '../../src-main/host/host.ts';
import type { TransmitResult } from '../../src-main/jobs/simulate/request.ts';
import { SourceLoader } from '../frames/source-loader.ts';
import { exporting, type Exportable } from '../state/exporting.ts';
import type { Run } from '../state/runs.svelte.ts';
import { Task } from '../tasks/task.svelte.ts';
import { conditions } from './conditions.svelte.ts';

export interface Received extends TransmitResult {
  readonly run: Run;
  /** The pictures that the receiver sees. */
  readonly loader: SourceLoader;
  readonly file: FileHandle;
}

/** How to send a run once under the present conditions. */
export function sending(run: Run): RequestOf<'transmit'> | undefined {
  const request = conditions.requestFor(run);
  const output = run.layout.playback ? 'received.y4m' : 'received.pnm';
  return request && { ...request, files: [...run.files], source: run.source?.request, output };
}

/** One transmission of a run, to be looked at. */
class Reception {
  readonly task = new Task();
  current = $state.raw<Received>();
  /** The request that the task was last given, as JSON. */
  #asked = $state<string>();

  /** What was received, if that was under the present conditions. */
  readonly fresh = $derived.by(() => {
    const { current, task } = this;
    return current && this.hasTried(current.run) && !task.running && !task.cancelled && !task.error
      ? current
      : undefined;
  });

  readonly exportable = $derived.by((): Exportable | undefined => {
    const current = this.fresh;
    if (!current) return undefined;
    const from = { input: current.file, playback: current.extent.playback };
    return {
      tag: 'received',
      origin: 'As received',
      write: (request) => exporting.run('convert', { ...from, ...request }),
    };
  });

  /** Whether the run has been sent under the present conditions, however that ended. */
  hasTried(run: Run): boolean {
    return this.#asked === JSON.stringify(sending(run));
  }

  /** Sends the run under the present conditions. What was received before stays on show meanwhile. */
  async send(run: Run): Promise<void> {
    const request = sending(run);
    if (!request) return this.clear();
    this.#asked = JSON.stringify(request);
    const outcome = await this.task.run('transmit', request);
    if (!outcome) return;
    const { result, files } = outcome;
    const file = files[0].handle;
    this.#discard();
    this.current = { ...result, run, file, loader: new SourceLoader({ input: file }, result.extent) };
  }

  clear(): void {
    this.task.reset();
    this.#discard();
    this.current = this.#asked = undefined;
  }

  #discard(): void {
    this.current?.loader.close();
    if (this.current) void host.release([this.current.file]);
  }
}

export const reception = new Reception();
