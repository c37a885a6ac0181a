/** The keys that need no modifier. The host listens for the menus' shortcuts. */
import { playhead } from '../state/playhead.svelte.ts';
import { camera } from '../viewer/camera.svelte.ts';

/** Whether a key press is meant for a field, a dialog or a shortcut. */
export function isTyping({ target, ctrlKey, metaKey, altKey, defaultPrevented }: KeyboardEvent): boolean {
  const taken = target instanceof Element && target.closest('input:not([type]), input[type=text], textarea, dialog');
  return ctrlKey || metaKey || altKey || defaultPrevented || !!taken;
}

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
