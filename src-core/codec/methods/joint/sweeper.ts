import type { ClosedLoop } from '../../../dictionaries/dictionary.ts';
import { storableStep } from '../../../format/step.ts';
import { dirtyFloats, doubles, floats, integers, scoped } from '../../../kernels/memory.ts';
import { inRuns, overFloats, runTasks } from '../../../kernels/parallel.ts';
import { fill, scale } from '../../../kernels/vector.ts';
import { sampleCount } from '../../../signal/picture.ts';
import type { Matrix } from '../../../solvers/matrix.ts';
import type { Quantised, Segment } from '../method.ts';
import { rdoq } from '../rdoq.ts';
import { effortOf } from './effort.ts';

const GRAM_RUN = 1 << 16;
/** Blocks are fitted again when the logarithm of the step has moved this far, up to this share of the sweeps. */
const [REFIT_MOVE, LAST_REFIT] = [0.35, 0.7];

/** Returns the address of the list. */
function stageTerms(terms: readonly (readonly [Float32Array, number])[]): number {
  const words = integers(2 * terms.length);
  const weights = new Float32Array(words.buffer, words.byteOffset, words.length);
  terms.forEach(([vector, weight], index) => {
    words[2 * index] = vector.byteOffset;
    weights[2 * index + 1] = weight;
  });
  return words.byteOffset;
}

/**
 * The descriptions of the joint method, and the step that improves them. With the others fixed, minimising
 * Σ μₗ‖eₗ‖² + bits over description j is an ordinary encode of y − Σ (Aᵢⱼ/Aⱼⱼ) eᵢ at a step ∝ 1/√Aⱼⱼ.
 */
export class Sweeper {
  private readonly steps: number[];
  private readonly indices: Float32Array[];
  /** Of the indices, and so in steps. */
  private readonly syntheses: Float32Array[];
  private spare: Float32Array;
  private sweeps = 0;
  /** The step that each description's blocks were last fitted to. */
  private readonly fitted: number[];
  /** Of each description, roughly, after the latest sweep. */
  bits: number[] = [];
  /** A new list after each sweep. */
  descriptions: Quantised[];

  constructor(private readonly segment: Segment) {
    const { length } = segment.source;
    this.steps = segment.dictionaries.map(() => 1);
    this.indices = this.steps.map(() => floats(length));
    this.syntheses = this.steps.map(() => floats(length));
    this.fitted = this.steps.map(() => segment.step ?? 1);
    this.spare = dirtyFloats(length);
    this.descriptions = this.list();
  }

  private list(): Quantised[] {
    return this.steps.map((step, j) => ({ step, indices: this.indices[j], synthesis: this.syntheses[j] }));
  }

  /** Makes every index zero. */
  empty(): Quantised[] {
    for (const vector of [...this.indices, ...this.syntheses]) fill(vector, 0);
    return (this.descriptions = this.list());
  }

  /**
   * Encodes each description afresh against the others. `coupling` is A, scaled so that 1/√Aⱼⱼ is a step. `progress`
   * runs from 0 to 1 over the planned sweeps; the early ones overshoot, which keeps the indices from freezing too soon.
   */
  sweep(coupling: Matrix, progress: number): void {
    const { source, dictionaries, settings } = this.segment;
    const overshoot =
      this.sweeps > 0 && dictionaries.length > 1
        ? effortOf(this.segment).overshoot * Math.max(0, 1 - progress / 0.8)
        : 0;
    this.bits = dictionaries.map(() => 0);
    dictionaries.forEach((dictionary, j) => {
      const step = storableStep(Math.sqrt((settings.weights?.[j] ?? 1) / coupling[j][j]));
      const unit = (1 + overshoot) / step;
      const terms: [Float32Array, number][] = [[source, unit]];
      if (overshoot > 0) terms.push([this.syntheses[j], (-overshoot * this.steps[j]) / step]);
      coupling[j].forEach((entry, i) => {
        if (i === j || entry === 0 || (i > j && this.sweeps === 0)) return;
        const gain = (unit * entry) / coupling[j][j];
        terms[0][1] += gain;
        terms.push([this.syntheses[i], -gain * this.steps[i]]);
      });
      const target = dictionary.quantise ? this.spare : this.syntheses[j];
      scoped(() => {
        const list = stageTerms(terms);
        overFloats(source.length, (at, count) => ['sumVectors', target.byteOffset, list, terms.length, at, count]);
      });
      // Indices from before say where indices are cheap, unless they are of another partition.
      const isGuided = !this.refit(j, step, progress) && this.sweeps > 0;
      const earlier = this.sweeps > 0 ? this.steps[j] / step : 0;
      if (dictionary.quantise) this.roundInClosedLoop(j, dictionary.quantise, earlier, isGuided);
      else this.roundAtOnce(j, isGuided);
      this.steps[j] = step;
    });
    this.sweeps++;
    this.descriptions = this.list();
  }

