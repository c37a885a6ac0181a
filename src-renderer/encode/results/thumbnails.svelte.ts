import { untrack } from 'svelte';
import { TILE_OVERLAP } from '../../../src-core/format/tiles.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import type { Subset } from '../../../src-core/signal/subsets.ts';
import { contains, cutoutCovering, wholeOf, type Region } from '../../../src-core/view/cutout.ts';
import { cropSides, fuseCutout, type SideCutout } from '../../../src-core/view/side-cutout.ts';
import { playhead } from '../../viewer/playhead.svelte.ts';
import type { Run } from '../../state/runs.svelte.ts';
import { clamp } from '../../text/numbers.ts';
import { camera, type Point } from '../../viewer/camera.svelte.ts';
import { busiestPoint } from './busiest.ts';

/** The most that a thumbnail shows each way, in pixels as loaded. Whole photographs this small would all look alike. */
const SIDE = 168;
/** How long the camera and the playhead must rest before the thumbnails follow, in ms. */
const SETTLE = 120;

/** Found once for each source, so that the thumbnails hold still from run to run. */
const busiest = new WeakMap<object, Point>();

function squareAt({ x, y }: Point, side: number, within: Region): Region {
  const [width, height] = [Math.min(side, within.width), Math.min(side, within.height)];
  return {
    x: clamp(x - width / 2, 0, within.width - width),
    y: clamp(y - height / 2, 0, within.height - height),
    width,
    height,
  };
}

/** The frame on show and, unless the whole picture is in view, the part that is. */
function focusNow(): { frame: number; zoomed?: Region } {
  return { frame: playhead.frame, zoomed: camera.fitted ? undefined : camera.visible };
}

/** Close-ups for any subset: of a detailed place, or of what is zoomed in on. Make it while a component initialises. */
export class Thumbnails {
  readonly #run: () => Run;
  #focus = $state.raw(untrack(focusNow));
  #last?: (subset: Subset) => Picture;

  /** The last that could be made, while the next run or frame loads. */
  readonly of = $derived.by(() => {
    const sides = this.#crop();
    if (sides) this.#last = (subset) => fuseCutout(sides, 0, subset);
    return this.#last;
  });

  constructor(run: () => Run) {
    this.#run = run;
    $effect(() => {
      if (playhead.playing) return;
      const focus = focusNow();
      const timer = setTimeout(() => (this.#focus = focus), SETTLE);
      return () => clearTimeout(timer);
    });
    // The viewer may be showing something else, such as the coefficients.
    $effect(() => run().loader.want(this.#focus.frame));
  }

  #crop(): SideCutout | undefined {
    const run = this.#run();
    const { zoomed } = this.#focus;
    const frame = Math.min(this.#focus.frame, run.layout.frames - 1);
    const [overview, detail] = run.loader.at(frame);
    if (!overview) return undefined;
    const { cutout, content, start } = zoomed && detail && contains(detail.cutout, zoomed) ? detail : overview;
    const crop = (centre: Point, side: number): SideCutout =>
      cropSides(content, cutoutCovering(content, squareAt(centre, side, wholeOf(content)), Infinity), frame - start);

    if (zoomed) {
      const x = (zoomed.x + zoomed.width / 2 - cutout.x) / cutout.reduction;
      const y = (zoomed.y + zoomed.height / 2 - cutout.y) / cutout.reduction;
      return crop({ x, y }, clamp(Math.min(zoomed.width, zoomed.height) / cutout.reduction, 2 * TILE_OVERLAP, SIDE));
    }
    const subject = run.made?.source ?? run;
    const point = busiest.get(subject) ?? busiestPoint(fuseCutout(content, frame - start, run.present), SIDE / 4);
    busiest.set(subject, point);
    return crop(point, SIDE);
  }
}
