/** Pan, zoom and paint with a mouse, a touch pad, fingers or keys. */
import type { Attachment } from 'svelte/attachments';
import { camera, type Point } from './camera.svelte.ts';

/** Told of a stroke, in pixels of the stored picture. */
export type Painter = (point: Point, phase: 'start' | 'move' | 'end', event: PointerEvent) => void;

/** In CSS pixels. */
const KEY_PAN = 60;

const KEYS: Readonly<Record<string, () => void>> = {
  ArrowLeft: () => camera.pan(KEY_PAN, 0),
  ArrowRight: () => camera.pan(-KEY_PAN, 0),
  ArrowUp: () => camera.pan(0, KEY_PAN),
  ArrowDown: () => camera.pan(0, -KEY_PAN),
};

/** While there is a painter, the main button paints and the others pan. */
export function gestures(painter: () => Painter | undefined): Attachment<HTMLElement> {
  return (element) => {
    const listening = new AbortController();
    const options = { signal: listening.signal, passive: false };
    const panning = new Map<number, Point>();
    let painting: number | undefined;

    function place({ clientX, clientY }: MouseEvent): Point {
      const { left, top } = element.getBoundingClientRect();
      return { x: clientX - left, y: clientY - top };
    }

    function paint(event: PointerEvent, phase: 'start' | 'move' | 'end'): void {
      const { x, y } = camera.cssMatrix.inverse().transformPoint(place(event));
      painter()?.({ x, y }, phase, event);
    }

    function press(event: PointerEvent): void {
      element.setPointerCapture(event.pointerId);
      if (painter() && event.button === 0 && event.isPrimary) {
        painting = event.pointerId;
        paint(event, 'start');
      } else panning.set(event.pointerId, place(event));
    }

    function move(event: PointerEvent): void {
      if (event.pointerId === painting) return paint(event, 'move');
      const from = panning.get(event.pointerId);
      if (!from) return;
      const to = place(event);
      const pivot = [...panning].find(([id]) => id !== event.pointerId)?.[1];
      panning.set(event.pointerId, to);
      if (!pivot) return camera.pan(to.x - from.x, to.y - from.y);
      const spread = ({ x, y }: Point): number => Math.hypot(x - pivot.x, y - pivot.y) || 1;
      camera.zoomTo((camera.zoom * spread(to)) / spread(from), pivot);
    }

    function release(event: PointerEvent): void {
      panning.delete(event.pointerId);
      if (event.pointerId !== painting) return;
      painting = undefined;
      paint(event, 'end');
    }

    function wheel(event: WheelEvent): void {
      event.preventDefault();
      // A pinch on a touch pad arrives as small turns of the wheel with Ctrl.
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 16);
      camera.zoomTo(camera.zoom * 2 ** (-pixels / (event.ctrlKey ? 100 : 400)), place(event));
    }

    function doubleClick(event: MouseEvent): void {
      if (painter()) return;
      if (camera.fitted) camera.zoomTo(camera.zoom < 1 ? 1 : 2 * Math.ceil(camera.zoom), place(event));
      else camera.fit();
    }

    function key(event: KeyboardEvent): void {
      if (!(event.key in KEYS)) return;
      event.preventDefault();
      KEYS[event.key]();
    }

    element.addEventListener('pointerdown', press, options);
    element.addEventListener('pointermove', move, options);
    element.addEventListener('lostpointercapture', release, options);
    element.addEventListener('wheel', wheel, options);
    element.addEventListener('dblclick', doubleClick, options);
    element.addEventListener('keydown', key, options);
    element.addEventListener('contextmenu', (event) => event.preventDefault(), options);
    return () => listening.abort();
  };
}
