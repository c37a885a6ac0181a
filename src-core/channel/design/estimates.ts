/** Estimates of a group's squared error, given so many bytes of each stream. They stand in where measuring would be slow. */
import type { Plan } from '../../codec/encode/plan.ts';
import { modelRateDistortion } from '../../codec/encode/rate-distortion.ts';
import { tilesOf } from '../../format/tiles.ts';
import { kernels } from '../../kernels/instance.ts';
import { dirtyBytes, scoped } from '../../kernels/memory.ts';
import { stageFrames } from '../../signal/convert.ts';
import type { Picture } from '../../signal/picture.ts';
import { channelsOf, subsetOf, type Subset } from '../../signal/subsets.ts';
import { curveThrough, type Point, type StreamCurve } from './curve.ts';
import { totalOf } from './meter.ts';

export type Estimate = (prefixes: readonly number[]) => number;

/** What a further description adds, as a share of what as many more bytes of the first would. */
const FURTHER_SHARE = 0.75;
/** Quantiser steps at which the model is read: from one that keeps nothing to one at which all is exact. */
const MODEL_STEPS = Array.from({ length: 36 }, (_, index) => 2 ** (16 - index / 2));
/** The model's bytes for each real one stay within this factor of 1. */
const MOST_EFFICIENCY = 100;

/** What a group that is yet to be encoded would be worth at any size, from histograms of its coefficients. */
export class SourceModel {
  private readonly curve: (bytes: number) => number;

  constructor(plan: Plan, frames: readonly Picture[]) {
    const models = tilesOf(plan.common).map((tile) => modelRateDistortion(plan, frames, tile));
    const points = MODEL_STEPS.map((step): Point => [
      totalOf(models.map((model) => model.bits(step))) / 8,
      totalOf(models.map((model) => model.error(step))),
    ]);
    let most = 0;
    const rising = points.filter(([bytes]) => bytes > most && (most = bytes));
    this.curve = curveThrough([[0, blankErrorOf(frames)], ...rising], 0);
  }

  /** For streams whose bytes after the first `head` are each worth `efficiency` of the model's. */
  estimate(head: number, efficiency: number): Estimate {
    return (prefixes) => this.curve(efficiency * this.pooled(prefixes, head));
  }

  /** The efficiency at which these streams would have the error that they were found to have. */
  efficiencyOf(lengths: readonly number[], head: number, error: number): number {
    let [low, high] = [1 / MOST_EFFICIENCY, MOST_EFFICIENCY];
    while (high > 1.01 * low) {
      const middle = Math.sqrt(low * high);
      if (this.estimate(head, middle)(lengths) > error) low = middle;
      else high = middle;
    }
    return low;
  }

  private pooled(prefixes: readonly number[], head: number): number {
    const useful = prefixes.map((prefix) => Math.max(prefix - head, 0));
    return (1 - FURTHER_SHARE) * Math.max(...useful) + FURTHER_SHARE * totalOf(useful);
  }
}

/** The squared error of mid-grey. */
export function blankErrorOf(frames: readonly Picture[]): number {
  return scoped(() => {
    const grey = dirtyBytes(frames[0].samples.length).fill(128);
    return totalOf(
      frames.map((frame) =>
        scoped(() => kernels.sampleError(stageFrames([frame]).byteOffset, grey.byteOffset, grey.length)),
      ),
    );
  });
}

/**
 * For encoded streams. A whole one lowers the error of n others by a known gain G, at a weight of about 1/(n + 1), which
 * gives the curvature c of the error in that weight. Cut, it has an error X more, and gains only G·c/(c + X).
 */
export function fusionEstimate(curves: readonly StreamCurve[], errorOfWhole: (subset: Subset) => number): Estimate {
  const known = curves.map(() => new Map<number, number>());
  function errorAt(stream: number, bytes: number): number {
    const error = known[stream].get(bytes) ?? curves[stream].errorAt(bytes);
    known[stream].set(bytes, error);
    return error;
  }
  return (prefixes) => {
    const whole = subsetOf(curves.flatMap(({ length }, j) => (prefixes[j] >= length ? [j + 1] : [])));
    if (whole === 0) return Math.min(...prefixes.map((prefix, j) => errorAt(j, prefix)));
    const base = errorOfWhole(whole);
    return prefixes.reduce((error, prefix, j) => {
      const gain = base - errorOfWhole(whole | (1 << j));
      if (gain <= 0 || prefix < curves[j].head) return error;
      const curvature = gain * (channelsOf(whole).length + 1) ** 2;
      const excess = errorAt(j, prefix) - errorAt(j, curves[j].length);
      return error * (1 - (gain * curvature) / (curvature + excess) / base);
    }, base);
  };
}
