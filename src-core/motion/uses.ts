import { dirtyFloats, scoped } from '../kernels/memory.ts';
import { runTasks } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { CELL, type Motion } from './field.ts';
import { stagesOf } from './hierarchy.ts';
import { warpsOf } from './warp.ts';

/**
 * For each frame and each of its cells, the most pixels of the group that are made from any one pixel of the cell,
 * itself included. Where motion converges, or folds over at an edge, that is many times the frame's average.
 */
export function cellUses(motion: Motion, geometry: Geometry): Float32Array[] {
  const { width, height } = geometry;
  const { spread } = warpsOf(motion, { ...geometry, colour: 'grey' });
  return scoped(() => {
    // These are the row sums of the error's Hessian: a flat picture, faded as the frames are, warped back to its origins.
    const levels = motion.frames.map((_, index) => motion.contrasts?.[index] ?? 1);
    const planes = levels.map(() => dirtyFloats(width * height).byteOffset);
    runTasks(planes.map((plane, index) => ['fillFloats', plane, levels[index], width * height]));
    for (const stage of stagesOf(motion.frames).reverse()) spread(stage, 1, planes, planes);
    const peaks = planes.map(() => dirtyFloats(Math.ceil(width / CELL) * Math.ceil(height / CELL)).fill(0));
    runTasks(planes.map((plane, index) => ['raiseCellPeaks', peaks[index].byteOffset, plane, width, height]));
    return peaks.map((cells, index) => cells.map((peak) => Math.max(peak / levels[index], 1)));
  });
}
