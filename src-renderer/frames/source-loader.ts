import type { Picture } from '../../src-core/signal/picture.ts';
import { blankPicture, reducedShape } from '../../src-core/view/cutout.ts';
import type { SourceRequest } from '../../src-main/jobs/source/request.ts';
import type { Extent, FrameSource } from './frame-source.ts';
import { FrameLoader } from './loader.svelte.ts';

/** Each read of a clip starts FFmpeg anew, so it takes a good run of frames. */
const FRAMES_PER_READ = 48;

/** Shows an image or a clip from any file that Braid can read. */
export class SourceLoader extends FrameLoader<readonly Picture[]> {
  // A clip may end a little before its estimated length.
  readonly pictures: FrameSource = this.frameSource(
    ({ content, cutout }, frame) => content[frame] ?? blankPicture(reducedShape(this.extent, cutout)),
  );

  constructor(source: SourceRequest, extent: Extent) {
    super({
      extent,
      group: extent.playback ? FRAMES_PER_READ : 1,
      bytesPerSample: 1,
      load: async (slice, signal) => (await host.run('viewSource', { source, slice }, { signal })).result,
    });
  }
}
