/** The joint method: the paper's bounds and multipliers, with the quantiser inside the loop. See docs/joint.md. */
import { Coupling } from './coupling.ts';
import { beforeRounding } from './l1-rounding-error.ts';
import type { Method, Quantised, Segment } from './method.ts';
import { Sweeper } from './sweeper.ts';

/** Descriptions cancel each other's errors best on grids that differ, both ways, at the two finest levels. */
const GRID_SHIFTS = ['0:0', '3:3', '1:2', '2:1', '4:7', '7:4', '5:5', '6:6'];

const SWEEPS = 12;
const SWEEPS_ALONE = 4;
/** Extra sweeps after which any descriptions that meet the bounds will do, and after which none are in sight. */
const [PATIENCE, DESPAIR] = [12, 100];
/** How far under their limits the errors may end, as a natural logarithm: 0.02 dB. */
const LANDING = 0.0046;

function withinBounds(segment: Segment, limits: readonly number[]): Quantised[] {
  const { fusion, source } = segment;
  const channels = fusion[0].length;
  const sweeper = new Sweeper(segment);
  if (sweeper.exactErrors().every((error, subset) => error <= limits[subset])) return sweeper.descriptions;

  const unrounded = (error: number): number => beforeRounding(error / source.length) * source.length;
  const goals = limits.map(unrounded);
  const start = source.length / (25 * Math.min(...goals));
  const coupling = new Coupling(
    limits.map((_, subset) => (subset < channels ? start : 0)),
    fusion,
  );
  const sweeps = channels === 1 ? SWEEPS_ALONE : SWEEPS;
  // The Gram matrix is cheap, but knows nothing of clipping. Exact measurements correct it now and then.
  let corrections = limits.map(() => 1);
  let margins = limits.map(() => LANDING / 2);
  for (let sweep = 0; ; sweep++) {
    sweeper.sweep(coupling.matrix, sweep / sweeps);
    const errors = sweeper.errors().map((error) => error + 1e-9);
    const overtime = sweep + 1 - sweeps;
    const exact = overtime >= 0 || sweep === sweeps >> 1 ? sweeper.exactErrors() : undefined;
    if (exact) corrections = exact.map((error, subset) => unrounded(error) / errors[subset]);
    const slack = errors.map((error, subset) => Math.log(goals[subset] / (error * corrections[subset])));
    segment.report(Math.min(sweep / sweeps, 1), {
      iteration: sweep,
      shortfall: (-10 / Math.LN10) * Math.min(...slack),
    });

    if (exact && overtime >= 0) {
      const missed = exact.map((error, subset) => error > limits[subset]);
      const isTight = coupling.pricedSlack(slack) < LANDING * (1 + overtime / 2) || overtime >= PATIENCE;
      if ((isTight && !missed.includes(true)) || overtime >= DESPAIR) return sweeper.descriptions;
      margins = margins.map((margin, subset) => (missed[subset] ? margin * 1.5 : margin));
    }
    coupling.steer(slack.map((room, subset) => room - margins[subset]));
  }
}

export const joint: Method = {
  dictionaries: (channels) => GRID_SHIFTS.slice(0, channels).map((shift) => `cdf97@${shift}`),
  withinBounds,
};
