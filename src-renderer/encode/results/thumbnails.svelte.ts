import { untrack } from 'svelte';
import type { Subset } from '../../../src-core/signal/subsets.ts';
import { contains, cutoutCovering, wholeOf, type Region } from '../../../src-core/view/cutout.ts';
import { cropLayers, fuseCutout } from '../../../src-core/view/layered-cutout.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import type { Run } from '../../state/runs.svelte.ts';
import { clamp } from '../../text/numbers.ts';
import { camera } from '../../viewer/camera.svelte.ts';
import type { Patch } from '../../viewer/footage.ts';
import { colouringOf } from '../../viewer/rgba.ts';

/** The side of the square that thumbnails are cut from, in pixels as loaded. Whole pictures this small all look alike. */
const SIDE = 144;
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

/** Close-ups of the middle of the view, for any subset. Make it while a component initialises. */
export class Thumbnails {
  readonly #run: () => Run;
  #focus = $state.raw(untrack(() => ({ visible: camera.visible, frame: playhead.frame })));
  #last?: (subset: Subset) => Patch;

  /** The last that could be made, while the next run or frame loads. */
  readonly of = $derived.by(() => (this.#last = this.#cut() ?? this.#last));

  constructor(run: () => Run) {
    this.#run = run;
    $effect(() => {
      if (playhead.playing) return;
      const focus = { visible: camera.visible, frame: playhead.frame };
      const timer = setTimeout(() => (this.#focus = focus), SETTLE);
      return () => clearTimeout(timer);
    });
    // The viewer may be showing something else, such as the coefficients.
    $effect(() => run().reel.want(playhead.frame));
  }

  #cut(): ((subset: Subset) => Patch) | undefined {
    const { reel, layout } = this.#run();
    const { visible } = this.#focus;
    const frame = Math.min(this.#focus.frame, layout.frames - 1);
    const [x, y] = [visible.x + visible.width / 2, visible.y + visible.height / 2];
    const [overview, detail] = reel.at(frame);
    const slice = detail && contains(detail.cutout, squareAt(x, y, SIDE, wholeOf(layout))) ? detail : overview;
    if (!slice) return undefined;
    const { cutout: from, content, start } = slice;
    const square = squareAt((x - from.x) / from.reduction, (y - from.y) / from.reduction, SIDE, wholeOf(content));
    const layers = cropLayers(content, cutoutCovering(content, square, Infinity), frame - start);
    const cutout = { ...wholeOf(layers), reduction: 1 };
    const colouring = colouringOf(layout);
    return (subset) => ({ cutout, colouring, picture: fuseCutout(layers, 0, subset) });
  }
}
