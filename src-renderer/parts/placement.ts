import { clamp } from '../text/numbers.ts';

const MARGIN = 8;

/** Puts an open popover under its anchor, or above it where there is no room, and keeps it inside the window. */
export function placeBeside(popover: HTMLElement, anchor: Element, align: 'centre' | 'end'): void {
  const { left, right, top, bottom } = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = popover;
  const x = align === 'end' ? right - width : (left + right - width) / 2;
  const fitsBelow = bottom + height + 2 * MARGIN <= innerHeight;
  popover.style.left = `${clamp(x, MARGIN, innerWidth - width - MARGIN)}px`;
  popover.style.top = `${fitsBelow ? bottom + MARGIN / 2 : top - height - MARGIN / 2}px`;
}

/** An attachment that scrolls its element into view, by as little as it can. */
export function reveal(element: Element): void {
  element.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}
