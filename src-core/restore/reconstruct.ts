/** Reconstruction from measurements in any units, with the weights and stopping rules chosen from the data. */
import { applyOperator, transposeOf, type Operator } from './operators/operator.ts';
import { linearizedBregman } from './sparse/bregman.ts';
import { lpLeastSquares } from './sparse/lp.ts';
import { checkRanges, checkShape, largestMagnitude, NOT_NEGATIVE, rootMeanSquare, sizeOf } from './tensor.ts';
import type { Solution, Tensor, Watch } from './tensor.ts';
import { tvLeastSquares, type LeastSquaresOptions, type LeastSquaresSolution } from './tv/least-squares.ts';

export interface NoiseOptions {
  /** The norm of the noise, as a share of the norm of the measurements. */
  readonly noise?: number;
}

export interface TomographyOptions extends Partial<LeastSquaresOptions>, NoiseOptions {}

export interface SparseOptions extends Watch, NoiseOptions {
  /** The power, from 0 to 1. The default is 1, by linearized Bregman; lower ones are by ℓp-MFISTA. */
  readonly p?: number;
  /** Solve by ℓp-MFISTA, with this λ. */
  readonly lambda?: number;
  /** Bregman stops when it misses the measurements by this share; by default `noise`, and at least 0.003. */
  readonly accuracy?: number;
  /** Whether Bregman takes fast steps; true by default. */
  readonly fast?: boolean;
}

/** α, as a multiple of the noise that back-projection brings to a pixel. */
const ALPHA = 0.3;
/** τ, and the least noise that a ray is assumed to have, as shares of the mean density along the densest ray. */
const [KNEE, LEAST_NOISE] = [0.02, 0.05];
/** A quarter of the second differences of white noise are smaller than this many standard deviations. */
const QUARTILE_BEND = 0.3186 * Math.sqrt(6);
/** Bregman's μ, as a multiple of the largest coefficient. Three times as much gains 0.02 dB on a photo, at twice the time. */
const MU = 3;
/** The values of λ that ℓp-MFISTA passes through at each power. */
const STAGES = 6;

/** Exact recovery takes many iterations at each stage. Pictures are never sparse enough for it, and need few. */
const stageIterations = (unknowns: number): number => Math.min(Math.max(Math.round(5e5 / unknowns), 12), 200);

/** Projections are mostly smooth from one detector to the next, and noise is not. */
function detectorNoise({ values }: Tensor): number {
  const bends = Float32Array.from({ length: values.length - 2 }, (_, i) =>
    Math.abs(values[i] - 2 * values[i + 1] + values[i + 2]),
  );
  return (bends.sort()[bends.length >> 2] ?? 0) / QUARTILE_BEND;
}

/** `tvLeastSquares` for a `tomographyOperator`. Unless told otherwise it estimates the noise, and allows nothing below 0. */
export function reconstructTomography(
  operator: Operator,
  projections: Tensor,
  options: TomographyOptions = {},
): LeastSquaresSolution & { readonly alpha: number } {
  checkShape(projections, operator.outputShape, 'array of projections');
  checkRanges(options, { noise: NOT_NEGATIVE });
  const density = largestMagnitude(projections.values) / Math.max(...operator.inputShape) || 1;
  const sigma =
    options.noise === undefined ? detectorNoise(projections) : options.noise * rootMeanSquare(projections.values);
  const {
    alpha = ALPHA * Math.hypot(sigma, LEAST_NOISE * density) * Math.sqrt(operator.outputShape[0]),
    tau = KNEE * density,
    range = [0, Infinity],
    accuracy = 0.01,
    iterations = 2000,
  } = options;
  return { ...tvLeastSquares(operator, projections, { ...options, alpha, tau, range, accuracy, iterations }), alpha };
}

/** Finds the sparse coefficients that an operator measured. */
export function reconstructSparse(operator: Operator, data: Tensor, options: SparseOptions = {}): Solution {
  checkShape(data, operator.outputShape, 'array of measurements');
  checkRanges(options, { noise: [0, 1], p: [0, 1] });
  const { p = 1, noise = 0, accuracy = Math.max(noise, 3e-3), fast, iterations, onProgress } = options;
  const transposed = applyOperator(transposeOf(operator), data).values;
  const gain =
    rootMeanSquare(applyOperator(operator, { shape: operator.inputShape, values: transposed }).values) /
      rootMeanSquare(data.values) || 1;
  // The largest coefficient is about this, where each is measured by a column of the same length as the others.
  const columnGain = (gain * data.values.length) / sizeOf(operator.inputShape);
  const largest = largestMagnitude(transposed) / columnGain || 1;
  if (p === 1 && options.lambda === undefined) {
    return linearizedBregman(operator, data, { mu: MU * largest, fast, accuracy, iterations, onProgress });
  }
  const floor = (2 * Math.max(noise, 1e-4) * rootMeanSquare(data.values)) / Math.sqrt(columnGain) || 1;
  const { lambda = columnGain * floor ** (2 - p) } = options;
  return {
    ...lpLeastSquares(operator, data, {
      lambda,
      p,
      stages: STAGES,
      iterations: iterations ?? stageIterations(transposed.length),
      onProgress,
    }),
    converged: true,
  };
}
