import { isTyping } from '../parts/typing.ts';
import { clamp, tidy } from '../text/numbers.ts';
import { camera, type Point } from '../viewer/camera.svelte.ts';
import type { Painter } from '../viewer/gestures.ts';
import { BRUSH, type RestoreForm, type Tool } from './form.svelte.ts';

const TOOL_KEYS = new Map<string, Tool>([['b', 'brush'], ['e', 'eraser'], ['c', 'hand']]); // prettier-ignore
const SIZE_KEYS = new Map([['[', 0.8], [']', 1.25]]); // prettier-ignore
const ARROWS = new Map([['ArrowLeft', [-1, 0]], ['ArrowRight', [1, 0]], ['ArrowUp', [0, -1]], ['ArrowDown', [0, 1]]]); // prettier-ignore

const isPicture = (target: EventTarget | null): target is HTMLCanvasElement =>
  target instanceof HTMLCanvasElement && target.tabIndex === 0;

/** Paints a form's mask, with a pointer or with the keys. */
export class Brush {
  /** Its centre, in pixels of the picture, while it is over the viewer. */
  place = $state.raw<Point>();

  constructor(private readonly form: RestoreForm) {}

  get isInHand(): boolean {
    return this.form.task === 'inpaint' && !this.form.maskFile && this.form.tool !== 'hand';
  }

  readonly paint: Painter = (point, phase) => {
    const { mask, brush, tool } = this.form;
    if (phase === 'start') mask.begin(point, brush, tool === 'eraser');
    else if (phase === 'move') mask.extend(point);
    else mask.finish();
  };

  readonly hover = ({ target, offsetX: x, offsetY: y }: PointerEvent): void => {
    const point = isPicture(target) ? camera.cssMatrix.inverse().transformPoint({ x, y }) : undefined;
    this.place = point && { x: point.x, y: point.y };
  };

  /** Must come before the viewer, which would pan on the arrows. */
  readonly press = (event: KeyboardEvent): void => {
    if (this.form.task !== 'inpaint' || this.form.maskFile) return;
    if (isTyping(event) || !(this.#changesTool(event.key) || this.#steers(event))) return;
    event.preventDefault();
    event.stopPropagation();
  };

  #changesTool(key: string): boolean {
    const [tool, factor] = [TOOL_KEYS.get(key.toLowerCase()), SIZE_KEYS.get(key)];
    if (tool ?? factor) this.form.mask.finish();
    if (tool) this.form.tool = tool;
    if (factor) this.form.brush = clamp(tidy(this.form.brush * factor, 2), BRUSH.min, BRUSH.max);
    return (tool ?? factor) !== undefined;
  }

  #steers({ key, shiftKey, target }: KeyboardEvent): boolean {
    if (!this.isInHand || !isPicture(target) || !(key === 'Enter' || ARROWS.has(key))) return false;
    const { mask, brush, tool } = this.form;
    const { x: left, y: top, width, height } = camera.visible;
    const { x, y } = this.place ?? { x: left + width / 2, y: top + height / 2 };
    const [across, down] = (ARROWS.get(key) ?? [0, 0]).map((sign) => sign * brush * (shiftKey ? 4 : 0.5));
    this.place = { x: clamp(x + across, left, left + width), y: clamp(y + down, top, top + height) };
    if (key !== 'Enter') mask.extend(this.place);
    else if (mask.wet) mask.finish();
    else mask.begin(this.place, brush, tool === 'eraser');
    return true;
  }
}
