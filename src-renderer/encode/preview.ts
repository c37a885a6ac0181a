/** An encode at `fast` of just what is in view, at the size it is seen, to look at while the chosen effort runs. */
import { channelCountOf } from '../../src-core/channel/design/settings.ts';
import type { EffortName } from '../../src-core/codec/efforts.ts';
import type { Subset } from '../../src-core/signal/subsets.ts';
import { cutoutCovering, intersection, type Slice } from '../../src-core/view/cutout.ts';
import { fuseCutout, type SideCutout } from '../../src-core/view/side-cutout.ts';
import { playhead } from '../viewer/playhead.svelte.ts';
import type { Source } from '../state/source.svelte.ts';
import type { Task } from '../tasks/task.svelte.ts';
import { camera } from '../viewer/camera.svelte.ts';
import { readyFrames, type Extent, type FrameSource } from '../frames/frame-source.ts';
import { colouringOf } from '../frames/rgba.ts';
import type { Settings } from '../state/settings.ts';
import { amountsOf } from './draft.ts';
import { converted } from './units.ts';

/** Over all of a preview's frames. */
const PREVIEW_PIXELS = 1_000_000;
const PREVIEW_FRAMES = 4;
/** A source gets a preview from so many pixels, over all its frames: where its encode takes a second or so. */
const WORTHWHILE: Record<EffortName, number> = { fast: 3_600_000, normal: 900_000, best: 100_000 };

export interface Preview extends Slice {
  readonly extent: Extent;
  readonly channels: number;
  readonly content: SideCutout;
}

/** The settings with any budget in bits per pixel, which a piece of the source can meet too. */
function perPixel(settings: Settings, extent: Extent): Settings {
  if (!settings.budget) return settings;
  const { channels, loss } = settings.budget;
  const { unit, amounts } = amountsOf(settings.budget);
  return {
    ...settings,
    budget: { channels, loss, bpp: amounts.map((amount) => converted(amount, unit, 'bpp', extent)) },
  };
}

/** Gives nothing for a small source, or where the sample fails: the encode itself will say if anything is wrong. */
export async function makePreview(
  task: Task,
  { extent, request }: Source,
  settings: Settings,
): Promise<Preview | 'interrupted' | undefined> {
  if (playhead.playing || extent.width * extent.height * extent.frames < WORTHWHILE[settings.effort ?? 'normal'])
    return undefined;
  // How a link is best served depends on the number of packets, which a small piece does not have.
  if (settings.link) return undefined;
  const frames = Math.min(PREVIEW_FRAMES, extent.frames);
  const start = Math.min(playhead.frame, extent.frames - frames);
  const slice = { start, frames, cutout: cutoutCovering(extent, camera.visible, PREVIEW_PIXELS / frames) };
  const outcome = await task.run('preview', {
    source: request,
    slice,
    settings: { ...perPixel(settings, extent), effort: 'fast' },
  });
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
  return readyFrames(extent, (frame) => [{ cutout, colouring, picture: fuseCutout(content, frame - start, received) }]);
}
