/** What the restoration of pictures takes and gives. This file loads no kernels. */
import type { Picture } from '../../signal/picture.ts';
import type { ScheduleName } from '../../optimise/names.ts';
import type { Watch } from '../tensor.ts';

export interface RestoreOptions extends Pick<Watch, 'onProgress'> {
  /** The noise's standard deviation, in 8-bit units; estimated where it is absent. */
  readonly sigma?: number;
  /** Scales the smoothing that is chosen for the picture: above 1 is smoother, below 1 keeps more grain. */
  readonly strength?: number;
  /** Solve the paper's problem instead of choosing the smoothing: the least TV within τ·σ a sample of the picture. */
  readonly constrained?: boolean;
  /** τ; by default 0.85, and 0.55 for deblurring. This and the next two options imply `constrained`. */
  readonly tau?: number;
  /** The duality gap to stop at, as a share of 255 for each pixel; by default 10⁻³, and 10⁻² for deblurring. */
  readonly accuracy?: number;
  /** How the solver smooths. */
  readonly schedule?: ScheduleName;
}

/** The values that the numeric options may have. */
export const RESTORE_RANGES = {
  sigma: [0, 255],
  strength: [0.1, 10],
  tau: [0, 4],
  accuracy: [1e-6, 1],
  p: [0, 1],
  rho: [1e-7, 0.9],
} as const;

export interface Restoration {
  readonly picture: Picture;
  /** The noise level that was given or estimated. */
  readonly sigma: number;
  /** The most that any tile took. */
  readonly iterations: number;
  /** False where a solver ran out of iterations before it reached its accuracy. */
  readonly converged: boolean;
}
