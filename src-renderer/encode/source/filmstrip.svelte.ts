import type { Picture } from '../../../src-core/signal/picture.ts';
import type { Original } from '../../state/source.svelte.ts';

export const THUMBNAILS = 12;

/** Thumbnails of one clip at a time. They outlive the view, so that they are read only once. */
class Filmstrip {
  pictures = $state.raw<readonly (Picture | undefined)[]>([]);
  #original?: Original;
  #reading?: AbortController;

  /** A failure leaves the strip blank: the viewer tells of a clip that cannot be read. */
  show(original: Original): void {
    if (original === this.#original) return;
    this.#reading?.abort();
    [this.#original, this.#reading, this.pictures] = [original, new AbortController(), []];
    const request = { source: { input: original.input, ...original.raw }, count: THUMBNAILS };
    const onProgress = ({ picture }: { picture?: Picture }): void => void (this.pictures = [...this.pictures, picture]);
    host.run('thumbnails', request, { signal: this.#reading.signal, onProgress }).catch(() => undefined);
  }
}

export const filmstrip = new Filmstrip();
