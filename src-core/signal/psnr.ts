/** PSNR in dB for a mean squared error in 8-bit units; infinite when nothing differs. */
export function psnrOf(meanSquaredError: number): number {
  return 10 * Math.log10(255 ** 2 / meanSquaredError);
}

/** The mean squared error, in 8-bit units, that a PSNR allows. */
export function meanSquaredErrorAt(psnr: number): number {
  return 255 ** 2 / 10 ** (psnr / 10);
}

/** The sum of squared differences between two runs of samples of one length. */
export function squaredError(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const difference = a[i] - b[i];
    sum += difference * difference;
  }
  return sum;
}
