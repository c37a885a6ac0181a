import { untrack } from 'svelte';
import { TILE_OVERLAP } from '../../../src-core/format/tiles.ts';
import type { Picture, Shape } from '../../../src-core/signal/picture.ts';
import type { Subset } from '../../../src-core/signal/subsets.ts';
import { contains, cutoutCovering, wholeOf, type Cutout, type Region } from '../../../src-core/view/cutout.ts';
import { cropSides, fuseCutout, type SideCutout } from '../../../src-core/view/side-cutout.ts';
import { playhead } from '../../viewer/playhead.svelte.ts';
import { filesOf, type Run } from '../../state/runs.svelte.ts';
import type { Loaded } from '../../frames/loader.svelte.ts';
import { Follower } from '../../tasks/follower.svelte.ts';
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

interface Place {
  readonly slice: Loaded<SideCutout>;
  readonly frame: number;
  /** In the slice's own pixels. */
  readonly region: Region;
}

/** The same place in pixels of the whole picture. */
function cutoutOf({ slice: { cutout }, region }: Place, whole: Shape): Cutout {
  const { reduction } = cutout;
  const [x, y, width, height] = [region.x, region.y, region.width, region.height].map((value) => value * reduction);
  return cutoutCovering(whole, { x: cutout.x + x, y: cutout.y + y, width, height }, Infinity, reduction);
}

/** The frame on show and, unless the whole picture is in view, the part that is. */
function focusNow(): { frame: number; zoomed?: Region } {
  return { frame: playhead.frame, zoomed: camera.fitted ? undefined : camera.visible };
}

/** Close-ups of some subsets: of a detailed place, or of what is zoomed in on. Make it while a component initialises. */
export class Thumbnails {
  readonly #run: () => Run;
  readonly #subsets: () => readonly Subset[];
  #focus = $state.raw(untrack(focusNow));
  #last?: (subset: Subset) => Picture | undefined;
  /** The channels of a stream that is protected across paths have no side reconstructions to fuse. */
  readonly #decoded: Follower<'viewSubsets'>;

  /** The slice that is loaded, and the part of its pixels to show. */
  readonly #place = $derived.by(() => {
    const run = this.#run();
    const { zoomed } = this.#focus;
    const frame = Math.min(this.#focus.frame, run.layout.frames - 1);
    const [overview, detail] = run.loader.at(frame);
    if (!overview) return undefined;
    const slice = zoomed && detail && contains(detail.cutout, zoomed) ? detail : overview;
    const { cutout, content, start } = slice;
    const around = (centre: Point, side: number): Place => {
      return { slice, frame, region: cutoutCovering(content, squareAt(centre, side, wholeOf(content)), Infinity) };
    };

    if (zoomed) {
      const x = (zoomed.x + zoomed.width / 2 - cutout.x) / cutout.reduction;
      const y = (zoomed.y + zoomed.height / 2 - cutout.y) / cutout.reduction;
      return around({ x, y }, clamp(Math.min(zoomed.width, zoomed.height) / cutout.reduction, 2 * TILE_OVERLAP, SIDE));
    }
    const subject = run.source ?? run;
    const point = busiest.get(subject) ?? busiestPoint(fuseCutout(content, frame - start, run.present), SIDE / 4);
    busiest.set(subject, point);
    return around(point, SIDE);
  });

  /** The last that could be made, while the next run or frame loads. */
  readonly of = $derived.by(() => {
    const [place, pictures, subsets] = [this.#place, this.#decoded.outcome?.result, this.#subsets()];
    if (pictures) {
      this.#last = (subset) => pictures[subsets.indexOf(subset)];
    } else if (place && !this.#run().protection?.acrossPaths) {
      const sides = cropSides(place.slice.content, place.region, place.frame - place.slice.start);
      this.#last = (subset) => fuseCutout(sides, 0, subset);
    }
    return this.#last;
  });

  constructor(run: () => Run, subsets: () => readonly Subset[]) {
    [this.#run, this.#subsets] = [run, subsets];
    this.#decoded = new Follower('viewSubsets', 0, () => {
      const [{ files, protection, layout }, place] = [run(), this.#place];
      if (!place || !protection?.acrossPaths) return undefined;
      const members = subsets().map((subset) => filesOf(run(), subset).map((file) => files.indexOf(file)));
      return {
        files: [...files],
        subsets: members,
        slice: { cutout: cutoutOf(place, layout), start: place.frame, frames: 1 },
      };
    });
    $effect(() => {
      if (playhead.playing) return;
      const focus = focusNow();
      const timer = setTimeout(() => (this.#focus = focus), SETTLE);
      return () => clearTimeout(timer);
    });
    // The viewer may be showing something else, such as the coefficients.
    $effect(() => run().loader.want(this.#focus.frame));
  }
}
