/**
 * Fusion weights for partial descriptions. Each side reconstruction knows its own squared error Dⱼ, and the decoder can
 * measure the squared distances dᵢⱼ between them, so it knows the error of any mix without the source: Σ wⱼDⱼ − ½ ΣΣ
 * wᵢwⱼdᵢⱼ.
 */
import { channelsOf, fusionWeights } from '../../signal/subsets.ts';
import { channelsToFuse } from './fallbacks.ts';
import type { SideReconstruction } from './side.ts';
import { inner } from '../../solvers/matrix.ts';
import { plainMetric, type Metric } from './metric.ts';
import { filteredShare, wholeWeights } from './whole-weights.ts';

/** The share by which a partial side's error is taken to exceed its own estimate, which is good to about that. */
const ESTIMATE_MARGIN = 0.04;
/**
 * In a very small picture, the noise of rounding to 8 bits can outweigh a slight gain. A lesser side therefore pays
 * this many times its root mean square error, shared among all the samples.
 */
const ROUNDING_PENALTY = 500;
/**
 * A side reconstruction with this many times the error of the best one has nothing to add, and is not even measured.
 */
const CUT_OFF = 6;
const MOST_STEPS = 200;

/** A mix of the side reconstructions. */
export interface Mix {
  /** How much each side reconstruction counts, as whole numbers. */
  readonly weights: number[];
  /** About its mean squared error, in 8-bit units. It is 0 where any side is complete, and infinite without any. */
  readonly distortion: number;
}

type Matrix = readonly (readonly number[])[];

const times = (matrix: Matrix, v: readonly number[]): number[] => matrix.map((row) => inner(row, v));
const form = (u: readonly number[], matrix: Matrix, v: readonly number[]): number => inner(u, times(matrix, v));

/** The shares, summing to 1, that minimise Σ wⱼcⱼ − ½ ΣΣ wᵢwⱼdᵢⱼ. Each step moves weight between two of them. */
function bestShares(costs: readonly number[], distances: Matrix): number[] {
  const shares = costs.map((_, j) => Number(j === costs.indexOf(Math.min(...costs))));
  for (let step = 0; step < MOST_STEPS; step++) {
    const slopes = costs.map((cost, j) => cost - inner(distances[j], shares));
    const to = slopes.indexOf(Math.min(...slopes));
    const held = slopes.map((slope, j) => (shares[j] > 0 ? slope : -Infinity));
    const from = held.indexOf(Math.max(...held));
    const moved = Math.min(shares[from], (slopes[from] - slopes[to]) / (2 * distances[from][to]));
    if (!(moved > 1e-4)) break;
    shares[from] -= moved;
    shares[to] += moved;
  }
  return shares;
}

/**
 * Weighs partial side reconstructions against each other, and against the mix `base` of the complete ones. All is
 * reckoned on clipped side reconstructions: to pull an overshoot back gains nothing that clipping would not.
 */
function weighPartial(sides: readonly SideReconstruction[], base: readonly number[] | undefined, metric: Metric): Mix {
  const distances = sides.map((a) => sides.map((b) => metric.distance(a, b)));
  const errors = sides.map((side) => side.distortion - metric.overshoot(side));
  const errorOf = (mix: readonly number[]): number => inner(mix, errors) - form(mix, distances, mix) / 2;

  const least = Math.min(...sides.map((side) => side.distortion));
  const penalties = sides.map(({ complete, distortion, samples }) => {
    // Without a base there is no safe choice among equals, and their mean is the least likely to be unlucky.
    const rank = base ? 1 : 1 - least / distortion;
    return complete
      ? 0
      : ESTIMATE_MARGIN * distortion + (rank * ROUNDING_PENALTY * Math.sqrt(distortion)) / samples.length;
  });
  const singles = sides.filter((side) => !side.complete).map((one) => sides.map((side) => Number(side === one)));
  const mixes = base ? [base, ...singles] : singles;
  const apart = (u: readonly number[], v: readonly number[]): number =>
    Math.max(form(u, distances, v) - (form(u, distances, u) + form(v, distances, v)) / 2, 0);
  const shares = bestShares(
    mixes.map((mix) => errorOf(mix) + inner(mix, penalties)),
    mixes.map((u) => mixes.map((v) => apart(u, v))),
  );
  const weights = sides.map((_, j) => mixes.reduce((sum, mix, k) => sum + shares[k] * mix[j], 0));
  return { weights: wholeWeights(weights), distortion: base ? 0 : Math.max(errorOf(weights), 0) };
}

/** Deals the weights of the channels out to their complete side reconstructions, by `partOf` where there are two. */
function deal(
  sides: readonly SideReconstruction[],
  byChannel: readonly number[],
  partOf: (weight: number, shares: readonly number[]) => number,
): number[] {
  return sides.map((side) => {
    const weight = byChannel[side.channel - 1];
    const [{ shares }, unfiltered] = sides.filter(({ channel }) => channel === side.channel);
    if (!shares || !unfiltered) return weight;
    return side === unfiltered ? weight - partOf(weight, shares) : partOf(weight, shares);
  });
}

function weighUseful(sides: readonly SideReconstruction[], sideBounds: readonly number[], metric: Metric): Mix {
  const fused = channelsToFuse(sides.filter((side) => side.complete));
  if (!fused) {
    return sides.length > 1
      ? weighPartial(sides, undefined, metric)
      : { weights: wholeWeights([1]), distortion: sides[0].distortion };
  }
  const [rho, count] = [fusionWeights(fused, sideBounds), channelsOf(fused).length];
  const partOf = (weight: number, shares: readonly number[]): number => weight * filteredShare(shares, count);
  if (sides.some((side) => !side.complete)) return weighPartial(sides, deal(sides, rho, partOf), metric);
  return { weights: deal(sides, wholeWeights(rho), (...given) => Math.round(partOf(...given))), distortion: 0 };
}

/**
 * The best mix of a segment's side reconstructions. Complete ones keep the encoder's ρ among themselves, so that they
 * alone give the guaranteed picture.
 */
export function weigh(
  sides: readonly SideReconstruction[],
  sideBounds: readonly number[],
  metric: Metric = plainMetric,
): Mix {
  if (sides.length === 0) return { weights: [], distortion: Infinity };
  const least = Math.min(...sides.map((side) => side.distortion));
  const useful = sides.filter((side) => side.complete || side.distortion <= CUT_OFF * least);
  const { weights, distortion } = weighUseful(useful, sideBounds, metric);
  return { weights: sides.map((side) => weights[useful.indexOf(side)] ?? 0), distortion };
}
