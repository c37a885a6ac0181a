/**
 * Rate control: the joint method under a budget. The expected error is Σ P(ℓ)‖eₗ‖², so the multipliers are the
 * chances times one scale, which is steered until the coded size fits.
 */
import { sumOfOuters, type Matrix } from '../../../solvers/matrix.ts';
import type { Quantised, Segment } from '../method.ts';
import { effortOf } from './effort.ts';
import { Sweeper } from './sweeper.ts';

/** Rare losses ask for a stronger coupling than this, but it then harms the sides without helping the centre. */
const MOST_COUPLING = 0.9;
/** The share of the planned sweeps over which the coupling rises. */
const RAMP = 0.9;
const SWEEPS_ALONE = 5;
/** The real size is first measured this many sweeps before the planned end, to correct the estimate of the bits. */
const FIRST_MEASUREMENT = 3;
/** Quantiser steps. At the finest the output is exact, and more bytes would buy nothing. */
const [FIRST_STEP, FINEST_STEP] = [30, 1 / 4];
/** A segment ends within this share under its bytes. */
const LANDING = 0.008;

/** Counted in sweeps past the planned last one. */
const OVERTIME = {
  /** From here on, smaller moves ride out the noise in the size. */
  gentle: 4,
  /** The landing widens by its own size in this many sweeps. */
  widening: 8,
  /** Past this, each size that is over moves the aim lower. */
  lowerAim: 12,
  /** Past this, any size that fits will do. */
  anyFit: 40,
  /** The aim has by then fallen so far that only the coarsest step can be in the way. */
  cap: 100,
};
const AIM_GROWTH = 1.3;
/** The size goes about as the square root of the scale. These are logarithms of the scale for one of the size. */
const [GAIN, GENTLE_GAIN] = [1.4, 0.9];
const LARGEST_MOVE = 3;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value);

function scaled(coupling: Matrix, scale: number, strength: number): Matrix {
  return coupling.map((row, i) => row.map((entry, j) => scale * entry * (i === j ? 1 : strength)));
}

/** Descriptions of at most the `budgets` together, or empty ones when no others were found to fit. */
export function withinBudget(segment: Segment, chances: readonly number[], budgets: readonly number[]): Quantised[] {
  const bytes = sum(budgets);
  const sweeper = new Sweeper(segment);
  const overhead = sum(segment.sizes(sweeper.descriptions));
  if (overhead >= bytes) return sweeper.descriptions;

  const full = sumOfOuters(chances, segment.fusion);
  const pairs = full.flatMap((row, i) => row.slice(0, i).map((entry, j) => entry / Math.sqrt(row[i] * full[j][j])));
  const finalStrength = Math.min(1, MOST_COUPLING / Math.max(0, ...pairs));
  const sweeps = full.length === 1 ? SWEEPS_ALONE : effortOf(segment).budgetSweeps;
  const diagonal = full.map((row, j) => row[j]);
  const finest = 1 / FINEST_STEP ** 2 / Math.min(...diagonal);
  let scale = 1 / (FIRST_STEP ** 2 * Math.max(...diagonal));
  let bytesPerBit = 1 / 8;
  let aim = LANDING / 2;
  for (let sweep = 0; sweep < sweeps + OVERTIME.cap; sweep++) {
    const strength = finalStrength * (1 - Math.max(0, 1 - sweep / (RAMP * sweeps)) ** 2);
    sweeper.sweep(scaled(full, scale, strength), sweep / sweeps);
    // A byte more on both sides keeps the ratio finite for an empty stream.
    const bits = sum(sweeper.bits) + 8;
    const overtime = sweep + 1 - sweeps;
    if (overtime >= 0 || sweep === sweeps - FIRST_MEASUREMENT) {
      const size = sum(segment.sizes(sweeper.descriptions));
      const least = bytes * (1 - LANDING * Math.max(1, overtime / OVERTIME.widening));
      const landed = size >= least || scale === finest || overtime > OVERTIME.anyFit;
      if (overtime >= 0 && size <= bytes && landed) return sweeper.descriptions;
      if (overtime > OVERTIME.lowerAim && size > bytes) aim *= AIM_GROWTH;
      bytesPerBit = (size - overhead + 1) / bits;
    }
    const excess = Math.log((bytesPerBit * bits) / (bytes - overhead)) + aim;
    segment.report(Math.min(sweep / sweeps, 1));
    const move = excess * (overtime < OVERTIME.gentle ? GAIN : GENTLE_GAIN);
    scale = Math.min(finest, scale * Math.exp(-Math.min(Math.max(move, -LARGEST_MOVE), LARGEST_MOVE)));
  }
  for (const { indices } of sweeper.descriptions) indices.fill(0);
  return sweeper.descriptions;
}
