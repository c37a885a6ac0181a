import { BraidError } from '../../errors.ts';
import { largestMagnitude, type Tensor } from '../tensor.ts';
import { checkPsf, isDoublySymmetric } from './psf.ts';

/** For each place along a side of a point spread function, what a tap there does to each cosine of `size` samples. */
function cosines(side: number, size: number): Float64Array[] {
  return Array.from({ length: side }, (_, place) =>
    Float64Array.from({ length: size }, (_, k) => Math.cos((Math.PI * k * (place - (side >> 1))) / size)),
  );
}

/**
 * Λ: the eigenvalues of a blur with reflexive edges, in the order of the DCT's coefficients. Rank reduction sets those
 * to zero that are no more than ρ times the largest.
 */
export function blurSpectrum(psf: Tensor, height: number, width: number, rho: number): Float32Array {
  checkPsf(psf);
  if (!isDoublySymmetric(psf)) {
    const advice = 'For any other, use tvLeastSquares with blurOperator';
    throw new BraidError(
      'input',
      `The point spread function must be symmetric both across and down. ${advice}.`,
      'psf',
    );
  }
  const across = cosines(psf.shape[1], width);
  const spectrum = new Float32Array(height * width);
  cosines(psf.shape[0], height).forEach((down, row) => {
    const line = new Float64Array(width);
    across.forEach((wave, column) => {
      const weight = psf.values[row * across.length + column];
      for (let k = 0; k < width; k++) line[k] += weight * wave[k];
    });
    for (let l = 0; l < height; l++) for (let k = 0; k < width; k++) spectrum[l * width + k] += down[l] * line[k];
  });
  const least = rho * largestMagnitude(spectrum);
  if (least === 0) throw new BraidError('input', 'The point spread function lets nothing through.', 'psf');
  return spectrum.map((gain) => (Math.abs(gain) > least ? gain : 0));
}
