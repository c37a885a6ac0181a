import { untrack } from 'svelte';
import type { HostFile } from '../../src-main/host/host.ts';
import type { RestoreResult } from '../../src-main/jobs/restore/request.ts';
import { SourceLoader } from '../frames/source-loader.ts';
import { messages } from '../tasks/messages.svelte.ts';
import { navigation } from '../state/navigation.svelte.ts';
import { openSource } from '../state/opening.ts';
import { source, type Source } from '../state/source.svelte.ts';
import { unsaved } from '../state/unsaved.svelte.ts';
import { failureOf, Task } from '../tasks/task.svelte.ts';
import { RestoreForm } from './form.svelte.ts';
import { maskFile, type Stroke } from './mask.svelte.ts';

/** How long a setting must rest before it is acted on, in ms, so that a drag does not start a job at every step. */
const SETTLE = 200;
const FORMATS = ['png', 'tif', 'webp', 'jpg'];
const PARTICIPLES = { denoise: 'denoised', deblur: 'deblurred', inpaint: 'inpainted' };

/** A temporary picture. */
interface Print {
  readonly file: HostFile;
  readonly loader: SourceLoader;
}

/** A finished restoration. */
export interface Restored extends Print {
  readonly task: RestoreForm['task'];
  readonly wish: string;
  readonly result: RestoreResult;
  readonly warnings: readonly string[];
  /** The painted mask that it fills. */
  readonly strokes?: readonly Stroke[];
  /** In a trial: what was restored. */
  readonly damaged?: Print;
}

/** Keeps a restoration of one source in step with its form. */
export class Restorer {
  readonly form = new RestoreForm();
  /** The strokes whose result was last saved or used. */
  #keptStrokes = $state.raw<readonly Stroke[]>();
  readonly hasUnsavedMask = $derived(!this.form.mask.isEmpty && this.form.mask.strokes !== this.#keptStrokes);
  readonly task = new Task();
  readonly #saving = new Task();
  #latest = $state.raw<Restored>();

  /** All that the result depends on. */
  readonly #wish = $derived.by(() => {
    const { options, damage, maskFile, mask } = this.form;
    return JSON.stringify([options, damage, options.task === 'inpaint' && (maskFile?.handle ?? mask.strokes)]);
  });
  /** The latest result of the chosen task. It may be from earlier settings. */
  readonly shown = $derived(this.form.isReady && this.#latest?.task === this.form.task ? this.#latest : undefined);
  /** The result of the settings as they are. */
  readonly current = $derived(this.shown?.wish === this.#wish ? this.shown : undefined);
  readonly busy = $derived(this.form.isReady && !this.current && !this.task.error && !this.task.cancelled);

  constructor(readonly source: Source) {}

  /** Restores by itself for as long as the calling component lives. */
  follow(): void {
    this.form.history.follow();
    $effect(() => {
      void this.#wish;
      return untrack(() => {
        this.task.reset();
        const timer = setTimeout(() => this.restore(), this.shown ? SETTLE : 0);
        return () => clearTimeout(timer);
      });
    });
  }

  async restore(): Promise<void> {
    if (!this.form.isReady || this.current) return;
    const [wish, { options, damage }] = [this.#wish, this.form];
    const { strokes } = this.form.mask;
    const { input } = this.source.request;
    const output = `${this.source.original.info.name}-${PARTICIPLES[options.task]}.pnm`;
    let [painted, damaged]: (HostFile | undefined)[] = [];
    try {
      if (options.task === 'inpaint' && !this.form.maskFile) {
        [painted] = await host.adopt([maskFile(strokes, this.source.extent)]);
      }
      if (damage) [damaged] = (await this.task.run('degrade', { input, output, ...damage }))?.files ?? [];
      if (wish !== this.#wish || (damage && !damaged)) return;

      const files = damaged ? { input: damaged.handle, reference: input, output } : { input, output };
      const mask = (this.form.maskFile ?? painted)?.handle ?? '';
      const outcome = await this.task.run(
        'restore',
        options.task === 'inpaint' ? { ...files, ...options, mask } : { ...files, ...options },
      );
      if (!outcome) return;
      const { result, warnings } = outcome;
      this.close();
      this.#latest = {
        ...this.#print(outcome.files[0]),
        task: options.task,
        wish,
        result,
        warnings,
        strokes: painted && strokes,
        damaged: damaged && this.#print(damaged),
      };
      damaged = undefined;
    } catch (error) {
      this.task.error = failureOf(error);
    } finally {
      void host.release([painted, damaged].flatMap((file) => file?.handle ?? []));
    }
  }

  #print(file: HostFile): Print {
    return { file, loader: new SourceLoader({ input: file.handle }, this.source.extent) };
  }

  /** The result in the format that a name's extension asks for. */
  async #convert({ file }: Restored, output: string): Promise<HostFile> {
    const outcome = await this.#saving.run('degrade', { input: file.handle, output });
    if (!outcome) throw new Error(this.#saving.error?.message ?? 'Saving was cancelled.');
    return outcome.files[0];
  }

  #keep({ strokes }: Restored): void {
    this.#keptStrokes = strokes ?? this.#keptStrokes;
  }

  async save(): Promise<void> {
    const restored = this.current;
    if (!restored) return;
    const make = async (name: string): Promise<string[]> => [(await this.#convert(restored, name)).handle];
    if (await messages.saving(host.saveAs(restored.file.name.replace(/pnm$/, 'png'), FORMATS, make)))
      this.#keep(restored);
  }

  async useAsSource(): Promise<void> {
    const restored = this.current;
    if (!restored) return;
    try {
      const file = await this.#convert(restored, restored.file.name.replace(/pnm$/, 'png'));
      this.#keep(restored);
      if (await openSource(file)) navigation.view = 'encode';
      await host.release([file.handle]);
    } catch (error) {
      messages.show('error', failureOf(error).message);
    }
  }

  /** Lets go of the result. */
  close(): void {
    const prints = [this.#latest, this.#latest?.damaged].filter((print) => print !== undefined);
    for (const { loader } of prints) loader.close();
    void host.release(prints.map(({ file }) => file.handle));
    this.#latest = undefined;
  }
}

let kept = $state.raw<Restorer>();

/** The view is unmounted while it is hidden, so its work is kept here for as long as the picture is open. Reactive. */
export function openRestorer(): Restorer | undefined {
  return kept;
}

$effect.root(() => {
  const whole = $derived(source.current?.extent.playback ? undefined : source.whole);
  $effect.pre(() => {
    const restorer = whole && untrack(() => new Restorer(whole));
    kept = restorer;
    return () => {
      restorer?.task.reset();
      restorer?.close();
    };
  });
  $effect(() => {
    unsaved.mask = kept?.hasUnsavedMask ?? false;
  });
});
