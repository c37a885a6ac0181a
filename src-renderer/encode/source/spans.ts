import { clamp } from '../../text/numbers.ts';

/** A run of frames or of pixels. `to` is one past the last. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** What a drag holds of a span: one end, or all of it. */
export type Grip = 'from' | 'to' | 'both';

/** Moves the held part by about `distance`, within 0 to `length`. At least one frame or pixel is left. */
export function moved({ from, to }: Span, grip: Grip, distance: number, length: number): Span {
  const steps = Math.round(distance);
  if (grip === 'from') return { from: clamp(from + steps, 0, to - 1), to };
  if (grip === 'to') return { from, to: clamp(to + steps, from + 1, length) };
  const shift = clamp(steps, -from, length - to);
  return { from: from + shift, to: to + shift };
}
