/** A quick encode of just what is in view, at the size it is seen, to look at while a large source is encoded. */
import { channelCountOf, type EncodeOptions } from '../../src-core/codec/settings.ts';
import type { Subset } from '../../src-core/signal/subsets.ts';
import { cutoutCovering, intersection, type Slice } from '../../src-core/view/cutout.ts';
import { fuseCutout, type SideCutout } from '../../src-core/view/side-cutout.ts';
import { playhead } from '../viewer/playhead.svelte.ts';
import type { Source } from '../state/source.svelte.ts';
import type { Task } from '../tasks/task.svelte.ts';
import { camera } from '../viewer/camera.svelte.ts';
import type { Extent, FrameSource } from '../frames/frame-source.ts';
import { colouringOf } from '../frames/rgba.ts';

/** Over all of a preview's frames. */
const PREVIEW_PIXELS = 900_000;
const PREVIEW_FRAMES = 4;
/** A source gets a preview when it is this many times the work of one. */
const WORTHWHILE = 4;

export interface Preview extends Slice {
  readonly extent: Extent;
  readonly channels: number;
  readonly content: SideCutout;
}

/** Gives nothing for a small source, or where the sample fails: the encode itself will say if anything is wrong. */
export async function makePreview(
  task: Task,
  { extent, request }: Source,
  settings: EncodeOptions,
): Promise<Preview | 'interrupted' | undefined> {
  if (playhead.playing || extent.width * extent.height * extent.frames < WORTHWHILE * PREVIEW_PIXELS) return undefined;
  const frames = Math.min(PREVIEW_FRAMES, extent.frames);
  const start = Math.min(playhead.frame, extent.frames - frames);
  const slice = { start, frames, cutout: cutoutCovering(extent, camera.visible, PREVIEW_PIXELS / frames) };
  const outcome = await task.run('preview', { source: request, slice, settings });
  if (!outcome) return task.error ? undefined : 'interrupted';
  return { ...slice, extent, channels: channelCountOf(settings), content: outcome.result };
}

/** Whether a preview holds the frame on show, and most of what is in view. Reactive. */
export function isInView({ cutout, start, frames }: Preview): boolean {
  const { visible } = camera;
  const { width, height } = intersection(cutout, visible) ?? { width: 0, height: 0 };
  const covers = 2 * width * height > visible.width * visible.height;
  return covers && start <= playhead.frame && playhead.frame < start + frames;
}

export function previewFrames({ extent, cutout, start, content }: Preview, received: Subset): FrameSource {
  const colouring = colouringOf(extent);
  return {
    extent,
    error: () => undefined,
    want: () => undefined,
    has: () => true,
    patches: (frame) => [{ cutout, colouring, picture: fuseCutout(content, frame - start, received) }],
  };
}
