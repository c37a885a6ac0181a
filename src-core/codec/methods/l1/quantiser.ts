import type { ClosedLoop } from '../../../dictionaries/dictionary.ts';
import { storableStep } from '../../../format/step.ts';
import { dirtyFloats } from '../../../kernels/memory.ts';
import { overFloats } from '../../../kernels/parallel.ts';
import { combine, dot, scale } from '../../../kernels/vector.ts';
import { sampleCount } from '../../../signal/picture.ts';
import type { Iterate } from '../../../solvers/iterate.ts';
import type { Matrix } from '../../../solvers/matrix.ts';
import type { Quantised, Segment } from '../method.ts';
import { rdoq } from '../rdoq.ts';
import { isSteered } from './effort.ts';

/** The dead zone, in steps, that keeps about the solver's cardinality. */
const SPARSE_DEAD_ZONE = 0.83;
/** About the dead zone that rounding by rate comes to. */
const RATE_DEAD_ZONE = 0.68;

/**
 * How far rounding counts coefficients (1) and not bits (0). It follows p, where the solver is steered. Sparsity costs more bytes with every
 * further channel, so it is eased for those; and a lone description is a plain encode.
 */
function sparsityOf({ dictionaries, settings }: Segment): number {
  return dictionaries.length > 1 && isSteered(settings) ? (1 - (settings.p ?? 0)) / (dictionaries.length - 1) : 0;
}

/**
 * Carries the solver's descent on over a lattice. Each description is rounded with the others' errors in view, so the
 * descriptions make up for each other's rounding. Its step is proportional to √(λⱼ/Aⱼⱼ), at which a bit buys the same
 * fall in the Lagrangian in every description: the equal slopes that section VI-A of the paper searches for.
 */
export class Quantiser {
  private readonly indices: Float32Array[];
  private readonly sparsity: number;
  private readonly stepScale: number;
  private swept = false;

  constructor(
    private readonly segment: Segment,
    private readonly iterate: Iterate,
    coupling: Matrix,
  ) {
    this.indices = coupling.map(() => dirtyFloats(segment.source.length));
    this.sparsity = sparsityOf(segment);
    this.stepScale = this.matchingScale(coupling);
  }

  /** Rounds each description in turn. The next sweep overwrites the indices. */
  sweep(coupling: Matrix): Quantised[] {
    const descriptions = this.stepsAt(this.stepScale, coupling).map((step, j) => {
      const { quantise } = this.segment.dictionaries[j];
      if (quantise) this.roundInClosedLoop(j, coupling, step, quantise);
      else this.roundAtOnce(j, coupling, step);
      return { step, indices: this.indices[j] };
    });
    this.swept = true;
    return descriptions;
  }

  private roundAtOnce(j: number, coupling: Matrix, step: number): void {
    const [z, aim] = [this.iterate.coefficients[j], this.excessOf(j, coupling)];
    combine(aim, 1 / step, z, -1 / step, aim);
    this.round(j, aim, 0);
    scale(z, step, this.indices[j]);
    this.iterate.synthesise(j);
  }

  private roundInClosedLoop(j: number, coupling: Matrix, step: number, quantise: ClosedLoop): void {
    const { iterate, segment } = this;
    const [aim, synthesis] = [iterate.coupledError(j, coupling), iterate.errors[j]];
    combine(synthesis, 1, synthesis, 1, segment.source);
    combine(aim, 1 / step, synthesis, -1 / step, aim);
    quantise(aim, synthesis, 1 / step, (values, firstFrame) => this.round(j, values, firstFrame));
    scale(iterate.coefficients[j], step, this.indices[j]);
    combine(iterate.errors[j], step, synthesis, -1, segment.source);
  }

  /** Rounds a run of frames of description j's coefficients, given in steps, in place and into its indices. */
  private round(j: number, values: Float32Array, firstFrame: number): void {
    const dictionary = this.segment.dictionaries[j];
    const frame = sampleCount(dictionary.geometry);
    const indices = this.indices[j].subarray(firstFrame * frame, firstFrame * frame + values.length);
    const deadZone = 0.5 + this.sparsity * (SPARSE_DEAD_ZONE - 0.5);
    overFloats(values.length, (at, count) => ['clearDeadZone', values.byteOffset + at, deadZone, count]);
    rdoq(values, dictionary, firstFrame, this.swept ? indices : undefined, 1 - this.sparsity);
    scale(indices, 1, values);
  }

  /**
   * What description j would take off its coefficients. A gradient step, by Dᵀ, would stall on a lattice; D⁻¹ does not.
   */
  private excessOf(j: number, coupling: Matrix): Float32Array {
    const { iterate } = this;
    this.segment.dictionaries[j].analyse(iterate.coupledError(j, coupling), iterate.gradient);
    return iterate.gradient;
  }

  private stepsAt(stepScale: number, coupling: Matrix): number[] {
    return this.iterate.problem.prices.map((price, j) => storableStep(stepScale * Math.sqrt(price / coupling[j][j])));
  }

  /**
   * The scale at which quantising leaves about the error that the solver's shrinking left. Starting far from it
   * would throw the support away, or fill it up, before the multipliers could react.
   */
  private matchingScale(coupling: Matrix): number {
    const { coefficients, problem } = this.iterate;
    let shrinking = 0;
    const aims = this.indices.map((aim, j) => {
      const excess = this.excessOf(j, coupling);
      shrinking += coupling[j][j] * dot(excess, excess);
      combine(aim, 1, coefficients[j], -1, excess);
      return aim.byteOffset;
    });
    const deadZone = RATE_DEAD_ZONE + this.sparsity * (SPARSE_DEAD_ZONE - RATE_DEAD_ZONE);
    const quantising = (stepScale: number): number =>
      this.stepsAt(stepScale, coupling).reduce((sum, step, j) => {
        const error = overFloats(problem.source.length, (at, count) => [
          'quantisingError',
          aims[j] + at,
          deadZone * step,
          step,
          count,
        ]);
        return sum + coupling[j][j] * error;
      }, 0);

    // At this scale the finest step is 1.
    const unit = Math.sqrt(Math.max(...problem.prices.map((price, j) => coupling[j][j] / price)));
    let [fine, coarse] = [unit / 16, unit * 2 ** 16];
    while (coarse > 1.03 * fine) {
      const middle = Math.sqrt(fine * coarse);
      if (quantising(middle) < shrinking) fine = middle;
      else coarse = middle;
    }
    return fine;
  }
}
