import { source } from '../state/source.svelte.ts';
import { draftFor, recalledDraft, settingsOf, type Draft, type SourceKind } from './draft.ts';
import { firstDraft } from './presets.ts';
import type { Settings } from '../state/settings.ts';

const KEYS = { image: 'encodeImage', clip: 'encodeClip' };

/** What the Encode view's sidebar says. Images and clips each have their own, remembered from launch to launch. */
class Form {
  #drafts = $state.raw({ image: firstDraft('image'), clip: firstDraft('clip') });
  readonly kind: SourceKind = $derived(source.current?.extent.playback ? 'clip' : 'image');
  readonly draft: Draft = $derived(this.#drafts[this.kind]);
  readonly settings = $derived(this.settingsFor(this.kind));
  readonly channels = $derived(this.draft.psnr.length);

  async recall(): Promise<void> {
    const recalled = async (kind: SourceKind): Promise<Draft> =>
      recalledDraft(await host.recall(KEYS[kind]).catch(() => undefined), kind) ?? firstDraft(kind);
    const [image, clip] = await Promise.all([recalled('image'), recalled('clip')]);
    this.#drafts = { image, clip };
  }

  settingsFor(kind: SourceKind): Settings {
    return settingsOf(this.#drafts[kind], kind);
  }

  change(fields: Partial<Draft>): void {
    this.replace({ ...this.draft, ...fields });
  }

  replace(draft: Draft): void {
    this.#drafts = { ...this.#drafts, [this.kind]: draft };
  }

  take(settings: Settings): void {
    this.change(draftFor(settings, this.draft));
  }

  /** Settings that cannot be stored still hold until the window closes, so a failure is not worth a word. */
  remember(): void {
    host.remember(KEYS[this.kind], this.draft).catch(() => undefined);
  }
}

export const form = new Form();

export function sameSettings(a: Settings, b: Settings): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
