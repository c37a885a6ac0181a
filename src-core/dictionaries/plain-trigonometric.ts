/** The orthonormal DCT-II and DST-II of lines, on fft.js. It serves the lengths that have a large prime factor. */
import { createFft, twiddles } from '../signal/fft.ts';

export type Kind = 'dct' | 'dst';

/** Transforms two lines of `data` in place: those that begin at `a` and `b`, which may be the same line. */
type LinePair = (data: Float32Array, a: number, b: number, stride: number) => void;

export interface LineTransform {
  readonly forward: LinePair;
  readonly inverse: LinePair;
}

/**
 * Makhoul's DCT by one FFT of the same length, with a second line riding in the imaginary part. The DST is the DCT
 * of the line with every other sign flipped, read backwards.
 */
export function lineTransform(kind: Kind, size: number): LineTransform {
  const fft = createFft(size);
  const rotation = twiddles(size, 4 * size, (k) => k);
  const sampleAt = Int32Array.from({ length: size }, (_, n) => (2 * n < size ? 2 * n : 2 * (size - n) - 1));
  const signs = Float64Array.from(sampleAt, (sample) => (kind === 'dst' && sample & 1 ? -1 : 1));
  const frequencyAt = Int32Array.from({ length: size }, (_, k) => (kind === 'dst' ? size - 1 - k : k));
  const [line, spectrum] = [0, 1].map(() => new Float64Array(2 * size));
  const [firstScale, otherScale] = [Math.sqrt(1 / size), Math.sqrt(0.5 / size)];

  return {
    forward(data, a, b, stride) {
      for (let n = 0; n < size; n++) {
        line[2 * n] = signs[n] * data[a + sampleAt[n] * stride];
        line[2 * n + 1] = signs[n] * data[b + sampleAt[n] * stride];
      }
      fft.forward(line, spectrum);
      data[b + frequencyAt[0] * stride] = firstScale * spectrum[1];
      data[a + frequencyAt[0] * stride] = firstScale * spectrum[0];
      for (let k = 1; k < size; k++) {
        const mirror = 2 * (size - k);
        const cos = otherScale * rotation[2 * k];
        const sin = otherScale * rotation[2 * k + 1];
        const at = frequencyAt[k] * stride;
        data[b + at] = cos * (spectrum[2 * k + 1] + spectrum[mirror + 1]) + sin * (spectrum[2 * k] - spectrum[mirror]);
        data[a + at] = cos * (spectrum[2 * k] + spectrum[mirror]) - sin * (spectrum[2 * k + 1] - spectrum[mirror + 1]);
      }
    },
    inverse(data, a, b, stride) {
      spectrum[0] = firstScale * data[a + frequencyAt[0] * stride];
      spectrum[1] = firstScale * data[b + frequencyAt[0] * stride];
      for (let k = 1; k < size; k++) {
        const at = frequencyAt[k] * stride;
        const mirror = frequencyAt[size - k] * stride;
        const real = otherScale * (data[a + at] - data[b + mirror]);
        const imaginary = otherScale * (data[b + at] + data[a + mirror]);
        spectrum[2 * k] = real * rotation[2 * k] - imaginary * rotation[2 * k + 1];
        spectrum[2 * k + 1] = real * rotation[2 * k + 1] + imaginary * rotation[2 * k];
      }
      // The inverse is the transpose, and the Fourier matrix is its own transpose.
      fft.forward(spectrum, line);
      for (let n = 0; n < size; n++) {
        data[b + sampleAt[n] * stride] = signs[n] * line[2 * n + 1];
        data[a + sampleAt[n] * stride] = signs[n] * line[2 * n];
      }
    },
  };
}
