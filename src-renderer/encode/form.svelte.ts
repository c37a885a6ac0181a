import type { EncodeOptions } from '../../src-core/codec/settings.ts';
import { source } from '../state/source.svelte.ts';
import { draftFor, FIRST_DRAFT, recalledDraft, settingsOf, type Draft, type SourceKind } from './draft.ts';

/** What the Encode view's sidebar says. It is remembered from one launch to the next. */
class Form {
  #draft = $state.raw(FIRST_DRAFT);
  readonly kind: SourceKind = $derived(source.current?.extent.playback ? 'clip' : 'image');
  readonly settings = $derived(settingsOf(this.#draft, this.kind));
  readonly channels = $derived(this.#draft.psnr.length);

  get draft(): Draft {
    return this.#draft;
  }

  async recall(): Promise<void> {
    this.#draft = recalledDraft(await host.recall('encode').catch(() => undefined));
  }

  change(fields: Partial<Draft>): void {
    this.#draft = { ...this.#draft, ...fields };
  }

  take(settings: EncodeOptions): void {
    this.#draft = draftFor(settings, this.kind, this.#draft);
  }

  /** Settings that cannot be stored still hold until the window closes, so a failure is not worth a word. */
  remember(): void {
    host.remember('encode', this.#draft).catch(() => undefined);
  }
}

export const form = new Form();

export function sameSettings(a: EncodeOptions, b: EncodeOptions): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
