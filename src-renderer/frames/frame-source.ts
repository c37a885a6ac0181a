/** What the viewer shows, wherever it comes from. */
import type { Picture, Playback, Shape } from '../../src-core/signal/picture.ts';
import { cutoutCovering, wholeOf, type Cutout } from '../../src-core/view/cutout.ts';
import type { Colouring } from './rgba.ts';

/** The size and length of an image or a clip. */
export interface Extent extends Shape {
  readonly frames: number;
  /** Clips only. */
  readonly playback?: Playback;
}

/** The size in pixels once the picture is turned upright. */
export function uprightSize({ width, height, playback }: Extent): Pick<Shape, 'width' | 'height'> {
  return playback && playback.rotation % 180 !== 0 ? { width: height, height: width } : { width, height };
}

/** `640 × 480`, upright. */
export function sizeName(extent: Extent): string {
  const { width, height } = uprightSize(extent);
  return `${width} × ${height}`;
}

/** The pixels of one cutout of one frame. */
export interface Patch {
  readonly cutout: Cutout;
  readonly picture: Picture;
  readonly colouring?: Colouring;
}

export interface FrameSource {
  readonly extent: Extent;
  /** Why it cannot be shown. Reactive. */
  error(): string | undefined;
  /**
   * Starts to load a frame and those after it, and a sharper cutout where the overview is too coarse. After an error it
   * tries again.
   */
  want(frame: number, detail?: Cutout): void;
  /** Whether the frame's overview has come, and any detail asked about. Reactive. */
  has(frame: number, detail?: Cutout): boolean;
  /** The overview, then any sharper patch to lay over it; none while they load. Reactive. */
  patches(frame: number): readonly Patch[];
}

/** A frame source that has nothing to load. */
export function readyFrames(extent: Extent, patches: FrameSource['patches']): FrameSource {
  return { extent, error: () => undefined, want: () => undefined, has: () => true, patches };
}

/** The most pixels that are fused and painted for one frame: about a frame's time of work, and less for clips. */
const OVERVIEW_PIXELS = { image: 2_200_000, clip: 1_000_000 };

/** The whole picture, as large as it can be repainted at once. */
export function overviewOf(extent: Extent): Cutout {
  return cutoutCovering(extent, wholeOf(extent), OVERVIEW_PIXELS[extent.playback ? 'clip' : 'image']);
}
