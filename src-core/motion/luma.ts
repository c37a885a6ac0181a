/** The 8-bit copies of a frame's luma on which motion is searched. */
import { dirtyBytes } from '../kernels/memory.ts';
import { inRuns, runTasks, type Task } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { sampleCount } from '../signal/picture.ts';
import { CELL } from './field.ts';

const STRIP_ROWS = 32;

/** A change of luma: gain × luma + offset. */
export interface Levelling {
  readonly gain: number;
  readonly offset: number;
}

/** One plane, or sixteen at the quarter-pixel positions. Of `rough` ones only the halves are filtered. */
export type Phases = 'whole' | 'quarters' | 'rough quarters';

export function signedBytes(count: number): Int8Array {
  const { buffer, byteOffset } = dirtyBytes(count);
  return new Int8Array(buffer, byteOffset, count);
}

/** Makes each other plane the mean of its two nearest at whole and half positions. */
function averageQuarters(planes: number, columns: number, rows: number): void {
  const length = columns * rows;
  // A position of 4 is the next whole pixel, which the last rows lack. They lie deep in the margin, and stay whole.
  const at = (across: number, down: number): number =>
    planes + length * (4 * (down & 3) + (across & 3)) + columns * (down >> 2) + (across >> 2);
  const body = length - 2 * columns;
  const tasks = Array.from({ length: 16 }, (_, phase): Task[] => {
    const [across, down] = [phase & 3, phase >> 2];
    // Of the two diagonals, take the one without a whole pixel: its ends are alike in sharpness.
    const [right, below] = [across & 1, (down & 1) * (across === down ? -1 : 1)];
    if (!right && !below) return [];
    return [
      ['averagePlanes', at(across, down), at(across - right, down - below), at(across + right, down + below), body],
      ['averagePlanes', at(across, down) + body, planes + body, planes + body, length - body],
    ];
  });
  runTasks(tasks.flat());
}

/** A frame's luma in signed bytes, mirrored out by `margin`. */
export function sampleLuma(
  source: Float32Array,
  geometry: Geometry,
  time: number,
  margin: number,
  phases: Phases,
  { gain, offset }: Levelling = { gain: 1, offset: 0 },
): Int8Array {
  const { width, height, colour } = geometry;
  const [columns, rows] = [width, height].map((side) => CELL * Math.ceil(side / CELL) + 2 * margin);
  const [count, apart] = [phases === 'whole' ? 1 : 4, phases === 'rough quarters' ? 2 : 1];
  const planes = signedBytes(count * count * columns * rows);
  const luma = source.byteOffset + 4 * time * sampleCount(geometry);
  const from = [luma, width, height, colour === 'rgb' ? gain / Math.sqrt(3) : gain, offset] as const;
  const to = [planes.byteOffset, columns, rows, margin, count, apart] as const;
  runTasks(inRuns(rows, STRIP_ROWS, (row, strip) => ['samplePhases', ...from, ...to, row, strip]));
  if (apart > 1) averageQuarters(planes.byteOffset, columns, rows);
  return planes;
}
