import type { Picture } from '../../src-core/signal/picture.ts';
import { wholeOf } from '../../src-core/view/cutout.ts';
import type { Extent, Patch } from '../frames/frame-source.ts';
import { colouringOf, writeRgba } from '../frames/rgba.ts';
import { boundsOf, upright } from './camera.svelte.ts';

/** A canvas that holds one patch after another, and converts each only once. */
export class Surface {
  readonly #canvas = new OffscreenCanvas(1, 1);
  #pixels = new ImageData(1, 1);
  #held?: Picture;

  /** Draws a patch where it belongs. The context's transform must be from pixels of the whole picture. */
  draw(context: CanvasRenderingContext2D, { cutout, picture, colouring }: Patch): void {
    if (picture !== this.#held) {
      const { width, height } = picture;
      if (width !== this.#pixels.width || height !== this.#pixels.height) {
        this.#pixels = new ImageData(width, height);
        Object.assign(this.#canvas, { width, height });
      }
      writeRgba(picture, this.#pixels.data, colouring);
      this.#canvas.getContext('2d', { alpha: false })?.putImageData(this.#pixels, 0, 0);
      this.#held = picture;
    }
    const { x, y, width, height, reduction } = cutout;
    context.drawImage(this.#canvas, 0, 0, width / reduction, height / reduction, x, y, width, height);
  }
}

/** Sizes a canvas to a picture as it is meant to be seen, and paints it. `extent` is that of the picture's source. */
export function paintUpright(canvas: HTMLCanvasElement, picture: Picture, extent: Extent): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const whole = wholeOf(picture);
  const matrix = upright({ ...extent, ...whole });
  const { x, y, width, height } = boundsOf(whole, matrix);
  Object.assign(canvas, { width: Math.ceil(width), height: Math.ceil(height) });
  context.setTransform(new DOMMatrix().translate(-x, -y).multiply(matrix));
  new Surface().draw(context, { cutout: { ...whole, reduction: 1 }, picture, colouring: colouringOf(extent) });
}
