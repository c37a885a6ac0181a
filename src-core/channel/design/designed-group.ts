/** A group of frames with its protection, and what each outcome of sending it would be worth. */
import type { EncodedGroup } from '../../codec/encode/group.ts';
import type { Plan } from '../../codec/encode/plan.ts';
import type { Picture } from '../../signal/picture.ts';
import type { FilledLevel } from '../protection/levels.ts';
import type { StreamCurve } from './curve.ts';
import { fusionEstimate, type Estimate } from './estimates.ts';
import { prefixesOf, type PlacedBlock } from './layout.ts';
import { Meter, totalOf, type Lengths, type Sampling } from './meter.ts';
import { expectationOf, type BlockShape, type Outcome } from './outcomes.ts';

/** An outcome is measured, and not estimated, if it has this share of the expected error; but no more than so many. */
const MEASURED = { share: 0.02, ofOneStream: 2, ofSeveral: 40 };

export interface FilledBlock extends BlockShape {
  readonly levels: readonly FilledLevel[];
}

export interface DesignedGroup {
  readonly plan: Plan;
  readonly encoded: EncodedGroup;
  /** The packets on each channel. */
  readonly counts: readonly number[];
  /** One for each stream. */
  readonly blocks: readonly FilledBlock[];
  /** The squared error when so many levels of each block are repaired, before any concealment. */
  errorOf(reached: readonly number[]): number;
  readonly expectedError: number;
}

export function withoutMotion(plan: Plan): Plan {
  return { ...plan, settings: { ...plan.settings, motion: 'off' } };
}

export function lengthsReached(blocks: readonly FilledBlock[], reached: readonly number[]): Lengths {
  return blocks.map(({ levels }, block) => levels[reached[block] - 1]?.lengths ?? levels[0].lengths.map(() => 0));
}

/** It holds no frames, so that it can be kept to the end of a clip. */
function errorsOf(
  blocks: readonly PlacedBlock[],
  estimate: Estimate,
  measured: ReadonlyMap<string, number>,
): DesignedGroup['errorOf'] {
  return (reached) => measured.get(reached.join()) ?? estimate(prefixesOf(blocks, reached));
}

function estimateOf({ subsets }: Plan, { errors }: EncodedGroup, curves: readonly StreamCurve[]): Estimate {
  const totals = new Map(subsets.map((subset, index) => [subset, totalOf(errors[index])]));
  return fusionEstimate(curves, (subset) => totals.get(subset) ?? NaN);
}

/** A freshly encoded group, while its protection is chosen. */
export class Draft {
  readonly curves: readonly StreamCurve[];
  readonly estimate: Estimate;
  private readonly meter: Meter;

  constructor(
    private readonly plan: Plan,
    frames: readonly Picture[],
    private readonly encoded: EncodedGroup,
    sampling: Sampling,
  ) {
    this.meter = new Meter(plan, frames, encoded);
    this.curves = plan.dictionaries.map((_, stream) => this.meter.curveOf(stream, sampling));
    this.estimate = estimateOf(plan, encoded, this.curves);
  }

  /** Settles on these levels, and measures the outcomes that weigh most. */
  finish(counts: readonly number[], placed: readonly PlacedBlock[], outcomes: readonly Outcome[]): DesignedGroup {
    const { plan, encoded, curves, estimate } = this;
    const blocks = placed.map(({ paths, levels }, stream) => ({
      paths,
      levels: levels.map(({ packets, columns, prefix }) => ({
        packets,
        columns,
        lengths: curves[stream].lengthsAt(prefix),
      })),
    }));
    const measured = new Map<string, number>();
    const errorOf = errorsOf(placed, estimate, measured);
    const least = (MEASURED.share / blocks.length ** 3) * expectationOf(outcomes, errorOf);
    const weightiest = outcomes
      .filter(({ reached }) => reached.some((level, block) => level > 0 && level < blocks[block].levels.length))
      .map(({ reached, chance }) => ({ reached, weight: chance * errorOf(reached) }))
      .filter(({ weight }) => weight > least)
      .sort((a, b) => b.weight - a.weight)
      .slice(0, blocks.length > 1 ? MEASURED.ofSeveral : MEASURED.ofOneStream);
    const errors = this.meter.errors(weightiest.map(({ reached }) => lengthsReached(blocks, reached)));
    weightiest.forEach(({ reached }, index) => measured.set(reached.join(), errors[index]));
    return { plan, encoded, counts, blocks, errorOf, expectedError: expectationOf(outcomes, errorOf) };
  }
}
