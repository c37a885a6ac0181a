/** The orthonormal DCT-II and DST-II over whole planes, and over time in a clip. */
import { createFft, twiddles } from '../signal/fft.ts';
import { planesOf, signalLength, type Geometry } from '../signal/geometry.ts';
import type { Dictionary, LinearMap } from './dictionary.ts';

type Kind = 'dct' | 'dst';

/** Transforms two lines of `data` in place: those that begin at `a` and `b`, which may be the same line. */
type LinePair = (data: Float32Array, a: number, b: number, stride: number) => void;

interface LineTransform {
  readonly forward: LinePair;
  readonly inverse: LinePair;
}

/**
 * Makhoul's DCT by one FFT of the same length, with a second line riding in the imaginary part. The DST is the DCT
 * of the line with every other sign flipped, read backwards.
 */
function lineTransform(kind: Kind, size: number): LineTransform {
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

/** `count` parallel lines of `size` samples, `stride` apart within a line and `spacing` apart between lines. */
interface Lines {
  readonly offset: number;
  readonly size: number;
  readonly stride: number;
  readonly count: number;
  readonly spacing: number;
}

function linesOf(geometry: Geometry): Lines[] {
  const frameLength = signalLength(geometry) / geometry.frames;
  const spatial = planesOf(geometry).flatMap(({ offset, width, height }) => [
    { offset, size: width, stride: 1, count: height, spacing: width },
    { offset, size: height, stride: width, count: width, spacing: 1 },
  ]);
  const temporal = { offset: 0, size: geometry.frames, stride: frameLength, count: frameLength, spacing: 1 };
  return [...spatial, temporal].filter(({ size }) => size > 1);
}

/** Coefficients lie in order of frequency along every axis, which SPIHT reads as a pyramid of `levels` octaves. */
export function trigonometricDictionary(kind: Kind, geometry: Geometry, levels: number): Dictionary {
  const passes = linesOf(geometry);
  const sizes = new Set(passes.map(({ size }) => size));
  const bySize = Object.fromEntries([...sizes].map((size) => [size, lineTransform(kind, size)]));

  const along =
    (direction: keyof LineTransform): LinearMap =>
    (from, to) => {
      to.set(from);
      for (const { offset, size, stride, count, spacing } of passes) {
        const transform = bySize[size][direction];
        for (let line = 0; line < count; line += 2) {
          transform(to, offset + line * spacing, offset + Math.min(line + 1, count - 1) * spacing, stride);
        }
      }
    };
  const [analyse, synthesise] = [along('forward'), along('inverse')];

  return {
    geometry,
    analyse,
    synthesise,
    adjoint: analyse,
    inverseAdjoint: synthesise,
    normSquared: 1,
    levels,
    shift: [0, 0],
    frameParents: Array.from({ length: geometry.frames }, (_, frame) => (frame === 0 ? -1 : frame >> 1)),
  };
}
