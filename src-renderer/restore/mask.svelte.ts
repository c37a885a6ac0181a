import type { Shape } from '../../src-core/signal/picture.ts';
import type { Point } from '../viewer/camera.svelte.ts';

/** One drag of the brush or the eraser, in pixels of the picture. */
export interface Stroke {
  readonly erases: boolean;
  readonly width: number;
  readonly points: readonly Point[];
}

/** Draws the strokes in one colour, on a canvas whose transform maps the picture onto it. */
export function drawStrokes(
  context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D,
  strokes: readonly Stroke[],
  colour: string,
): void {
  Object.assign(context, { lineCap: 'round', lineJoin: 'round', strokeStyle: colour, fillStyle: colour });
  for (const { erases, width, points } of strokes) {
    context.globalCompositeOperation = erases ? 'destination-out' : 'source-over';
    context.lineWidth = width;
    context.beginPath();
    // A line of no length is not drawn, so a click needs a disc of its own.
    context.arc(points[0].x, points[0].y, width / 2, 0, 2 * Math.PI);
    context.fill();
    context.beginPath();
    for (const { x, y } of points) context.lineTo(x, y);
    context.stroke();
  }
}

/** The strokes as a PBM file, in which the pixels to fill are white. It is drawn in bands, since a canvas has limits. */
export function maskFile(strokes: readonly Stroke[], { width, height }: Shape): File {
  const band = Math.min(height, Math.ceil(4e6 / width));
  const context = new OffscreenCanvas(width, band).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The mask could not be drawn.');
  const pitch = Math.ceil(width / 8);
  const bits = new Uint8Array(pitch * height).fill(255);
  for (let top = 0; top < height; top += band) {
    context.reset();
    context.translate(0, -top);
    drawStrokes(context, strokes, 'white');
    const { data } = context.getImageData(0, 0, width, Math.min(band, height - top));
    for (let i = 0; 4 * i < data.length; i++) {
      const x = i % width;
      if (data[4 * i + 3] >= 128) bits[(top + Math.floor(i / width)) * pitch + (x >> 3)] &= ~(128 >> (x & 7));
    }
  }
  return new File([`P4\n${width} ${height}\n`, bits], 'mask.pbm');
}

/** What the user has painted. */
export class Mask {
  strokes = $state.raw<readonly Stroke[]>([]);
  /** The stroke that is being drawn. It is not one of `strokes` until it ends. */
  wet = $state.raw<Stroke>();

  readonly isEmpty = $derived(this.strokes.every(({ erases }) => erases));

  begin(point: Point, width: number, erases: boolean): void {
    this.wet = { erases, width, points: [point] };
  }

  extend(point: Point): void {
    if (this.wet) this.wet = { ...this.wet, points: [...this.wet.points, point] };
  }

  finish(): void {
    if (this.wet) this.strokes = [...this.strokes, this.wet];
    this.wet = undefined;
  }
}
