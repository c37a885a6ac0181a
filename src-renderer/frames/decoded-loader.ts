import type { Picture } from '../../src-core/signal/picture.ts';
import { subsetOf, type Subset } from '../../src-core/signal/subsets.ts';
import type { FileHandle } from '../../src-main/host/host.ts';
import type { FrameSource } from './frame-source.ts';
import { DescriptionLoader, type Layout } from './description-loader.ts';
import { FrameLoader } from './loader.svelte.ts';

type Descriptions = readonly { readonly file: FileHandle; readonly channel: number }[];

/**
 * Shows descriptions that are cut or damaged, or that share one stream. To conceal a loss the decoder needs whole tiles and earlier frames, which
 * the window does not hold, so each subset is decoded by a job of its own.
 */
export class DecodedLoader extends DescriptionLoader {
  readonly #decoded = new Map<Subset, FrameLoader<readonly Picture[]>>();

  constructor(
    private readonly descriptions: Descriptions,
    private readonly layout: Layout,
  ) {
    super(
      descriptions.map(({ file }) => file),
      layout,
    );
  }

  override reconstruction(received: Subset): FrameSource {
    const files = this.descriptions.filter(({ channel }) => received & subsetOf([channel])).map(({ file }) => file);
    if (files.length === 0) return super.reconstruction(received);
    const loader =
      this.#decoded.get(received) ??
      new FrameLoader({
        extent: this.layout,
        group: this.layout.group,
        bytesPerSample: 1,
        load: async (slice, signal) => (await host.run('viewDecoded', { files, slice }, { signal })).result,
      });
    this.#decoded.set(received, loader);
    return loader.frameSource(({ content }, frame) => content[frame]);
  }

  override close(): void {
    super.close();
    for (const loader of this.#decoded.values()) loader.close();
  }
}