  /** Has the blocks fitted to this sweep's target, where that is planned or the step has moved far. Says if it did. */
  private refit(j: number, step: number, progress: number): boolean {
    const { dictionaries, effort } = this.segment;
    const { blocks } = dictionaries[j];
    const { refits, refitsAlone } = effortOf(this.segment);
    const isPlanned = (dictionaries.length > 1 ? refits : refitsAlone).includes(this.sweeps);
    const hasMoved = Math.abs(Math.log(step / this.fitted[j])) > REFIT_MOVE && this.sweeps > 0 && progress < LAST_REFIT;
    if (!blocks || !(isPlanned || hasMoved)) return false;
    blocks.refit(1, effort === 'best');
    this.fitted[j] = step;
    return true;
  }

  /** The target is in the description's synthesis. */
  private roundAtOnce(j: number, isGuided: boolean): void {
    const dictionary = this.segment.dictionaries[j];
    dictionary.analyse(this.syntheses[j], this.spare);
    this.bits[j] += rdoq(this.spare, dictionary, 0, isGuided ? this.indices[j] : undefined);
    [this.indices[j], this.spare] = [this.spare, this.indices[j]];
    dictionary.synthesise(this.indices[j], this.syntheses[j]);
  }

  /** The target is in `spare`, since the loop starts from the description's last synthesis. */
  private roundInClosedLoop(j: number, quantise: ClosedLoop, earlier: number, isGuided: boolean): void {
    const dictionary = this.segment.dictionaries[j];
    const frame = sampleCount(dictionary.geometry);
    quantise(this.spare, this.syntheses[j], earlier, (values, first) => {
      const indices = this.indices[j].subarray(first * frame, first * frame + values.length);
      this.bits[j] += rdoq(values, dictionary, first, isGuided ? indices : undefined);
      scale(indices, 1, values);
    });
  }

  /** Each subset's squared error before rounding and clipping: ρᵀGρ, with G the Gram matrix of the errors. */
  errors(): number[] {
    const { source, fusion } = this.segment;
    const count = this.steps.length;
    const gram = new Array<number>(count * count).fill(0);
    scoped(() => {
      const list = stageTerms(this.syntheses.map((synthesis, j) => [synthesis, this.steps[j]]));
      const parts = doubles(gram.length * Math.ceil(source.length / GRAM_RUN));
      const partOf = (start: number): number => parts.byteOffset + (8 * gram.length * start) / GRAM_RUN;
      runTasks(
        inRuns(source.length, GRAM_RUN, (start, run) => [
          'addErrorProducts',
          partOf(start),
          source.byteOffset,
          list,
          count,
          4 * start,
          run,
        ]),
      );
      parts.forEach((part, index) => (gram[index % gram.length] += part));
    });
    return fusion.map((rho) => {
      let error = 0;
      for (let j = 0; j < count; j++)
        for (let k = 0; k <= j; k++) error += (k < j ? 2 : 1) * rho[j] * rho[k] * gram[j * count + k];
      return Math.max(error, 0);
    });
  }

  /** Each subset's squared error in the decoder's output. */
  exactErrors(): number[] {
    return this.segment.measure(this.descriptions);
  }
}
