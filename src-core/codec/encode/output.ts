/** What the decoder would make of a segment's candidate descriptions, with the post-filter set to suit them. */
import type { Dictionary } from '../../dictionaries/dictionary.ts';
import { finenessOf } from '../../filter/filter.ts';
import { FILTER_UNIT, type Filtering } from '../../format/payload.ts';
import { dirtyFloats, dirtyShorts, floats, scoped } from '../../kernels/memory.ts';
import { combine, countNonZero, dot } from '../../kernels/vector.ts';
import { signalToFixedPoint } from '../../signal/convert.ts';
import { channelsOf } from '../../signal/subsets.ts';
import { inner } from '../../solvers/matrix.ts';
import { applyCorrection, correctionOf } from '../decode/post-filter.ts';
import { mixErrors } from '../fusion/mix.ts';
import { filteredShare, wholeWeights } from '../fusion/whole-weights.ts';
import type { Quantised } from '../methods/method.ts';
import { rememberingLatest } from './latest.ts';
import type { Plan } from './plan.ts';

const MOST_STRENGTH = 1.5;
/** A smaller share, in sixteenths, gains too little for the time that the filter takes. */
const LEAST_SHARE = 2;

export interface Outcome {
  /** Each subset's squared error in 8 bits, exactly. */
  readonly errors: number[];
  /** For each channel; empty without the filter. */
  readonly filtering: Filtering[];
}

/** The multiple of a correction that leaves the least error, given its products with the error and with itself. */
function bestMultiple(withError: number, withItself: number, most: number): number {
  return Math.round(FILTER_UNIT * Math.min(Math.max(-withError / withItself, 0), most)) || 0;
}

/** It lasts as long as the scope of its arrays. */
export class Output {
  readonly isFiltered: boolean;

  constructor(
    readonly plan: Plan,
    private readonly samples: Uint8Array,
    readonly source: Float32Array,
    readonly dictionaries: readonly Dictionary[],
  ) {
    this.isFiltered = plan.settings.effort === 'best';
  }

  readonly assess = rememberingLatest((descriptions: readonly Quantised[]) => this.outcomeOf(descriptions));

  private outcomeOf(descriptions: readonly Quantised[]): Outcome {
    const { source, dictionaries, plan } = this;
    const [{ geometry }] = dictionaries;
    const synthesisOf = (j: number): Float32Array => {
      if (descriptions[j].synthesis) return descriptions[j].synthesis;
      const synthesis = dirtyFloats(source.length);
      dictionaries[j].synthesise(descriptions[j].indices, synthesis);
      return synthesis;
    };
    return scoped(() => {
      const weights = plan.fusion.map(wholeWeights);
      const sides = descriptions.map(() => dirtyShorts(source.length));
      const all = this.isFiltered ? descriptions.map((_, j) => synthesisOf(j)) : [];
      descriptions.forEach(({ step }, j) =>
        scoped(() => signalToFixedPoint(all[j] ?? synthesisOf(j), step, geometry, sides[j])),
      );
      if (!this.isFiltered) return { errors: mixErrors(this.samples, sides, weights), filtering: [] };

      const { corrections, filtering } = this.fitFilter(descriptions, all);
      const filtered = descriptions.map(({ step }, j) => {
        const side = dirtyShorts(source.length);
        applyCorrection(all[j], corrections[j], filtering[j].strength, step, geometry, side);
        return side;
      });
      const split = weights.map((list, subset) => {
        const count = channelsOf(plan.subsets[subset]).length;
        const parts = list.map((weight, j) => Math.round(weight * filteredShare(filtering[j].shares, count)));
        return [...list.map((weight, j) => weight - parts[j]), ...parts];
      });
      return { errors: mixErrors(this.samples, [...sides, ...filtered], split), filtering };
    });
  }

  /** Least squares: first each description's own strength, then for each size of subset the share of it to keep. */
  private fitFilter(
    descriptions: readonly Quantised[],
    syntheses: readonly Float32Array[],
  ): { corrections: Float32Array[]; filtering: Filtering[] } {
    const { source, dictionaries, plan } = this;
    const error = dirtyFloats(source.length);
    const findError = (j: number): void => combine(error, descriptions[j].step, syntheses[j], -1, source);
    const own = descriptions.map(({ step, indices }, j) => {
      findError(j);
      const squares = dot(error, error);
      const hints = { step, fineness: finenessOf(step, squares / source.length + 1e-9), side: descriptions.length > 1 };
      const correction =
        countNonZero(indices) > 0 ? correctionOf(dictionaries[j], indices, syntheses[j], hints) : floats(source.length);
      const [withError, withItself] = [step * dot(error, correction), step * step * dot(correction, correction)];
      const strength = bestMultiple(withError, withItself, MOST_STRENGTH);
      const multiple = strength / FILTER_UNIT;
      const distortion = (squares + multiple * (2 * withError + multiple * withItself)) / source.length;
      return { correction, gain: multiple * step, fineness: hints.fineness, strength, distortion };
    });

    const withErrors = own.map((_, j) => {
      findError(j);
      return own.map(({ correction, gain }) => gain * dot(error, correction));
    });
    const gram = own.map((a) => own.map((b) => a.gain * b.gain * dot(a.correction, b.correction)));
    const shares = own.slice(1).map((_, index) => {
      const fusion = plan.fusion.filter((_, subset) => channelsOf(plan.subsets[subset]).length === index + 2);
      const total = (matrix: number[][]): number =>
        fusion.reduce(
          (sum, rho) =>
            sum +
            inner(
              rho,
              matrix.map((row) => inner(row, rho)),
            ),
          0,
        );
      const share = bestMultiple(total(withErrors), total(gram), 1);
      return share < LEAST_SHARE ? 0 : share;
    });
    return {
      corrections: own.map(({ correction }) => correction),
      filtering: own.map(({ fineness, strength, distortion }) => ({ fineness, strength, distortion, shares })),
    };
  }
}
