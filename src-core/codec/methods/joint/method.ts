/** The joint method: the paper's bounds and multipliers, with the quantiser inside the loop. See docs/joint.md. */
import { dot } from '../../../kernels/vector.ts';
import { beforeRounding } from '../rounding-error.ts';
import type { Method, Quantised, Segment } from '../method.ts';
import { effortOf } from './effort.ts';
import { withinBudget } from './rate-control.ts';
import { firstCoupling, noteSecondSweep, secondSweepGains } from './start.ts';
import { Sweeper } from './sweeper.ts';

/** Extra sweeps after which any descriptions that meet the bounds will do, and after which none are in sight. */
const [PATIENCE, ITERATION_CAP] = [12, 100];
/** Bounds lie far apart when their errors differ by more than this factor, which is 4.8 dB. */
const WIDE_SPREAD = 3;

function withinBounds(segment: Segment, limits: readonly number[]): Quantised[] {
  const { fusion, source } = segment;
  const channels = fusion[0].length;
  const sweeper = new Sweeper(segment);
  // Mid-grey may do. Clipping cannot change its error.
  if (
    dot(source, source) <= 1.001 * Math.min(...limits) &&
    sweeper.exactErrors().every((error, subset) => error <= limits[subset])
  )
    return sweeper.descriptions;

  const unrounded = (error: number): number => beforeRounding(error / source.length) * source.length;
  const goals = limits.map(unrounded);
  const effort = effortOf(segment);
  const coupling = firstCoupling(segment, goals, effort);
  const isSpread = Math.max(...limits) > WIDE_SPREAD * Math.min(...limits);
  const sweeps = channels === 1 ? effort.sweepsAlone : effort.sweeps + (isSpread ? effort.sweepsForSpread : 0);
  // The Gram matrix is cheap, but knows nothing of clipping. Exact measurements correct it now and then.
  let corrections = limits.map(() => 1);
  let margins = limits.map(() => effort.landing / 2);
  for (let sweep = 0; ; sweep++) {
    sweeper.sweep(coupling.matrix, sweep / sweeps);
    const errors = sweeper.errors().map((error) => error + 1e-9);
    const overtime = sweep + 1 - sweeps;
    const slackNow = (): number[] =>
      errors.map((error, subset) => Math.log(goals[subset] / (error * corrections[subset])));
    const isTight = (slack: number[]): boolean =>
      overtime >= PATIENCE ||
      Math.max(Math.min(...slack) / effort.landing, coupling.pricedSlack(slack) / effort.leeway) < 1 + overtime / 2;
    // A measurement waits for a likely end where time is short, and where the post-filter makes it far longer than a sweep.
    const isHopeful =
      segment.effort === 'normal' || overtime % 4 === 3 || (isTight(slackNow()) && Math.min(...slackNow()) > 0);
    const exact =
      (overtime >= 0 && isHopeful) || (sweep === sweeps >> 1 && sweeps > 2) ? sweeper.exactErrors() : undefined;
    if (exact) corrections = exact.map((error, subset) => unrounded(error) / errors[subset]);
    const slack = slackNow();
    segment.report(Math.min(sweep / sweeps, 1), {
      iteration: sweep,
      shortfall: (-10 / Math.LN10) * Math.min(...slack),
    });

    if (sweep === 1 && effort.startsCoupled) noteSecondSweep(segment, Math.min(...slack) - effort.landing / 2);
    // The second sweep's errors are hard to foresee, and later ones are not.
    if (sweep === 1 && effort.startsCoupled) margins = margins.map((margin) => margin / 4);
    if (exact && overtime >= 0) {
      const missed = exact.map((error, subset) => error > limits[subset]);
      if ((isTight(slack) && !missed.includes(true)) || overtime >= ITERATION_CAP) {
        segment.warm.latticeMultipliers = coupling.multipliers;
        return sweeper.descriptions;
      }
      margins = margins.map((margin, subset) => (missed[subset] ? margin * 1.5 : margin));
    }
    const gains = sweep === 0 && effort.startsCoupled ? secondSweepGains(coupling, segment) : [];
    coupling.steer(
      slack.map((room, subset) => room + (gains[subset] ?? 0) - margins[subset]),
      effort.largestMove(overtime + 1),
      sweep === 0 ? effort.firstElasticity : undefined,
    );
  }
}

export const joint: Method = { withinBounds, withinBudget };
