import type { Patch } from '../frames/frame-source.ts';
import { writeRgba } from '../frames/rgba.ts';

/** A canvas that holds one patch after another, and converts each only once. */
export class Surface {
  readonly #canvas = new OffscreenCanvas(1, 1);
  #pixels = new ImageData(1, 1);
  #held?: Patch['picture'];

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
