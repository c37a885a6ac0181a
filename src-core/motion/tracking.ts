import { scoped, shorts } from '../kernels/memory.ts';
import { runTasks, type Task } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { CELL } from './field.ts';
import { sampleLuma, signedBytes, type Levelling } from './luma.ts';

/** The pyramid ends with a level no longer than this, where a short search spans much of the picture. */
const COARSEST_SIDE = 48;

/** The luma of every frame at one resolution, in signed bytes. */
interface Level {
  readonly width: number;
  readonly height: number;
  /** By time. */
  readonly planes: readonly Int8Array[];
}

/** A group's luma at full size, rounded up to whole cells, and then halved at least once. */
export type Pyramid = readonly Level[];

export interface Track {
  /** A vector for each 16×16 block, in steps of two pixels. */
  readonly vectors: Int16Array;
  /** The share of the frame's detail that the reference fails to predict, from 0 to 1. */
  readonly novelty: number;
}

export function buildPyramid(source: Float32Array, geometry: Geometry, levelling?: readonly Levelling[]): Pyramid {
  let level: Level = {
    width: CELL * Math.ceil(geometry.width / CELL),
    height: CELL * Math.ceil(geometry.height / CELL),
    planes: Array.from({ length: geometry.frames }, (_, time) =>
      sampleLuma(source, geometry, time, 0, 'whole', levelling?.[time]),
    ),
  };
  const pyramid = [level];
  do {
    const finer = level;
    const [width, height] = [finer.width, finer.height].map((side) => Math.max(CELL, Math.ceil(side / 2)));
    const planes = finer.planes.map(() => signedBytes(width * height));
    const from = finer.planes.map(({ byteOffset }) => [byteOffset, finer.width, finer.height] as const);
    runTasks(planes.map((plane, time) => ['halvePlane', ...from[time], plane.byteOffset, width, height]));
    pyramid.push((level = { width, height, planes }));
  } while (Math.max(level.width, level.height) > COARSEST_SIDE);
  return pyramid;
}

/** Follows a frame's blocks into a reference from coarse to fine, for each pair of times, and tries its `guesses` last. */
export function trackPairs(
  pyramid: Pyramid,
  pairs: readonly (readonly [number, number])[],
  guesses: readonly Int16Array[] = [],
): Track[] {
  let tracks: Track[] = [];
  let [columns, rows] = [0, 0];
  for (const { width, height, planes } of pyramid.slice(1).reverse()) {
    const coarser = [columns, rows] as const;
    [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
    const vectors = pairs.map(() => shorts(2 * columns * rows));
    const tasks = pairs.map(([frame, reference], i): Task => [
      'trackBlocks',
      planes[frame].byteOffset,
      planes[reference].byteOffset,
      width,
      height,
      vectors[i].byteOffset,
      tracks[i]?.vectors.byteOffset ?? 0,
      ...coarser,
      planes === pyramid[1].planes ? (guesses[i]?.byteOffset ?? 0) : 0,
    ]);
    tracks = runTasks(tasks).map((novelty, i) => ({ vectors: vectors[i], novelty }));
  }
  return tracks;
}

/** Gives vectors like a `Track`'s, from the frame at one time to that at any other. */
export type Chain = (frame: number, reference: number) => Int16Array;

/**
 * Follows blocks from each frame to the next, where matches are near and sure, and adds those steps up. Matching
 * distant frames directly goes astray in fast motion, and among lines of text.
 */
export function chainTracks(pyramid: Pyramid): Chain {
  const { width, height, planes } = pyramid[1];
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const times = [...planes.keys()].slice(1);
  const backward = trackPairs(
    pyramid,
    times.map((time) => [time, time - 1]),
  );
  const forward = trackPairs(
    pyramid,
    times.map((time) => [time - 1, time]),
  );
  const blockAt = (place: number, count: number): number => Math.min(Math.max(Math.round(place), 0), count - 1);
  return (frame, reference) => {
    const sums = shorts(2 * columns * rows);
    for (let time = frame; time !== reference; time += Math.sign(reference - frame)) {
      const { vectors } = reference > frame ? forward[time] : backward[time - 1];
      for (let block = 0; block < columns * rows; block++) {
        const column = blockAt((block % columns) + sums[2 * block] / CELL, columns);
        const row = blockAt(Math.floor(block / columns) + sums[2 * block + 1] / CELL, rows);
        sums[2 * block] += vectors[2 * (row * columns + column)];
        sums[2 * block + 1] += vectors[2 * (row * columns + column) + 1];
      }
    }
    return sums;
  };
}

/** The times at which shots start: where a frame is mostly new, and far more so than is usual, as noise would be. */
export function findShots(pyramid: Pyramid): number[] {
  const pairs = pyramid[0].planes.slice(1).map((_, time) => [time + 1, time] as const);
  const novelties = scoped(() => trackPairs(pyramid, pairs).map(({ novelty }) => novelty));
  const usual = [...novelties].sort((a, b) => a - b)[(novelties.length - 1) >> 1];
  const threshold = Math.max(0.55, 1.6 * usual);
  return [0, ...pairs.filter((_, i) => novelties[i] > threshold).map(([time]) => time)];
}
