import * as z from 'zod';
import { messages } from '../tasks/messages.svelte.ts';
import { failureOf } from '../tasks/task.svelte.ts';
import { recalledDraft, type Draft, type SourceKind } from './draft.ts';

export interface OwnPreset {
  readonly name: string;
  readonly kind: SourceKind;
  readonly draft: Draft;
}

const KEY = 'presets';
const storedSchema = z.object({ name: z.string().min(1), kind: z.enum(['image', 'clip']), draft: z.unknown() });

/** The settings that the user has saved under a name, for images or for clips. */
class OwnPresets {
  #all = $state.raw<readonly OwnPreset[]>([]);

  /** A damaged one is left out, and the rest stay. */
  async recall(): Promise<void> {
    const stored = await host.recall(KEY).catch(() => undefined);
    this.#all = (Array.isArray(stored) ? stored : []).flatMap((item) => {
      const { data } = storedSchema.safeParse(item);
      const draft = data && recalledDraft(data.draft, data.kind);
      return data && draft ? [{ ...data, draft }] : [];
    });
  }

  of(kind: SourceKind): OwnPreset[] {
    return this.#all.filter((preset) => preset.kind === kind);
  }

  /** Replaces any of the same name and kind. */
  save(preset: OwnPreset): void {
    this.#store([...this.#without(preset), preset].sort((a, b) => a.name.localeCompare(b.name)));
  }

  remove(preset: OwnPreset): void {
    this.#store(this.#without(preset));
  }

  #without({ name, kind }: OwnPreset): OwnPreset[] {
    return this.#all.filter((other) => other.name !== name || other.kind !== kind);
  }

  #store(presets: readonly OwnPreset[]): void {
    this.#all = presets;
    host
      .remember(KEY, presets)
      .catch((error) => messages.show('error', `The presets could not be stored. ${failureOf(error).message}`));
  }
}

export const ownPresets = new OwnPresets();
