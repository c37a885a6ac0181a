import { untrack } from 'svelte';
import type { SolverStep } from '../../src-core/codec/results.ts';
import { channelCountOf } from '../../src-core/channel/design/settings.ts';
import { playhead } from '../viewer/playhead.svelte.ts';
import { runs, type Run } from '../state/runs.svelte.ts';
import { source, type Source } from '../state/source.svelte.ts';
import { Task } from '../tasks/task.svelte.ts';
import { form, sameSettings } from './form.svelte.ts';
import { makePreview, type Preview } from './preview.ts';
import { encodeFields, type Settings } from '../state/settings.ts';

/** How long a setting must rest before it is encoded, in ms, so that a drag does not start a job at every step. */
const SETTLE = 140;
/** How often the live convergence chart is redrawn, in ms. */
const CHART_PERIOD = 150;

/** Keeps the run on show in step with the source and the form. */
class Encoder {
  readonly task = new Task();
  /** Stands in for the run while a large source is encoded. */
  preview = $state.raw<Preview>();
  /** The iterations so far of the encode in hand. */
  readonly steps = $derived.by(() => (this.task.running ? this.#steps : []));
  #steps = $state.raw<readonly SolverStep[]>([]);
  /** The settings that the form held when the file was opened. */
  #atOpening?: { readonly source?: Source; readonly settings: Settings };
  /** The run that the source and the form describe, if it has been made. */
  readonly #wanted = $derived(
    runs.all.find(({ made }) => made && made.source === source.current && sameSettings(made.settings, form.settings)),
  );
  /** Whether the run on show was made with other settings than the form's. */
  readonly stale = $derived(source.current !== undefined && !this.#wanted);
  /** Whether a newer run is on its way. */
  readonly busy = $derived(this.stale && !this.task.error && !this.task.cancelled);

  /** Encodes by itself from now on. Call it while a component initialises. */
  follow(): void {
    const wish = $derived(JSON.stringify(form.settings));
    $effect(() => {
      void [wish, source.current];
      return untrack(() => {
        if (this.#atOpening?.source !== source.whole)
          this.#atOpening = { source: source.whole, settings: form.settings };
        this.task.reset();
        this.preview = undefined;
        if (this.#wanted) {
          runs.current = this.#wanted;
          form.remember();
          return undefined;
        }
        const timer = setTimeout(() => this.encode(), runs.current ? SETTLE : 0);
        return () => clearTimeout(timer);
      });
    });
    // A preview stays until the finished run has been decoded for display.
    $effect(() => {
      if (!this.preview || this.task.running) return;
      const loader = this.#wanted?.loader;
      if (!loader || loader.error || loader.at(playhead.frame).length > 0) this.preview = undefined;
      else loader.want(playhead.frame);
    });
  }

  /** Shows an earlier run, and puts its settings in the form. */
  revisit({ made }: Run): void {
    if (!made) return;
    source.select(made.source.selection);
    form.take(made.settings);
  }

  async encode(): Promise<void> {
    const [from, { settings }] = [source.current, form];
    if (!from) return;
    form.remember();
    if (this.#wanted) return;
    this.#steps = [];
    const preview = await makePreview(this.task, from, settings);
    if (preview === 'interrupted') return;
    this.preview = preview;
    await this.#encodeWhole(from, settings);
  }

  async #encodeWhole(from: Source, settings: Settings): Promise<void> {
    const { name } = from.original.info;
    const steps: SolverStep[] = [];
    const started = performance.now();
    let charted = 0;
    const request = { ...from.request, ...encodeFields(settings), name, directory: '.' };
    const outcome = await this.task.run('encode', request, ({ step, segment }) => {
      if (!step || segment) return;
      // A group of several tiles that misses a bound is solved again, and counts its iterations anew.
      if (step.iteration <= (steps.at(-1)?.iteration ?? 0)) steps.length = 0;
      steps.push(step);
      if (performance.now() > charted + CHART_PERIOD) [this.#steps, charted] = [[...steps], performance.now()];
    });
    if (!outcome) return;
    const { result, warnings } = outcome;
    const seconds = (performance.now() - started) / 1000;
    const automatic = from === this.#atOpening?.source && sameSettings(settings, this.#atOpening.settings);
    runs.add({
      name,
      layout: { ...from.extent, frames: result.frames, group: result.group },
      method: result.method,
      protection: result.protection,
      channels: channelCountOf(settings),
      descriptions: result.descriptions.map((description, index) => {
        // A budget counts what goes on the wire, which is a little less than a protected file holds.
        const bytes = result.protection?.wireBytes[index] ?? description.bytes;
        return { ...description, bytes, bpp: (description.bpp * bytes) / description.bytes, channel: index + 1 };
      }),
      warnings: warnings.filter((warning) => !from.original.warnings.includes(warning)),
      made: { number: (runs.all[0]?.made?.number ?? 0) + 1, source: from, settings, result, steps, seconds, automatic },
    });
  }
}

export const encoder = new Encoder();

/** The encoder's complaint, if it is about one of these settings. */
export function errorAt(...fields: string[]): string | undefined {
  const { error } = encoder.task;
  return error?.field && fields.includes(error.field) ? error.message : undefined;
}
