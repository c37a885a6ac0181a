/** Choosing a denoiser's weight without the clean picture, by a Monte Carlo form of Stein's unbiased risk estimate. */
import type { Picture } from '../../signal/picture.ts';
import type { Progress } from '../progress.ts';
import { gaussianValues } from '../simulation/random.ts';
import { rootMeanSquare, type Tensor } from '../tensor.ts';
import { clippedShares } from './clipping.ts';
import { readPlanes, spreadSquares, type Area } from './planes.ts';
import type { TileSolution } from './tiled.ts';

export type Denoiser = (planes: Tensor<Float32Array>, weight: number, onProgress?: Progress) => TileSolution;

/** The trial runs on this many squares of this side. */
const [SQUARES, SIDE] = [25, 48];
/** About how many pixels all the trials come to. */
export const TRIAL_PIXELS = 8 * SQUARES * SIDE ** 2;
/** The size of the probe, as a share of the noise. */
const PROBE = 0.1;
/** The search starts at this multiple of σ, and moves by this factor, at most this many times. */
const [FIRST_WEIGHT, FACTOR, MOST_STEPS] = [0.7, 1.5, 6];

/** Noise like the picture's own, in planes. Clipped samples do not follow their noise, so they get none. */
function probeFor(picture: Picture, squares: readonly Area[], noise: readonly number[]): Float32Array {
  const clipped = squares.flatMap((square) => [...clippedShares(picture, square)]);
  return gaussianValues(noise.length * clipped.length, 1).map((value, i) => {
    const free = Math.max(1 - clipped[i % clipped.length], 0);
    return value * noise[Math.floor(i / clipped.length)] * Math.sqrt(free);
  });
}

/** The weight that leaves the least squared error, given the noise's standard deviation in each plane. */
export function leastRiskWeight(
  picture: Picture,
  noise: readonly number[],
  denoiser: Denoiser,
  onProgress: Progress,
): number {
  const squares = spreadSquares(picture, SIDE, 1, SQUARES);
  const sample = readPlanes(picture, ...squares);
  const probe = probeFor(picture, squares, noise);
  const probed = { shape: sample.shape, values: sample.values.map((value, i) => value + PROBE * probe[i]) };
  const weightAt = (step: number): number => FIRST_WEIGHT * rootMeanSquare(noise) * FACTOR ** step;

  // The squared error is, but for a constant, the misfit plus twice the share of the noise that gets through.
  const risks = new Map<number, number>();
  const riskAt = (step: number): number => {
    let risk = risks.get(step);
    if (risk !== undefined) return risk;
    const [plain, moved] = [sample, probed].map((planes) => denoiser(planes, weightAt(step)).values);
    risk = 0;
    for (let i = 0; i < plain.length; i++) {
      risk += (plain[i] - sample.values[i]) ** 2 + (2 * probe[i] * (moved[i] - plain[i])) / PROBE;
    }
    risks.set(step, risk);
    onProgress?.(1 - 2 ** (-risks.size / 2));
    return risk;
  };

  let best = 0;
  const direction = riskAt(-1) < riskAt(0) ? -1 : 1;
  while (Math.abs(best) < MOST_STEPS && riskAt(best + direction) < riskAt(best)) best += direction;
  const [below, at, above] = [best - 1, best, best + 1].map(riskAt);
  const vertex = (below - above) / (2 * (below - 2 * at + above));
  return weightAt(Math.abs(vertex) <= 0.5 ? best + vertex : best);
}
