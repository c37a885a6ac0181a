import type { Watch } from './tensor.ts';

export type Progress = Watch['onProgress'];

/** The progress of the part of some work that lies between two shares of the whole. */
export function between(onProgress: Progress, from: number, to: number): Progress {
  return onProgress && ((fraction) => onProgress(from + fraction * (to - from)));
}

/**
 * Turns a falling error into progress. First-order methods bring their error down about as the inverse square of the
 * iteration, so the share done is about √(goal/error), and never less than the share of the iterations allowed.
 */
export function towards(goal: number, most: number, onProgress: Progress): (iteration: number, error: number) => void {
  let done = 0;
  return (iteration, error) => {
    done = Math.max(done, iteration / most, error > goal ? Math.sqrt(goal / error) : 1);
    onProgress?.(Math.min(done, 1));
  };
}
