import type { Subset } from '../../src-core/signal/subsets.ts';
import { fuseCutout, type SideCutout } from '../../src-core/view/side-cutout.ts';
import type { FileHandle } from '../../src-main/host/host.ts';
import type { Extent, FrameSource } from './frame-source.ts';
import { FrameLoader } from './loader.svelte.ts';

/** The extent of an encode, and the frames in each of its groups. A `DescriptionInfo` is one. */
export interface Layout extends Extent {
  readonly group: number;
}

/** Shows what any subset of some descriptions decodes to. They are decoded once, so a change of subset is instant. */
export class DescriptionLoader extends FrameLoader<SideCutout> {
  constructor(files: readonly FileHandle[], layout: Layout) {
    super({
      extent: layout,
      group: layout.group,
      bytesPerSample: Int16Array.BYTES_PER_ELEMENT * files.length,
      load: async (slice, signal) => (await host.run('viewSides', { files: [...files], slice }, { signal })).result,
    });
  }

  /** Keep what this gives: it remembers the frame that it fused last. */
  reconstruction(received: Subset): FrameSource {
    return this.frameSource(({ content }, frame) => fuseCutout(content, frame, received));
  }
}
