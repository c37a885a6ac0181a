import { floatsFrom, scoped } from '../kernels/memory.ts';
import { inRuns, runTasks, type Task } from '../kernels/parallel.ts';
import { planesOf, type Geometry } from '../signal/geometry.ts';
import { CELL, weightsOf, type Motion } from './field.ts';

/** Large planes are predicted in strips, so that one frame can keep several threads busy. */
const STRIP_ROWS = 192;

/** The address of each frame, in the order of coding. */
export type Frames = readonly number[];

/** A group's motion as linear maps between frames. `which` lists frames by their place in the order of coding. */
export interface Warps {
  /** Adds `factor` times each frame's prediction from `references` to that frame in `targets`. */
  predict(which: readonly number[], factor: number, references: Frames, targets: Frames): void;
  /** The transpose: adds `factor` times each frame in `sources`, warped back, to the `references` that predict it. */
  spread(which: readonly number[], factor: number, sources: Frames, references: Frames): void;
  /** Adds each frame of `gradients` to that of `targets`, times the frame's `lengths`, one for each cell. */
  descend(which: readonly number[], lengths: readonly Float32Array[], gradients: Frames, targets: Frames): void;
}

/** A number for each frame, or one for them all. */
type Factors = number | readonly number[];

/** For these frames of `length` samples, to = a·x + b·y. */
export function mixFrames(
  which: readonly number[],
  length: number,
  to: Frames,
  a: Factors,
  x: Frames,
  b: Factors = 0,
  y = x,
): void {
  const tasks = which.flatMap((k) => {
    const [first, second] = [a, b].map((factors) => (typeof factors === 'number' ? factors : factors[k]));
    return inRuns(length, 1 << 16, (start, count) => [
      'combine',
      to[k] + 4 * start,
      first,
      x[k] + 4 * start,
      second,
      y[k] + 4 * start,
      count,
    ]);
  });
  runTasks(tasks);
}

/** The frames of a signal, which holds them as they are played. */
export function playedFrames({ frames }: Motion, signal: Float32Array): Frames {
  return frames.map(({ time }) => signal.byteOffset + (signal.byteLength / frames.length) * time);
}

export function warpsOf(motion: Motion, geometry: Geometry): Warps {
  const { frames, fields } = motion;
  const planes = planesOf({ ...geometry, frames: 1 }).map(({ offset, width, height, component }) => ({
    at: 4 * offset,
    height,
    layout: [width, height, Number(geometry.colour === 'ycbcr420' && component > 0)] as const,
  }));

  return {
    predict(which, factor, references, targets) {
      const tasks = planes.flatMap(({ at, height, layout }) =>
        which.flatMap((index) => {
          const field = fields[index];
          if (!field) return [];
          const [first, second] = frames[index].references.map((reference) => references[reference] + at);
          const [firstFactor, secondFactor] = weightsOf(motion, index).map((weight) => factor * weight);
          const rows = Math.ceil(height / Math.ceil(height / STRIP_ROWS));
          return inRuns(height, rows, (row, count) => [
            'warpPlane',
            targets[index] + at,
            first,
            second,
            firstFactor,
            secondFactor,
            field.address,
            ...layout,
            row,
            count,
          ]);
        }),
      );
      runTasks(tasks);
    },

    spread(which, factor, sources, references) {
      // Two tasks may not add to one reference at once, so each reference takes its turns in separate rounds.
      const turns = frames.map(() => 0);
      const rounds: Task[][] = [];
      for (const index of which) {
        const field = fields[index];
        if (!field) continue;
        frames[index].references.forEach((reference, side) => {
          const round = (rounds[turns[reference]++] ??= []);
          for (const { at, layout } of planes) {
            round.push([
              'spreadPlane',
              sources[index] + at,
              references[reference] + at,
              side,
              factor * weightsOf(motion, index)[side],
              field.address,
              ...layout,
            ]);
          }
        });
      }
      rounds.forEach((round) => runTasks(round));
    },

    descend(which, lengths, gradients, targets) {
      const columns = Math.ceil(geometry.width / CELL);
      scoped(() => {
        const tasks = which.flatMap((k) => {
          const staged = floatsFrom(lengths[k]).byteOffset;
          return planes.map(({ at, layout }): Task => [
            'descendPlane',
            targets[k] + at,
            gradients[k] + at,
            staged,
            columns,
            ...layout,
          ]);
        });
        runTasks(tasks);
      });
    },
  };
}
