import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { dirtyFloats, dirtyShorts, scoped } from '../../kernels/memory.ts';
import { signalToFixedPoint } from '../../signal/convert.ts';
import { mixErrors } from '../fusion/mix.ts';
import { wholeWeights } from '../fusion/whole-weights.ts';
import type { Quantised } from '../methods/method.ts';
import type { Plan } from './plan.ts';

/** What the decoder would make of a segment's candidate descriptions. It lasts as long as the scope of its arrays. */
export class Output {
  constructor(
    readonly plan: Plan,
    private readonly samples: Uint8Array,
    readonly source: Float32Array,
    readonly dictionaries: readonly Dictionary[],
  ) {}

  /** Each subset's squared error in 8 bits, exactly. */
  errors(descriptions: readonly Quantised[]): number[] {
    return this.errorsOf(
      descriptions.map(({ step }) => step),
      (j) => {
        const synthesis = dirtyFloats(this.source.length);
        this.dictionaries[j].synthesise(descriptions[j].indices, synthesis);
        return synthesis;
      },
    );
  }

  /** The same, given the synthesis of each description's indices. */
  errorsOf(steps: readonly number[], synthesisOf: (j: number) => Float32Array): number[] {
    const [{ geometry }] = this.dictionaries;
    return scoped(() => {
      const sides = steps.map(() => dirtyShorts(this.source.length));
      sides.forEach((side, j) => scoped(() => signalToFixedPoint(synthesisOf(j), steps[j], geometry, side)));
      return mixErrors(this.samples, sides, this.plan.fusion.map(wholeWeights));
    });
  }
}
