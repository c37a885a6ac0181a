/**
 * The least total variation within a distance δ of the data, by smoothing, stopping on the duality gap: the three
 * problems of Dahl, Hansen, Jensen and Jensen (2010), with their defaults.
 */
import type { Transform } from '../../dictionaries/dictionary.ts';
import { BraidError } from '../../errors.ts';
import { dirtyFloats, floats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { SCHEDULE_NAMES, type ScheduleName } from '../../optimise/names.ts';
import { minimiseSmoothed, type NonsmoothProblem } from '../../optimise/smoothing.ts';
import { split } from '../entrywise.ts';
import { blurSpectrum } from '../operators/blur-spectrum.ts';
import { cosineTransform } from '../operators/sensing.ts';
import { towards } from '../progress.ts';
import { checkChoice, checkRanges, checkShape, checkTensor, largestMagnitude } from '../tensor.ts';
import { COUNT, NOT_NEGATIVE, POSITIVE, type Solution, type Tensor, type Watch } from '../tensor.ts';
import { Ellipsoid } from './ellipsoid.ts';
import { planeShape, Variation, type ColourOptions } from './variation.ts';

export interface ConstrainedOptions extends ColourOptions, Watch {
  /** δ: the most that the result may differ from the data, as a Euclidean norm. Usually a little under the noise's. */
  readonly delta: number;
  /** ε_rel: the duality gap to stop at, as a share of `peak` for each pixel. 10⁻³ by default, 10⁻² for deblurring. */
  readonly accuracy?: number;
  /** The largest magnitude in the image; by default, in the data. */
  readonly peak?: number;
  /** `fixed` is the paper's algorithm. The default is the quickest: `smooth` for denoising, and otherwise `restart`. */
  readonly schedule?: ScheduleName;
  /** Iterations between evaluations of the gap; 1 by default. */
  readonly checkEvery?: number;
  /** Where to start; by default, the data. */
  readonly start?: Tensor;
}

export interface RankOptions {
  /** ρ: eigenvalues of the blur below this share of the largest count as zero. 10⁻³ by default. */
  readonly rho?: number;
}

export interface CertifiedSolution extends Solution {
  /** The duality gap: the most by which the objective can exceed its minimum. */
  readonly gap: number;
}

const DEFAULT_RHO = 1e-3;
const MOST_ITERATIONS = 10_000;

function check(image: Tensor, options: ConstrainedOptions & RankOptions, volumes: boolean): number[] {
  checkTensor(image, 'image');
  if (options.start) checkShape(options.start, image.shape, 'starting image');
  checkRanges(
    { ...options, delta: options.delta ?? NaN },
    { delta: NOT_NEGATIVE, accuracy: POSITIVE, rho: [1e-7, 0.9] },
  );
  checkRanges(options, { peak: POSITIVE, iterations: COUNT, checkEvery: COUNT });
  checkChoice(options.schedule, SCHEDULE_NAMES, 'schedule');
  return planeShape(image.shape, options, volumes);
}

/** With an orthonormal `basis`, the set and the iterates are in its coefficients. */
function solve(
  image: Tensor,
  set: Ellipsoid,
  options: ConstrainedOptions & { readonly peak: number },
  basis?: Pick<Transform, 'analyse' | 'synthesise'>,
): CertifiedSolution {
  const { accuracy = basis ? 1e-2 : 1e-3, schedule = 'restart', iterations = MOST_ITERATIONS, checkEvery } = options;
  const variation = new Variation(image.shape, options);
  const [x, u] = [floatsFrom((options.start ?? image).values), variation.field()];
  const spare = dirtyFloats(basis ? x.length : 0);
  const pixelsOf = (coefficients: Float32Array): Float32Array => {
    basis?.synthesise(coefficients, spare);
    return basis ? spare : coefficients;
  };
  const problem: NonsmoothProblem = {
    smoothingError: variation.pixels / 2,
    lipschitz: (mu) => variation.normSquared / mu,
    gradient(point, mu, gradient) {
      variation.ascend(u, 0, 1 / mu, pixelsOf(point));
      variation.adjoint(basis ? spare : gradient, 1, u);
      basis?.analyse(spare, gradient);
    },
    project: (point) => set.project(point),
    gap: (point, meanGradient) => variation.value(pixelsOf(point)) - set.lowest(meanGradient),
  };

  basis?.analyse(x, x);
  set.project(x);
  const goal = accuracy * (options.peak || 1) * variation.pixels;
  const report = towards(goal, iterations, options.onProgress);
  const minimum = minimiseSmoothed(problem, x, {
    schedule,
    accuracy: goal,
    iterations,
    checkEvery,
    onIteration: ({ iteration, gap }) => report(iteration, gap),
  });
  return { shape: image.shape, values: pixelsOf(x).slice(), ...minimum };
}

/** Minimises TV(x) subject to ‖x − image‖ ≤ δ, for an image or a volume. */
export function tvDenoise(image: Tensor, options: ConstrainedOptions): CertifiedSolution {
  check(image, options, true);
  return scoped(() => {
    const ball = new Ellipsoid(floatsFrom(image.values), dirtyFloats(image.values.length).fill(1), options.delta);
    const { schedule = 'smooth', peak = largestMagnitude(image.values) } = options;
    return solve(image, ball, { ...options, schedule, peak });
  });
}

/** The same over the intact pixels only. The mask has the shape of one plane, and is not zero where pixels are missing. */
export function tvInpaint(image: Tensor, mask: Tensor, options: ConstrainedOptions): CertifiedSolution {
  checkShape(mask, check(image, options, true), 'mask');
  const missing = mask.values;
  return scoped(() => {
    const [centre, weights] = [floatsFrom(image.values), floats(image.values.length)];
    let [peak, gammaSquared] = [0, 0];
    for (let start = 0; start < centre.length; start += missing.length) {
      // The fill lies between the least and the greatest intact value of its plane.
      let [least, most] = [Infinity, -Infinity];
      for (let i = 0; i < missing.length; i++) {
        if (missing[i]) continue;
        weights[start + i] = 1;
        least = Math.min(least, centre[start + i]);
        most = Math.max(most, centre[start + i]);
      }
      if (least > most)
        throw new BraidError('input', 'The mask covers every pixel, so nothing is left to fill from.', 'mask');
      for (let i = 0; i < missing.length; i++) {
        if (!missing[i]) continue;
        centre[start + i] = (least + most) / 2;
        gammaSquared += (most - least) ** 2 / 4;
      }
      peak = Math.max(peak, -least, most);
    }
    const set = new Ellipsoid(centre, weights, options.delta, Math.sqrt(gammaSquared));
    return solve({ shape: image.shape, values: centre }, set, { ...options, peak: options.peak ?? peak });
  });
}

/**
 * Minimises TV(x) subject to ‖psf ⋆ x − image‖ ≤ δ with reflexive edges, over the frequencies that rank reduction keeps.
 * The point spread function must be symmetric both across and down, so that the DCT makes the blur diagonal.
 */
export function tvDeblur(image: Tensor, psf: Tensor, options: ConstrainedOptions & RankOptions): CertifiedSolution {
  const [height, width] = check(image, options, false);
  const eigenvalues = blurSpectrum(psf, height, width, options.rho ?? DEFAULT_RHO);
  const planes = image.values.length / eigenvalues.length;
  return scoped(() => {
    const basis = cosineTransform([height, width], planes);
    const [centre, weights] = [floatsFrom(image.values), floats(image.values.length)];
    basis.analyse(centre, centre);
    for (const plane of split(centre, planes)) eigenvalues.forEach((gain, i) => (plane[i] = gain && plane[i] / gain));
    for (const plane of split(weights, planes)) eigenvalues.forEach((gain, i) => (plane[i] = gain * gain));
    const peak = options.peak ?? largestMagnitude(image.values) / largestMagnitude(eigenvalues);
    const set = new Ellipsoid(centre, weights, options.delta, Math.sqrt(centre.length) * peak);
    return solve(image, set, { ...options, peak }, basis);
  });
}
