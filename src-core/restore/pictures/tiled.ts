import { BraidError } from '../../errors.ts';
import type { Picture } from '../../signal/picture.ts';
import { checkRanges, type Solution, type Tensor } from '../tensor.ts';
import type { ConstrainedOptions } from '../tv/constrained.ts';
import { RESTORE_RANGES, type Restoration, type RestoreOptions } from './options.ts';
import { checkPicture, copyOf, planeWeightsOf, readPlanes, writePlanes, type Tile } from './planes.ts';

/** Methods that take a fixed number of iterations do not say whether they converged. */
export type TileSolution = Omit<Solution, 'converged'> & Partial<Solution>;

export function isConstrained({ constrained, tau, accuracy, schedule }: Omit<RestoreOptions, 'sigma'>): boolean {
  return constrained === true || (tau ?? accuracy ?? schedule) !== undefined;
}

export function checkRestoration(picture: Picture, options: RestoreOptions): void {
  checkPicture(picture);
  checkRanges(options, RESTORE_RANGES);
  if (isConstrained(options) && options.strength !== undefined) {
    throw new BraidError(
      'settings',
      'The constrained problem is smoothed by tau, so it takes no strength.',
      'strength',
    );
  }
}

/** The paper's problem for a tile, where noise of the level σ is in this many samples. */
export function constrainedBy(
  picture: Picture,
  options: RestoreOptions,
  sigma: number,
  samples: number,
): ConstrainedOptions {
  const { tau = 0.85, accuracy, schedule } = options;
  return {
    delta: tau * sigma * Math.sqrt(samples),
    planeWeights: planeWeightsOf(picture),
    peak: 255,
    accuracy,
    schedule,
  };
}

export function unchanged(picture: Picture, sigma: number): Restoration {
  return { picture: copyOf(picture), sigma, iterations: 0, converged: true };
}

/** Solves each tile on its own, and keeps its inner area. */
export function restoreTiles(
  picture: Picture,
  sigma: number,
  tiles: readonly Tile[],
  solve: (planes: Tensor<Float32Array>, tile: Tile) => TileSolution,
): Restoration {
  const restored = copyOf(picture);
  let [iterations, converged] = [0, true];
  for (const tile of tiles) {
    const solution = solve(readPlanes(picture, tile.outer), tile);
    writePlanes(restored, solution, tile.outer, tile.inner);
    iterations = Math.max(iterations, solution.iterations);
    converged &&= solution.converged ?? true;
  }
  return { picture: restored, sigma, iterations, converged };
}
