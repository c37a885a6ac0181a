/** Minimises the Lagrangian for given multipliers, one description at a time. */
import { dirtyFloats } from '../kernels/memory.ts';
import { overFloats } from '../kernels/parallel.ts';
import { dot } from '../kernels/vector.ts';
import type { Iterate } from './iterate.ts';
import type { Matrix } from './matrix.ts';
import { scatterSigns } from './power-iteration.ts';
import type { Basis } from './problem.ts';

/** Short of 2, at which the descent would no longer converge. */
const MOST_RELAXATION = 1.6;
/** The gain of DᵀD above which a coefficient's step is shortened, and the rounds spent on finding those. */
const TAME_GAIN = 1.4;
const TAMING_ROUNDS = 12;
/** How fast a step grows back after a stiff direction has shortened it. */
const CURVATURE_DECAY = 0.95;

/**
 * A relative step for each coefficient; nothing for an orthogonal dictionary. ‖D‖² comes from a few atoms, at the
 * borders or where motion converges, and would slow all the others several times over. A power iteration that cuts
 * off whatever grows, and shortens the step there, finds those atoms in any dictionary.
 */
function metricOf(dictionary: Basis, { gradient: probe, signal }: Iterate): Float32Array | undefined {
  const { byteOffset: address, length } = probe;
  // Blocks lengthen nothing, so without motion none of their atoms is stiff.
  if ('blocks' in dictionary && !('quantise' in dictionary)) return dirtyFloats(length).fill(1);
  scatterSigns(probe);
  let metric: Float32Array | undefined;
  for (let round = 0; round < TAMING_ROUNDS; round++) {
    dictionary.synthesise(probe, signal);
    const energy = metric ? 0 : dot(signal, signal);
    dictionary.adjoint(signal, probe);
    // ‖DᵀDx − x‖², for an x of ±1.
    if (!metric && dot(probe, probe) - 2 * energy + length < 1e-4 * length) return undefined;
    const steps = (metric ??= dirtyFloats(length).fill(1)).byteOffset;
    overFloats(length, (at, count) => ['tameProbe', address + at, steps + at, 1 / TAME_GAIN, count]);
  }
  return metric;
}

/** Young's factor for over-relaxing description j, from how tightly it is tied to its closest partner. */
function relaxation(coupling: Matrix, j: number): number {
  const ties = coupling.map((row, i) => (i === j ? 0 : (row[j] / row[i]) * (row[j] / coupling[j][j])));
  return Math.min(MOST_RELAXATION, 2 / (1 + Math.sqrt(Math.max(1 - Math.max(...ties), 0))));
}

export class Descent {
  /** Each description's `metricOf`. */
  private readonly metrics: (Float32Array | undefined)[];
  /** ‖DΔz‖² over ‖Δz‖² in the metric, as each description's recent steps found it. It sets the next step. */
  private readonly curvatures: number[];

  constructor(private readonly iterate: Iterate) {
    this.metrics = iterate.problem.dictionaries.map((dictionary) => metricOf(dictionary, iterate));
    this.curvatures = this.metrics.map(() => 1);
  }

  /** One proximal gradient step on each description in turn. Its soft threshold leaves exact zeros. */
  sweep(coupling: Matrix): void {
    const { iterate, metrics, curvatures } = this;
    const { coefficients, gradient, weights, problem } = iterate;
    problem.dictionaries.forEach((dictionary, j) => {
      dictionary.adjoint(iterate.coupledError(j, coupling), gradient);
      const [z, g, w] = [coefficients[j], gradient, weights[j]].map((vector) => vector.byteOffset);
      const metric = metrics[j]?.byteOffset;
      const step = relaxation(coupling, j) / curvatures[j];
      const price = problem.prices[j] / coupling[j][j];
      const moved = overFloats(gradient.length, (at, count) => [
        'shrinkStep',
        z + at,
        g + at,
        w + at,
        metric ? metric + at : 0,
        step,
        price,
        count,
      ]);
      const changed = iterate.synthesise(j);
      if (!metric || moved === 0) return;
      curvatures[j] = Math.max(Math.min(changed / moved, 2 * curvatures[j]), CURVATURE_DECAY * curvatures[j], 1);
    });
  }
}
