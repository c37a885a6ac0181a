/** The keys that need no modifier. The host listens for the menus' shortcuts. */
import { playhead } from '../viewer/playhead.svelte.ts';
import { camera } from '../viewer/camera.svelte.ts';
import { isTyping } from '../parts/typing.ts';

const KEYS: Readonly<Record<string, () => void>> = {
  '+': () => camera.zoomIn(),
  '=': () => camera.zoomIn(),
  '-': () => camera.zoomOut(),
  '0': () => camera.zoomTo(1),
  f: () => camera.fit(),
  ' ': () => playhead.toggle(),
  k: () => playhead.toggle(),
  ',': () => playhead.step(-1),
  '.': () => playhead.step(1),
};

export function handleKey(event: KeyboardEvent): void {
  const { key, target } = event;
  const presses =
    key === ' ' && target instanceof Element && target.matches('button, summary, select, [type=checkbox]');
  if (!(key in KEYS) || presses || isTyping(event)) return;
  event.preventDefault();
  KEYS[key]();
}
