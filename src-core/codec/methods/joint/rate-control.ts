/** The joint method under a budget. The expected error is Σ P(ℓ)‖eₗ‖², so the multipliers are the chances, scaled. */
import { sumOfOuters, type Matrix } from '../../../solvers/matrix.ts';
import type { Quantised, Segment } from '../method.ts';
import { scheduleOf } from './effort.ts';
import { Sweeper } from './sweeper.ts';

/** Rare losses ask for a stronger coupling than this, but it then harms the sides without helping the centre. */
const MOST_COUPLING = 0.9;
/** A segment ends within this share under its bytes. */
const LANDING = 0.008;

function scaled(coupling: Matrix, scale: number, strength: number): Matrix {
  return coupling.map((row, i) => row.map((entry, j) => scale * entry * (i === j ? 1 : strength)));
}

/** Descriptions of at most `bytes` together, or empty ones when even those are larger. */
export function withinBudget(segment: Segment, chances: readonly number[], bytes: number): Quantised[] {
  const sweeper = new Sweeper(segment);
  const overhead = segment.size(sweeper.descriptions);
  if (overhead >= bytes) return sweeper.descriptions;

  const full = sumOfOuters(chances, segment.fusion);
  const pairs = full.flatMap((row, i) => row.slice(0, i).map((entry, j) => entry / Math.sqrt(row[i] * full[j][j])));
  const finalStrength = Math.min(1, MOST_COUPLING / Math.max(0, ...pairs));
  const sweeps = full.length === 1 ? 5 : scheduleOf(segment).budgetSweeps;
  const largest = Math.max(...full.map((row, j) => row[j]));
  // At a step of 1/4 the output is exact, and more bytes would buy nothing.
  const finest = 16 / Math.min(...full.map((row, j) => row[j]));
  let scale = 1 / (900 * largest);
  let bytesPerBit = 1 / 8;
  let aim = LANDING / 2;
  for (let sweep = 0; ; sweep++) {
    const strength = finalStrength * (1 - Math.max(0, 1 - sweep / (0.9 * sweeps)) ** 2);
    sweeper.sweep(scaled(full, scale, strength), sweep / sweeps);
    const overtime = sweep + 1 - sweeps;
    if (overtime >= 0 || sweep === sweeps - 3) {
      const size = segment.size(sweeper.descriptions);
      const landed = size >= bytes * (1 - LANDING * Math.max(1, overtime / 8)) || scale === finest || overtime > 40;
      if (overtime >= 0 && size <= bytes && landed) return sweeper.descriptions;
      if (overtime > 12 && size > bytes) aim *= 1.3;
      bytesPerBit = (size - overhead + 1) / (sweeper.bits + 8);
    }
    const excess = Math.log((bytesPerBit * (sweeper.bits + 8)) / (bytes - overhead)) + aim;
    segment.report(Math.min(sweep / sweeps, 1));
    // The size goes about as the square root of the scale; late on, smaller moves ride out its noise.
    scale = Math.min(finest, scale * Math.exp(-Math.min(Math.max(excess * (overtime < 4 ? 1.4 : 0.9), -3), 3)));
  }
}
