import { SvelteMap } from 'svelte/reactivity';
import type { HostFile } from '../../../src-main/host/host.ts';
import type { EncodeResult } from '../../../src-main/jobs/encode/request.ts';
import { batch } from '../../state/batch.svelte.ts';
import { runs } from '../../state/runs.svelte.ts';
import { encodeFields } from '../../state/settings.ts';
import { source } from '../../state/source.svelte.ts';
import { messages } from '../../tasks/messages.svelte.ts';
import { Task } from '../../tasks/task.svelte.ts';
import { counted } from '../../text/numbers.ts';
import { form } from '../form.svelte.ts';
import { distinctStems } from './names.ts';

/** What came of one file. */
export interface Verdict {
  readonly result?: EncodeResult;
  readonly problem?: string;
}

const filesOf = ({ result }: Verdict): string[] => result?.descriptions.map(({ file }) => file) ?? [];

/** Encodes the files of the batch one after another. Its results last until the settings change. */
class BatchEncoder {
  readonly task = new Task();
  readonly verdicts = new SvelteMap<HostFile, Verdict>();
  /** The file in hand. */
  current = $state.raw<HostFile>();

  /** How many files are done, and of the one in hand how much. */
  readonly done = $derived(this.current ? batch.files.indexOf(this.current) + (this.task.fraction ?? 0) : 0);

  /** Call it while a component initialises. */
  follow(): void {
    const wish = $derived(
      JSON.stringify([form.settingsFor('image'), form.settingsFor('clip'), source.current?.treatment]),
    );
    $effect(() => {
      void [wish, batch.files];
      return () => {
        this.task.reset();
        if (this.verdicts.size > 0) void host.release([...this.verdicts.values()].flatMap(filesOf));
        this.verdicts.clear();
      };
    });
  }

  /** Encodes what is not done yet, and then asks for one folder for all the descriptions. */
  async export(): Promise<void> {
    const { files } = batch;
    const names = distinctStems(files.map(({ name }) => name));
    for (const [index, file] of files.entries()) {
      if (this.verdicts.get(file)?.result) continue;
      this.current = file;
      const result = await this.#encode(file, names[index]);
      if (!result && !this.task.error) return;
      this.verdicts.set(file, { result, problem: this.task.error?.message });
    }
    const verdicts = [...this.verdicts.values()];
    const failed = verdicts.filter(({ problem }) => problem).length;
    if (failed === files.length) return messages.show('error', 'No file could be encoded. The Batch tab says why.');
    if (!(await messages.saving(host.save(verdicts.flatMap(filesOf))))) return;
    if (runs.current) runs.markExported(runs.current);
    if (failed > 0) messages.show('warning', `Saved all but ${counted(failed, 'file')}. The Batch tab says why.`);
  }

  async #encode({ handle }: HostFile, name: string): Promise<EncodeResult | undefined> {
    const prepared = await this.task.run('prepare', { source: { input: handle }, directory: '.' });
    if (!prepared) return undefined;
    const copies = prepared.files.map((copy) => copy.handle);
    const settings = form.settingsFor(prepared.result.playback ? 'clip' : 'image');
    const request = {
      input: copies[0] ?? handle,
      ...source.current?.treatment,
      ...encodeFields(settings),
      name,
      directory: '.',
    };
    const outcome = await this.task.run('encode', request);
    void host.release(copies);
    return outcome?.result;
  }
}

export const batchEncoder = new BatchEncoder();
