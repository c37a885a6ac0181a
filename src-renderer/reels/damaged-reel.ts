import type { Picture } from '../../src-core/signal/picture.ts';
import { subsetOf, type Subset } from '../../src-core/signal/subsets.ts';
import type { FileHandle } from '../../src-main/host/host.ts';
import type { Footage } from '../viewer/footage.ts';
import { DescriptionReel, type Layout } from './description-reel.ts';
import { Reel } from './reel.svelte.ts';

type Descriptions = readonly { readonly file: FileHandle; readonly channel: number }[];

/**
 * Shows descriptions that are cut or damaged. To mend a loss the decoder needs whole tiles and earlier frames, which
 * the window does not hold, so each subset is decoded by a job of its own.
 */
export class DamagedReel extends DescriptionReel {
  readonly #decoded = new Map<Subset, Reel<readonly Picture[]>>();

  constructor(
    private readonly descriptions: Descriptions,
    private readonly layout: Layout,
  ) {
    super(
      descriptions.map(({ file }) => file),
      layout,
    );
  }

  override reconstruction(received: Subset): Footage {
    const files = this.descriptions.filter(({ channel }) => received & subsetOf([channel])).map(({ file }) => file);
    if (files.length === 0) return super.reconstruction(received);
    const reel =
      this.#decoded.get(received) ??
      new Reel({
        extent: this.layout,
        group: this.layout.group,
        bytesPerSample: 1,
        load: async (slice, signal) => (await host.run('viewDecoded', { files, slice }, { signal })).result,
      });
    this.#decoded.set(received, reel);
    return reel.footage(({ content }, frame) => content[frame]);
  }

  override close(): void {
    super.close();
    for (const reel of this.#decoded.values()) reel.close();
  }
}
