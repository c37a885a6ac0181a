/** Follows the drag that a press of the main button begins. `onmove` gets the CSS pixels moved since then. */
export function drag(press: PointerEvent, onmove: (right: number, down: number) => void, onend?: () => void): void {
  const { currentTarget: element, button, pointerId, clientX, clientY } = press;
  if (button !== 0 || !(element instanceof HTMLElement)) return;
  const listening = new AbortController();
  const options = { signal: listening.signal };
  element.setPointerCapture(pointerId);
  element.addEventListener('pointermove', (move) => onmove(move.clientX - clientX, move.clientY - clientY), options);
  for (const type of ['pointerup', 'pointercancel']) {
    element.addEventListener(type, () => (listening.abort(), onend?.()), options);
  }
}
