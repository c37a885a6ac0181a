/** TVp imaging from partial Fourier samples (Yan 2014, chapter 6). */
import { BraidError } from '../../errors.ts';
import { dirtyFloats, floats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { overFloats } from '../../kernels/parallel.ts';
import { combine, scale } from '../../kernels/vector.ts';
import { multiply } from '../entrywise.ts';
import { hartleyTransform, opposite } from '../operators/hartley.ts';
import { powersDownTo } from '../powers.ts';
import { checkRanges, checkShape, checkTensor, largestMagnitude } from '../tensor.ts';
import { COUNT, NOT_NEGATIVE, POSITIVE, type Tensor, type Watch } from '../tensor.ts';
import { Ellipsoid } from './ellipsoid.ts';
import { reweigh } from './reweigh.ts';
import { planeShape, Variation } from './variation.ts';

/** Part of the Fourier transform of a real image, laid out and scaled as by `numpy.fft.fft2(image, norm='ortho')`. */
export interface FourierSamples {
  readonly real: Tensor;
  readonly imaginary: Tensor;
  /** R: not zero where the transform was measured. */
  readonly sampled: Tensor;
}

export interface FourierOptions extends Watch {
  /** The power, from 0 (the default) to 1. */
  readonly p?: number;
  /** The most that the result's samples may differ from those given, as a Euclidean norm; 0 by default. */
  readonly delta?: number;
  /** ε, which keeps the weights finite, as a share of the image's peak; 0.1 by default. */
  readonly epsilon?: number;
  /** Bregman iterations at each power; 100 by default. */
  readonly iterations?: number;
}

const POWER_STEP = 0.1;
/** μ/λ: how much more strictly the samples are enforced than the split variables. */
const STRICTNESS = 100;
/** 1/λ, the threshold on differences, as a share of the image's peak. */
const THRESHOLD = 0.2;

/** Measures the Fourier transform of an image where `sampled` is not zero. The other entries are 0. */
export function sampleFourier(
  image: Tensor,
  sampled: Tensor,
): FourierSamples & Record<'real' | 'imaginary', Tensor<Float32Array>> {
  checkTensor(image, 'image');
  const [height, width] = planeShape(image.shape, {}, false);
  checkShape(sampled, image.shape, 'sampling mask');
  const spectrum = Float32Array.from(image.values);
  hartleyTransform(height, width)(spectrum, spectrum);
  const part = (sign: number): Tensor<Float32Array> => ({
    shape: image.shape,
    values: spectrum.map((value, i) =>
      sampled.values[i] ? (spectrum[opposite(i, height, width)] + sign * value) / 2 : 0,
    ),
  });
  return { real: part(1), imaginary: part(-1), sampled };
}

/**
 * The samples as Hartley coefficients. A real image's transform is the same at opposite frequencies but for the sign of
 * its imaginary part, so one sample tells of both. The weights, 0, ½ or 1, keep distances as they are between samples.
 */
function asHartley({ real, imaginary, sampled }: FourierSamples): { data: Float32Array; counts: Float32Array } {
  const [height, width] = sampled.shape;
  const [data, counts] = [floats(height * width), floats(height * width)];
  for (let i = 0; i < data.length; i++) {
    if (!sampled.values[i]) continue;
    const mirror = opposite(i, height, width);
    data[i] += (real.values[i] - imaginary.values[i]) / 2;
    data[mirror] += (real.values[i] + imaginary.values[i]) / 2;
    counts[i] += 0.5;
    counts[mirror] += 0.5;
  }
  counts.forEach((count, i) => (data[i] /= count || 1));
  if (!counts.some(Boolean)) throw new BraidError('input', 'The sampling mask marks no samples.', 'mask');
  return { data, counts };
}

/** The eigenvalues of DᵀD with periodic edges, which the Hartley transform makes diagonal. */
function laplacianAt(index: number, height: number, width: number): number {
  const along = (k: number, size: number): number => 2 - 2 * Math.cos((2 * Math.PI * k) / size);
  return along(index % width, width) + along(Math.floor(index / width), height);
}

/**
 * Minimises the anisotropic TVp of a real image whose Fourier transform agrees with the samples, by reweighted split
 * Bregman, lowering the power from 1 in steps of 0.1. The thesis splits the image once more and takes four FFTs an
 * iteration; but one transform makes both its systems diagonal, so they are solved together here.
 */
export function tvpFourier(
  samples: FourierSamples,
  options: FourierOptions = {},
): Tensor<Float32Array> & { readonly iterations: number } {
  const { shape } = samples.real;
  checkTensor(samples.real, 'real part');
  const [height, width] = planeShape(shape, {}, false);
  checkShape(samples.imaginary, shape, 'imaginary part');
  checkShape(samples.sampled, shape, 'sampling mask');
  checkRanges(options, { p: [0, 1], delta: NOT_NEGATIVE, epsilon: POSITIVE, iterations: COUNT });
  const { p = 0, delta = 0, epsilon = 0.1, iterations = 100 } = options;
  const powers = powersDownTo(p, POWER_STEP);

  return scoped(() => {
    const variation = new Variation(shape, { periodic: true });
    const transform = hartleyTransform(height, width);
    const { data, counts } = asHartley(samples);
    const [x, spectrum, agreed, owed] = [0, 1, 2, 3].map(() => floats(data.length));
    const [field, errors, weights] = [0, 1, 2].map(() => variation.field());

    // The image of least energy sets the scale, so that the weights mean the same in any units.
    transform(data, x);
    const peak = largestMagnitude(x) || 1;
    scale(data, 1 / peak, data);
    scale(agreed, 1, data);
    const allowed = new Ellipsoid(data, counts, delta / peak);
    const pull = floatsFrom(counts.map((count) => (count ? STRICTNESS : 0)));
    const inverse = floatsFrom(
      pull.map((strength, i) => (strength || i ? 1 / (strength + laplacianAt(i, height, width)) : 0)),
    );
    const spare = dirtyFloats(data.length);

    const iterate = (): void => {
      variation.adjoint(spectrum, 1, field);
      transform(spectrum, spectrum);
      combine(spare, 1, agreed, -1, owed);
      multiply(spare, spare, pull);
      combine(spectrum, 1, spectrum, 1, spare);
      multiply(spectrum, spectrum, inverse);
      transform(spectrum, x);

      combine(owed, 1, owed, 1, spectrum);
      scale(agreed, 1, owed);
      allowed.project(agreed);
      combine(owed, 1, owed, -1, agreed);

      variation.differences(x, field);
      const [d, e, w] = [field.byteOffset, errors.byteOffset, weights.byteOffset];
      overFloats(field.length, (at, count) => ['bregmanClip', d + at, e + at, w + at, count, THRESHOLD]);
    };

    powers.forEach((power, round) => {
      variation.differences(x, weights);
      reweigh(variation, weights, weights, { p: power, epsilon });
      for (let iteration = 1; iteration <= iterations; iteration++) {
        iterate();
        options.onProgress?.((round + iteration / iterations) / powers.length);
      }
    });
    return { shape, values: x.map((value) => value * peak), iterations: powers.length * iterations };
  });
}
