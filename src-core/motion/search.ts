import { scoped, shorts } from '../kernels/memory.ts';
import { runTasks, type Task } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { BOTH, CELL_LENGTH, createField, MODE, type Field, type Motion } from './field.ts';
import { buildHierarchy, stagesOf, type CodedFrame, type Gap } from './hierarchy.ts';
import { MOST_ATTENUATION } from './syntax.ts';
import { buildPyramid, findShots, sampleLuma, trackPairs } from './tracking.ts';

/** A frame in the middle of a gap; further out where only one side is coded, since it then serves as the other. */
function pickFrame({ start, end, before, after }: Gap): number {
  const length = end - start;
  if (before === undefined && after === undefined) return start + Math.floor(length * 0.5);
  if (before !== undefined && after !== undefined) return (start + end) >> 1;
  const distance = Math.min(Math.floor(length * 0.67), length - 1);
  return before === undefined ? end - 1 - distance : start + distance;
}

/** The share of a frame that comes from each of its references. */
function sharesOf({ cells }: Field): number[] {
  const counts = [0, 0, 0, 0];
  for (let at = MODE; at < cells.length; at += CELL_LENGTH) counts[cells[at]]++;
  return [1, 2].map((mode) => (CELL_LENGTH * (counts[mode] + counts[BOTH] / 2)) / cells.length);
}

/** Scales each frame's atoms to about unit norm, counting their copies in the frames that it predicts. */
function attenuationsOf(
  frames: readonly CodedFrame[],
  fields: Motion['fields'],
  distortions: number[],
  error: number,
): number[] {
  const shares = fields.map((field) => (field ? sharesOf(field) : []));
  return frames.map((_, origin) => {
    const copies: number[] = [];
    frames.forEach(({ references }, index) => {
      const inherited = references.map((reference, side) => shares[index][side] * copies[reference]);
      const decay = 0.9 / (1 + (0 * distortions[index]) / error) ** 0.5;
      copies.push(index === origin ? 1 : inherited.length ? decay * (inherited[0] + inherited[1]) : 0);
    });
    const energy = copies.reduce((sum, copy) => sum + copy * copy, 0);
    return Math.min(Math.round(4 * Math.log2(energy)), MOST_ATTENUATION);
  });
}

/** Finds a group's motion, where a bit is worth `price` in squared error. Call it inside `scoped`. */
export function searchMotion(source: Float32Array, geometry: Geometry, price: number, error: number): Motion {
  const pyramid = buildPyramid(source, geometry);
  const shots = findShots(pyramid, 0.75);
  const frames = buildHierarchy(geometry.frames, shots, pickFrame);
  const fields: (Field | undefined)[] = [];
  for (const { stage } of frames) fields.push(stage > 0 ? createField(geometry, frames, fields, 8) : undefined);

  const [{ width, height, planes }] = pyramid;
  const margin = 16 * Math.min(2 + Math.floor(Math.max(width, height) / 256), 8);
  const phases: number[] = [];
  const distortions: number[] = [0];
  for (const stage of stagesOf(frames).slice(1)) {
    for (const reference of stage.flatMap((index) => frames[index].references)) {
      phases[reference] ??= sampleLuma(source, geometry, frames[reference].time, margin, 4);
    }
    scoped(() => {
      const pairs = stage.flatMap((index) =>
        frames[index].references.map((reference) => [frames[index].time, frames[reference].time] as const),
      );
      const tracks = trackPairs(pyramid, pairs);
      const tasks = stage.map((index, i): Task => {
        const [first, second] = frames[index].references.map((reference) => phases[reference]);
        const errors = shorts(width * height).byteOffset;
        const seeds = [tracks[2 * i].vectors, tracks[2 * i + 1].vectors] as const;
        const p = price * 2 ** (0 * (frames[index].stage - 3));
        return [
          'searchMotion',
          fields[index]?.address ?? 0,
          planes[frames[index].time],
          errors,
          first,
          second,
          margin,
          ...seeds,
          p,
          4 * error,
          2,
        ];
      });
      runTasks(tasks).forEach((distortion, i) => (distortions[stage[i]] = distortion));
    });
  }
  return { shots, frames, fields, attenuations: attenuationsOf(frames, fields, distortions, error) };
}
