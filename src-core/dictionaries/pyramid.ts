/** One level of a pyramid: a region at the top left of a plane, split into a low and a high half each way. */
export interface Level {
  readonly width: number;
  readonly height: number;
  readonly lowWidth: number;
  readonly lowHeight: number;
  /** 1 where the low half comes from the odd samples, else 0. */
  readonly phaseX: number;
  readonly phaseY: number;
}

/**
 * The levels of a plane, finest first. A side of one sample is not split, and the pyramid ends when both are that
 * short. Any size gives exactly as many coefficients as samples.
 */
export function pyramidOf(
  plane: { readonly width: number; readonly height: number },
  levels: number,
  shift: readonly [number, number],
): Level[] {
  const pyramid: Level[] = [];
  let { width, height } = plane;
  for (let level = 0; level < levels && width * height > 1; level++) {
    const phaseX = width > 1 ? (shift[0] >> level) & 1 : 0;
    const phaseY = height > 1 ? (shift[1] >> level) & 1 : 0;
    const lowWidth = (width + 1 - phaseX) >> 1;
    const lowHeight = (height + 1 - phaseY) >> 1;
    pyramid.push({ width, height, lowWidth, lowHeight, phaseX, phaseY });
    [width, height] = [lowWidth, lowHeight];
  }
  return pyramid;
}
