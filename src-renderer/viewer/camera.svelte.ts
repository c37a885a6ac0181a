import { devicePixelRatio } from 'svelte/reactivity/window';
import { intersection, wholeOf, type Region } from '../../src-core/view/cutout.ts';
import { clamp } from '../text/numbers.ts';
import type { Extent } from '../frames/frame-source.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

const ZOOM_STOPS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64];
const MOST_ZOOM = Math.max(...ZOOM_STOPS);
/** Around a fitted picture, in CSS pixels. */
const MARGIN = 8;

/** From pixels of the stored picture to the picture as it is meant to be seen, with its centre at the origin. */
export function upright({ width, height, playback }: Extent): DOMMatrix {
  const [across, down] = playback?.pixelAspect ?? [1, 1];
  return new DOMMatrix()
    .rotate(playback?.rotation ?? 0)
    .scale(across / down, 1)
    .translate(-width / 2, -height / 2);
}

/** The box around a region once it is transformed. */
export function boundsOf({ x, y, width, height }: Region, matrix: DOMMatrix): Region {
  const a = matrix.transformPoint({ x, y });
  const b = matrix.transformPoint({ x: x + width, y: y + height });
  return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

/** Where the viewer looks. All views share it, so that they show the same part of the picture. */
class Camera {
  #extent = $state.raw<Extent>({ width: 1, height: 1, colour: 'grey', frames: 1 });
  /** Absent while the picture is fitted to the viewer. */
  #chosenZoom = $state<number>();
  /** The point of the upright picture that is in the middle of the viewer. */
  #centre = $state.raw<Point>({ x: 0, y: 0 });
  /** The viewer's size, in CSS pixels. */
  width = $state(1);
  height = $state(1);
  /** Where the wipe is, from 0 at the viewer's left to 1 at its right. */
  wipe = $state(0.5);

  readonly density = $derived(devicePixelRatio.current ?? 1);
  readonly #size = $derived(boundsOf(wholeOf(this.#extent), upright(this.#extent)));
  readonly #fittingZoom = $derived.by(() => {
    const room = Math.min((this.width - 2 * MARGIN) / this.#size.width, (this.height - 2 * MARGIN) / this.#size.height);
    const zoom = clamp(room * this.density, 1 / 256, MOST_ZOOM);
    // A little more size is not worth the blur of resampling.
    return zoom > 1 && zoom < 1.2 ? 1 : zoom;
  });
  readonly fitted = $derived(this.#chosenZoom === undefined);
  /** Pixels of the screen for each of the picture: 1 is true pixels. */
  readonly zoom = $derived(this.#chosenZoom ?? this.#fittingZoom);

  /** From pixels of the stored picture to device pixels of the viewer. */
  readonly matrix = $derived.by(() => {
    const { x, y } = this.#limited(this.#centre);
    const matrix = new DOMMatrix()
      .translate((this.width * this.density) / 2, (this.height * this.density) / 2)
      .scale(this.zoom)
      .translate(-x, -y)
      .multiply(upright(this.#extent));
    [matrix.e, matrix.f] = [Math.round(matrix.e), Math.round(matrix.f)];
    return matrix;
  });
  /** The same, to CSS pixels. */
  readonly cssMatrix = $derived(new DOMMatrix().scale(1 / this.density).multiply(this.matrix));
  /** The part of the stored picture that is in view. */
  readonly visible = $derived.by(() => {
    const whole = wholeOf(this.#extent);
    if (this.fitted) return whole;
    return intersection(whole, boundsOf(wholeOf(this), this.cssMatrix.inverse())) ?? whole;
  });

  /** Points the camera at a picture, and fits it if its size is not that of the last. */
  frame(extent: Extent): void {
    if (extent.width !== this.#extent.width || extent.height !== this.#extent.height) this.fit();
    this.#extent = extent;
  }

  fit(): void {
    this.#chosenZoom = undefined;
    this.#centre = { x: 0, y: 0 };
  }

  /** Keeps still the point `about`, in CSS pixels of the viewer. */
  zoomTo(zoom: number, about: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const next = clamp(zoom, Math.min(1, this.#fittingZoom), MOST_ZOOM);
    const shift = this.density * (1 / this.zoom - 1 / next);
    const { x, y } = this.#limited(this.#centre);
    this.#centre = { x: x + (about.x - this.width / 2) * shift, y: y + (about.y - this.height / 2) * shift };
    this.#chosenZoom = next;
    if (next < 1 && next === this.#fittingZoom) this.fit();
  }

  zoomIn(): void {
    this.zoomTo(ZOOM_STOPS.find((stop) => stop > this.zoom * 1.02) ?? Infinity);
  }

  zoomOut(): void {
    this.zoomTo(ZOOM_STOPS.filter((stop) => stop < this.zoom / 1.02).at(-1) ?? 0);
  }

  /** Moves the picture by CSS pixels. */
  pan(right: number, down: number): void {
    const { x, y } = this.#limited(this.#centre);
    const scale = this.density / this.zoom;
    this.#centre = { x: x - right * scale, y: y - down * scale };
  }

  /** The nearest centre that leaves no more than the margin empty at an edge. */
  #limited({ x, y }: Point): Point {
    const slack = (size: number, room: number): number =>
      Math.max(0, (size - ((room - 2 * MARGIN) * this.density) / this.zoom) / 2);
    const [across, down] = [slack(this.#size.width, this.width), slack(this.#size.height, this.height)];
    return { x: clamp(x, -across, across), y: clamp(y, -down, down) };
  }
}

export const camera = new Camera();
