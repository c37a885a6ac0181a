import type { LinearMap } from '../../dictionaries/dictionary.ts';
import { createFft } from '../../signal/fft.ts';

/** Transforms the lines of an image in place, two to a complex FFT. */
function alongLines(size: number, stride: number, lines: number, spacing: number): (image: Float32Array) => void {
  const fft = createFft(size);
  const [pair, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const scale = 0.5 / Math.sqrt(size);
  return (image) => {
    for (let line = 0; line < lines; line += 2) {
      const a = line * spacing;
      const b = Math.min(line + 1, lines - 1) * spacing;
      for (let n = 0; n < size; n++) {
        pair[2 * n] = image[a + n * stride];
        pair[2 * n + 1] = image[b + n * stride];
      }
      fft.forward(pair, spectrum);
      for (let k = 0, mirror = 0; k < size; k++, mirror = 2 * (size - k)) {
        const real = spectrum[2 * k];
        const imaginary = spectrum[2 * k + 1];
        image[b + k * stride] = scale * (imaginary + real + spectrum[mirror + 1] - spectrum[mirror]);
        image[a + k * stride] = scale * (real - imaginary + spectrum[mirror] + spectrum[mirror + 1]);
      }
    }
  };
}

/**
 * The real part less the imaginary part of an image's orthonormal Fourier transform. For a real image that loses
 * nothing, at half the cost, and it is orthonormal and its own inverse. It may write over its input.
 */
export function hartleyTransform(height: number, width: number): LinearMap {
  const [rows, columns] = [alongLines(width, 1, height, width), alongLines(height, width, width, 1)];
  return (from, to) => {
    to.set(from);
    rows(to);
    columns(to);
    // That gave products of cas(kx) and cas(ly). Each four mirrored entries combine into those of cas(kx + ly).
    for (let y = 1; 2 * y < height; y++) {
      const upper = y * width;
      const lower = (height - y) * width;
      for (let x = 1, mirror = width - 1; x < mirror; x++, mirror--) {
        const twist = (to[upper + x] + to[lower + mirror] - to[upper + mirror] - to[lower + x]) / 2;
        to[upper + x] -= twist;
        to[lower + mirror] -= twist;
        to[upper + mirror] += twist;
        to[lower + x] += twist;
      }
    }
  };
}

/** The index of the opposite frequency. */
export function opposite(index: number, height: number, width: number): number {
  return ((height - Math.floor(index / width)) % height) * width + ((width - (index % width)) % width);
}
