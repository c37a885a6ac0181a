/** TVp denoising by iteratively reweighted split Bregman (Yan 2014, chapter 5). */
import { floatsFrom, scoped } from '../../kernels/memory.ts';
import { overFloats } from '../../kernels/parallel.ts';
import { split } from '../entrywise.ts';
import { powersDownTo } from '../powers.ts';
import { checkRanges, checkTensor, COUNT, POSITIVE, type Tensor, type Watch } from '../tensor.ts';
import { reweigh } from './reweigh.ts';
import { planeShape, Variation, type ColourOptions } from './variation.ts';

export interface TvpOptions extends ColourOptions, Watch {
  /** The power, from 0 to 1. Below 1 the problem is not convex, and the result is a local minimum. */
  readonly p: number;
  /** μ: how much the data count. The thesis has 10 to 40 for images from 0 to 1 with noise of 0.1. */
  readonly mu: number;
  /** Whether a pixel's differences across and down count as one vector. False by default, as in the thesis. */
  readonly isotropic?: boolean;
  /** Reweightings at each power; 1 by default. */
  readonly rounds?: number;
  /** ε, which keeps the weights finite; by default 0.05, for images from 0 to 1. A smaller one needs more iterations. */
  readonly epsilon?: number;
  /** Bregman iterations for each set of weights; 30 by default. */
  readonly iterations?: number;
}

const POWER_STEP = 0.2;
/** λ/μ: how strictly the split variables are tied to the differences. */
const COUPLING = 2;
/** Of Gauss–Seidel, in each iteration. */
const SWEEPS = 2;

/** No weight crosses a reflexive edge. */
function zeroFarEdges(weights: Float32Array, { planes, width }: Variation): void {
  const [across, down] = split(weights, 2);
  for (let i = width - 1; i < across.length; i += width) across[i] = 0;
  for (const plane of split(down, planes)) plane.fill(0, -width);
}

/** Minimises TVp(x) + μ/2·‖x − image‖², lowering the power from 1 in steps of 0.2. */
export function tvpDenoise(image: Tensor, options: TvpOptions): Tensor<Float32Array> & { readonly iterations: number } {
  checkTensor(image, 'image');
  planeShape(image.shape, options, false);
  const { p = NaN, mu = NaN, isotropic = false, rounds = 1, epsilon = 0.05, iterations = 30 } = options;
  checkRanges({ p, mu, epsilon }, { p: [0, 1], mu: POSITIVE, epsilon: POSITIVE });
  checkRanges(options, { rounds: COUNT, iterations: COUNT });
  const powers = powersDownTo(p, POWER_STEP).flatMap((power) => Array<number>(power < 1 ? rounds : 1).fill(power));

  return scoped(() => {
    const variation = new Variation(image.shape, options);
    const { planes, pixels } = variation;
    const [data, x, target] = [0, 1, 2].map(() => floatsFrom(image.values));
    const [field, errors, weights] = [0, 1, 2].map(() => variation.field());

    const solveForImage = (): void => {
      variation.adjoint(target, 1, field, 1 / COUPLING, data);
      const system = [x.byteOffset, target.byteOffset, weights.byteOffset, 1 / COUPLING] as const;
      for (let half = 0; half < 2 * SWEEPS; half++) {
        variation.overRows((...rows) => ['bregmanSweep', ...rows, ...system, half & 1]);
      }
    };
    const shrink = (): void => {
      const members = isotropic ? 2 * planes : planes;
      for (let start = 0; start < field.byteLength; start += 4 * members * pixels) {
        const [d, e, w] = [field, errors, weights].map(({ byteOffset }) => byteOffset + start);
        const shape = [members, 4 * pixels, 1 / (COUPLING * mu)] as const;
        overFloats(pixels, (at, count) => ['bregmanShrink', d + at, e + at, w + at, count, ...shape]);
      }
    };

    powers.forEach((power, round) => {
      variation.differences(x, field);
      reweigh(variation, field, weights, { p: power, epsilon });
      zeroFarEdges(weights, variation);
      shrink();
      for (let iteration = 1; iteration <= iterations; iteration++) {
        solveForImage();
        variation.differences(x, field);
        shrink();
        options.onProgress?.((round + iteration / iterations) / powers.length);
      }
    });
    return { shape: image.shape, values: x.slice(), iterations: powers.length * iterations };
  });
}
