/**
 * `braid/restore`: total-variation and sparse methods for inverse problems. Everything here is synchronous, takes
 * ordinary arrays, leaves its arguments as they were, and throws a `BraidError` for a wrong shape or option.
 */

// Pictures, with every setting chosen for you.
export { deblur, type DeblurOptions } from './pictures/deblur.ts';
export { denoise, type DenoiseOptions } from './pictures/denoise.ts';
export { inpaint, type InpaintOptions } from './pictures/inpaint.ts';
export { estimateNoise } from './pictures/noise.ts';
export type { Restoration, RestoreOptions } from './pictures/options.ts';

// Decoded pictures.
export { decodeMended, type MendOptions } from './post-filter.ts';

// Measurements, with the weights chosen for you.
export { reconstructSparse, reconstructTomography, type SparseOptions, type TomographyOptions } from './reconstruct.ts';

// The papers' problems, on arrays.
export { linearizedBregman, type BregmanOptions } from './sparse/bregman.ts';
export { lpLeastSquares, type LpOptions, type LpSolution } from './sparse/lp.ts';
export { lpShrink, type LpPenalty } from './sparse/shrink.ts';
export type { Solution, Tensor, Watch } from './tensor.ts';
export { tvDeblur, tvDenoise, tvInpaint, type CertifiedSolution, type ConstrainedOptions } from './tv/constrained.ts';
export { sampleFourier, tvpFourier, type FourierOptions, type FourierSamples } from './tv/fourier.ts';
export { tvLeastSquares, type LeastSquaresOptions, type LeastSquaresSolution } from './tv/least-squares.ts';
export { tvDenoiseWeighted, type PenalisedOptions } from './tv/penalised.ts';
export { tvpDenoise, type TvpOptions } from './tv/split-bregman.ts';

// Linear operators.
export { blurOperator } from './operators/blur.ts';
export { applyOperator, composeOperators, transposeOf, type LinearMaps, type Operator } from './operators/operator.ts';
export { pointSpread, type Blur } from './operators/psf.ts';
export { dictionaryOperator, matrixOperator, partialDctOperator } from './operators/sensing.ts';
export { tomographyOperator, type TomographyGeometry } from './operators/tomography.ts';

// Simulation.
export { degrade, type Degradation } from './simulation/degrade.ts';
export { phantom } from './simulation/phantom.ts';
export { radialMask, randomMask, withNoise } from './simulation/sampling.ts';
