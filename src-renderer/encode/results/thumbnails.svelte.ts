import { untrack } from 'svelte';
import { TILE_OVERLAP } from '../../../src-core/format/tiles.ts';
import type { Subset } from '../../../src-core/signal/subsets.ts';
import { contains, cutoutCovering, wholeOf, type Region } from '../../../src-core/view/cutout.ts';
import { cropLayers, fuseCutout } from '../../../src-core/view/layered-cutout.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import type { Run } from '../../state/runs.svelte.ts';
import { clamp } from '../../text/numbers.ts';
import { boundsOf, camera, type Point } from '../../viewer/camera.svelte.ts';
import type { Patch } from '../../viewer/footage.ts';
import { colouringOf } from '../../viewer/rgba.ts';

/** The most that a thumbnail shows each way, in pixels as loaded. Whole photographs this small would all look alike. */
const SIDE = 168;
/** How long the camera and the playhead must rest before the thumbnails follow, in ms. */
const SETTLE = 120;

function squareAt(x: number, y: number, side: number, within: Region): Region {
  const [width, height] = [Math.min(side, within.width), Math.min(side, within.height)];
  return {
    x: Math.floor(clamp(x - width / 2, within.x, within.x + within.width - width)),
    y: Math.floor(clamp(y - height / 2, within.y, within.y + within.height - height)),
    width,
    height,
  };
}

interface Focus extends Point {
  /** The shorter side of what is in view. All three are in pixels of the stored picture. */
  readonly side: number;
  readonly frame: number;
}

/** The middle of the view or, of a whole picture, above it, where subjects tend to be. */
function focusNow(): Focus {
  const { visible, cssMatrix, fitted } = camera;
  const seen = boundsOf(visible, cssMatrix);
  const point = { x: seen.x + seen.width / 2, y: seen.y + seen.height / (fitted ? 4 : 2) };
  const { x, y } = cssMatrix.inverse().transformPoint(point);
  return { x, y, side: Math.min(visible.width, visible.height), frame: playhead.frame };
}

/** Close-ups of the view, for any subset. Make it while a component initialises. */
export class Thumbnails {
  readonly #run: () => Run;
  #focus = $state.raw(untrack(focusNow));
  #last?: (subset: Subset) => Patch;

  /** The last that could be made, while the next run or frame loads. */
  readonly of = $derived.by(() => (this.#last = this.#cut() ?? this.#last));

  constructor(run: () => Run) {
    this.#run = run;
    $effect(() => {
      if (playhead.playing) return;
      const focus = focusNow();
      const timer = setTimeout(() => (this.#focus = focus), SETTLE);
      return () => clearTimeout(timer);
    });
    // The viewer may be showing something else, such as the coefficients.
    $effect(() => run().reel.want(playhead.frame));
  }

  #cut(): ((subset: Subset) => Patch) | undefined {
    const { reel, layout } = this.#run();
    const { x, y, side } = this.#focus;
    const frame = Math.min(this.#focus.frame, layout.frames - 1);
    const [overview, detail] = reel.at(frame);
    const slice = detail && contains(detail.cutout, squareAt(x, y, 1, wholeOf(layout))) ? detail : overview;
    if (!slice) return undefined;
    const { cutout: from, content, start } = slice;
    const [across, down, seen] = [x - from.x, y - from.y, side].map((length) => length / from.reduction);
    const square = squareAt(across, down, clamp(seen, 2 * TILE_OVERLAP, SIDE), wholeOf(content));
    const layers = cropLayers(content, cutoutCovering(content, square, Infinity), frame - start);
    const cutout = { ...wholeOf(layers), reduction: 1 };
    const colouring = colouringOf(layout);
    return (subset) => ({ cutout, colouring, picture: fuseCutout(layers, 0, subset) });
  }
}
