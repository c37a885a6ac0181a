/**
 * Where no description of a clip's segment is complete, the frame before may be nearer the truth than the blur that did
 * arrive: in a still scene, far nearer. The two are blended by what is known of their errors.
 */
import { kernels } from '../../kernels/instance.ts';
import { dirtyBytes, scoped } from '../../kernels/memory.ts';

/** Estimates of error get this margin, in favour of the frame before. */
const CAUTION = 1.2;
const WHOLE_SHARE = 256;

/**
 * The share of the arrived frames in the blend. The source lies within √error of them, so the first share here is the
 * largest that cannot be worse than the held frame alone, wherever in that ball the source is. The second is the best
 * one if the held frame is as far off as it was when it was new.
 */
function shareOf(distance: number, error: number, heldError: number): number {
  const share = Math.max(2 - 2 * Math.sqrt(error / distance), 0.5 + (heldError - error) / (2 * distance));
  return Math.min(Math.max(share, 0), 1);
}

/**
 * Conceals the damage in a tile's `frames`, which lie in the kernels' memory, and gives about their mean squared error
 * afterwards. `distortion` is that of the frames as they arrived, infinite if nothing did. `held` is the same tile of
 * the frame before, and `heldDistortion` what this function, or else `weigh`, gave for it.
 */
export function conceal(frames: Uint8Array, distortion: number, held: Uint8Array, heldDistortion: number): number {
  const starts = Array.from({ length: frames.length / held.length }, (_, frame) => frame * held.length);
  if (distortion === Infinity) {
    for (const start of starts) frames.set(held, start);
    return heldDistortion;
  }
  return scoped(() => {
    const staged = dirtyBytes(held.length);
    staged.set(held);
    const errors = starts.map((start) =>
      kernels.sampleError(frames.byteOffset + start, staged.byteOffset, held.length),
    );
    const distance = errors.reduce((sum, error) => sum + error) / frames.length;
    const share = distance > 0 ? shareOf(distance, distortion * CAUTION, heldDistortion / CAUTION) : 1;
    if (share === 1) return distortion;
    for (const start of starts) {
      kernels.blendSamples(frames.byteOffset + start, staged.byteOffset, held.length, Math.round(share * WHOLE_SHARE));
    }
    const expected = share * distortion + (1 - share) * (heldDistortion - share * distance);
    return Math.max(expected, 0);
  });
}
