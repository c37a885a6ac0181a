/** The joint method: the paper's bounds and multipliers, with the quantiser inside the loop. See docs/joint.md. */
import { couplingOf, ErrorModel } from './coupling.ts';
import type { Method, Quantised, Segment } from './method.ts';
import { Sweeper } from './sweeper.ts';

export const GRID_SHIFTS = ['0:0', '1:1', '2:3', '3:2', '5:4', '4:5', '7:6', '6:7'];
export const K = { sweeps: 24, floor: 0.03, elasticity: 0.65, shapeGain: 1, shapeLimit: 0.25, log: 0 };

/** How far under its limit the tightest subset may end, as a natural logarithm: 0.02 dB. */
const LANDING = 0.0046;

/**
 * The variance of an error that, rounded to whole levels, has this mean square. Rounding adds 1/12 to a large error,
 * and removes all but the tails of a small one.
 */
function beforeRounding(meanSquare: number): number {
  return meanSquare > 0.25 ? meanSquare - 1 / 12 : 0.25 / (-2 * Math.log(meanSquare) - 1.2726);
}

const clamp = (value: number, limit: number): number => Math.min(Math.max(value, -limit), limit);

/** New multipliers, given by how much (as a logarithm) each subset's error may rise. */
function steer(
  multipliers: readonly number[],
  fusion: Segment['fusion'],
  slack: readonly number[],
  shaping: number,
): number[] {
  const model = new ErrorModel(multipliers, fusion);
  const errors = model.errors();
  // All errors follow the steps at once, but their ratios follow the coupling only over several sweeps.
  const tightest = Math.min(...slack);
  const pulls = errors.map((error, subset) => error * multipliers[subset]);
  const mean =
    pulls.reduce((sum, pull, subset) => sum + pull * Math.min(slack[subset], tightest + 1), 0) /
    pulls.reduce((a, b) => a + b);
  const lead = Math.min(mean, tightest + shaping * K.shapeLimit);
  const targets = errors.map(
    (error, subset) => error * Math.exp(shaping * clamp(K.shapeGain * (slack[subset] - lead), K.shapeLimit)),
  );
  model.aimAt(
    targets,
    couplingOf(multipliers, fusion).map((row, j) => K.floor * row[j]),
  );
  const scale = Math.exp(-clamp(lead / K.elasticity, 2));
  return model.multipliers.map((mu) => mu * scale);
}

function withinBounds(segment: Segment, limits: readonly number[]): Quantised[] {
  const { fusion, source } = segment;
  const channels = fusion[0].length;
  const sweeper = new Sweeper(segment);
  if (sweeper.exactErrors().every((error, subset) => error <= limits[subset])) return sweeper.descriptions;

  const unrounded = (error: number): number => beforeRounding(Math.max(error, 0.2) / source.length) * source.length;
  const goals = limits.map(unrounded);
  const sweeps = channels === 1 ? 4 : K.sweeps;
  let multipliers = limits.map((_, subset) => (subset < channels ? source.length / (25 * Math.min(...goals)) : 0));
  let corrections = limits.map(() => 1);
  let aim = LANDING / 2;
  for (let sweep = 0; ; sweep++) {
    sweeper.sweep(couplingOf(multipliers, fusion));
    const errors = sweeper.errors().map((error) => error + 1e-9);
    const overtime = sweep + 1 - sweeps;
    if (overtime >= 0 || sweep === sweeps >> 1) {
      const exact = sweeper.exactErrors();
      corrections = exact.map((error, subset) => unrounded(error) / errors[subset]);
      const spare = Math.min(...exact.map((error, subset) => Math.log(limits[subset] / error)));
      if (overtime >= 0 && spare >= 0 && (spare < LANDING * (1 + overtime / 2) || overtime > 10))
        return sweeper.descriptions;
      if (overtime > 60) return sweeper.descriptions;
      if (overtime > 2 && spare < 0) aim *= 1.4;
    }
    const slack = errors.map((error, subset) => Math.log(goals[subset] / (error * corrections[subset])));
    if (K.log)
      console.log(
        sweep,
        slack
          .slice(-7)
          .map((s) => (4.343 * s).toFixed(3))
          .join(' '),
        couplingOf(multipliers, fusion)[0]
          .map((a, i, r) => (i ? a / r[0] : a ** -0.5).toFixed(3))
          .join(' '),
        Math.round(sweeper.bits / 8),
      );
    segment.report(Math.min(sweep / sweeps, 1), {
      iteration: sweep,
      shortfall: (-10 / Math.LN10) * Math.min(...slack),
    });
    multipliers = steer(
      multipliers,
      fusion,
      slack.map((room) => room - aim),
      overtime < -1 ? 1 : overtime < 6 ? 0.5 : 0,
    );
  }
}

export const joint: Method = {
  dictionaries: (channels) => GRID_SHIFTS.slice(0, channels).map((shift) => `cdf97@${shift}`),
  withinBounds,
};
