/**
 * What partial layers are worth. Each layer knows its own squared error Dⱼ, and the decoder can measure the squared
 * distances dᵢⱼ between layers, so it knows the error of any mix without the source: Σ wⱼDⱼ − ½ ΣΣ wᵢwⱼdᵢⱼ.
 */
import { fusionWeights, subsetOf } from '../../signal/subsets.ts';
import type { Layer } from './side.ts';
import { inner } from '../../solvers/matrix.ts';
import { plainRuler, type Ruler } from './metric.ts';
import { wholeWeights } from './whole-weights.ts';

/** The share by which a partial layer's error is taken to exceed its own estimate, which is good to about that. */
const DOUBT = 0.04;
/**
 * In a very small picture, the luck of rounding to 8 bits can outweigh a slight gain. A lesser layer therefore pays this
 * many times its root mean square error, shared among all the samples.
 */
const LUCK = 500;
/** A layer with this many times the error of the best one has nothing to add, and is not even measured. */
const HOPELESS = 6;
const MOST_STEPS = 200;

/** A mix of the layers. */
export interface Worth {
  /** How much each layer counts, as whole numbers. */
  readonly weights: number[];
  /** About its mean squared error, in 8-bit units. It is 0 where any layer is complete, and infinite without layers. */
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
 * Weighs partial layers against each other, and against the mix `base` of the complete ones. All is reckoned on clipped
 * layers: to pull an overshoot back gains nothing that clipping would not.
 */
function weighPartial(layers: readonly Layer[], base: readonly number[] | undefined, ruler: Ruler): Worth {
  const distances = layers.map((a) => layers.map((b) => ruler.distance(a, b)));
  const errors = layers.map((layer) => layer.distortion - ruler.overshoot(layer));
  const errorOf = (mix: readonly number[]): number => inner(mix, errors) - form(mix, distances, mix) / 2;

  const least = Math.min(...layers.map((layer) => layer.distortion));
  const tolls = layers.map(({ complete, distortion, samples }) => {
    // Without a base there is no safe choice among equals, and their mean is the least likely to be unlucky.
    const rank = base ? 1 : 1 - least / distortion;
    return complete ? 0 : DOUBT * distortion + (rank * LUCK * Math.sqrt(distortion)) / samples.length;
  });
  const singles = layers.filter((layer) => !layer.complete).map((one) => layers.map((layer) => Number(layer === one)));
  const mixes = base ? [base, ...singles] : singles;
  const apart = (u: readonly number[], v: readonly number[]): number =>
    Math.max(form(u, distances, v) - (form(u, distances, u) + form(v, distances, v)) / 2, 0);
  const shares = bestShares(
    mixes.map((mix) => errorOf(mix) + inner(mix, tolls)),
    mixes.map((u) => mixes.map((v) => apart(u, v))),
  );
  const weights = layers.map((_, j) => mixes.reduce((sum, mix, k) => sum + shares[k] * mix[j], 0));
  return { weights: wholeWeights(weights), distortion: base ? 0 : Math.max(errorOf(weights), 0) };
}

/**
 * The best mix of a segment's layers. Complete layers keep the encoder's ρ among themselves, so that they alone give
 * the guaranteed picture.
 */
export function weigh(layers: readonly Layer[], sideBounds: readonly number[], ruler: Ruler = plainRuler): Worth {
  if (layers.length === 0) return { weights: [], distortion: Infinity };
  const least = Math.min(...layers.map((layer) => layer.distortion));
  const useful = layers.filter((layer) => layer.complete || layer.distortion <= HOPELESS * least);
  const complete = subsetOf(useful.filter((layer) => layer.complete).map((layer) => layer.channel));
  const byChannel = complete ? fusionWeights(complete, sideBounds) : undefined;
  if (byChannel && useful.every((layer) => layer.complete)) {
    const whole = wholeWeights(byChannel);
    return { weights: layers.map((layer) => whole[layer.channel - 1]), distortion: 0 };
  }
  const { weights, distortion } =
    useful.length === 1
      ? { weights: wholeWeights([1]), distortion: least }
      : weighPartial(useful, byChannel && useful.map((layer) => byChannel[layer.channel - 1]), ruler);
  return { weights: layers.map((layer) => weights[useful.indexOf(layer)] ?? 0), distortion };
}
