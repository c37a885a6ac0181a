import type { Layer } from './layer.ts';

/**
 * Mends, in place, the frames of a tile that no layer gives completely. `frames` holds the layers' mix, or mid-grey
 * when there are none; `held` is the same tile of the frame before.
 */
export function conceal(frames: Uint8Array, layers: readonly Layer[], held: Uint8Array): void {
  if (layers.length > 0) return;
  for (let at = 0; at < frames.length; at += held.length) frames.set(held, at);
}
