import { dirtyFloats, floatsFrom, scoped } from '../../kernels/memory.ts';
import { combine, dot } from '../../kernels/vector.ts';
import { towards } from '../progress.ts';
import { checkRanges, checkTensor, COUNT, POSITIVE, type Tensor, type Watch } from '../tensor.ts';
import type { CertifiedSolution } from './constrained.ts';
import { Variation, type ColourOptions } from './variation.ts';

export interface PenalisedOptions extends ColourOptions, Watch {
  /** λ, in the units of the image. */
  readonly weight: number;
  /** The duality gap to stop at, as a share of the objective; 10⁻³ by default. */
  readonly accuracy?: number;
}

/** A check of the gap costs more than an iteration. */
const CHECK_EVERY = 8;
/** The first primal step, and the share of the strong convexity that the steps are told of: the fastest on photos. */
const FIRST_STEP = 1;
const CONVEXITY = 0.5;

/**
 * Minimises ½‖x − image‖² + λ·TV(x), by the accelerated primal-dual method of Chambolle and Pock. It has the solution
 * of `tvDenoise` with δ = ‖x − image‖. Unlike δ, a good λ hardly depends on the part of the picture that it is tried on.
 */
export function tvDenoiseWeighted(image: Tensor, options: PenalisedOptions): CertifiedSolution {
  checkTensor(image, 'image');
  checkRanges(
    { ...options, weight: options.weight ?? NaN },
    { weight: POSITIVE, accuracy: POSITIVE, iterations: COUNT },
  );
  const { weight, accuracy = 1e-3, iterations = 10_000 } = options;
  return scoped(() => {
    const variation = new Variation(image.shape, options);
    const [data, u] = [floatsFrom(image.values), variation.field()];
    const [ahead, residual] = [floatsFrom(data), dirtyFloats(data.length)];
    let [x, next] = [floatsFrom(data), dirtyFloats(data.length)];

    /** With w = λDᵀu, the dual value is ⟨w, data⟩ − ½‖w‖². */
    const measure = (): { gap: number; objective: number } => {
      const penalty = weight * variation.value(x);
      combine(residual, 1, x, -1, data);
      variation.adjoint(next, weight, u);
      const misfit = dot(residual, residual) / 2;
      const gap = penalty - dot(next, data) + misfit + dot(next, next) / 2;
      return { gap, objective: penalty + misfit };
    };

    const report = towards(accuracy, iterations, options.onProgress);
    for (let iteration = 1, step = FIRST_STEP; ; iteration++) {
      variation.ascend(u, 1, 1 / (variation.normSquared * step * weight), ahead);
      combine(next, 1 / (1 + step), x, step / (1 + step), data);
      variation.adjoint(next, (-step * weight) / (1 + step), u, 1);
      const theta = 1 / Math.sqrt(1 + 2 * CONVEXITY * step);
      combine(ahead, 1 + theta, next, -theta, x);
      [x, next, step] = [next, x, theta * step];
      if (iteration % CHECK_EVERY !== 0 && iteration < iterations) continue;

      const { gap, objective } = measure();
      // Rounding alone leaves a flat image with an objective of about this much.
      const floor = 1e-6 * weight * Math.sqrt(dot(data, data) * data.length);
      const converged = gap <= accuracy * objective + floor;
      report(iteration, converged ? 0 : gap / objective);
      if (converged || iteration >= iterations) {
        return { shape: image.shape, values: x.slice(), iterations: iteration, gap, converged };
      }
    }
  });
}
