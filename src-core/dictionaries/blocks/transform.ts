/** The lapped block DCT of a run of frames. kernels/assembly/blocks/transform.ts says where its coefficients lie. */
import { floatsFrom } from '../../kernels/memory.ts';
import { runTasks, type Task } from '../../kernels/parallel.ts';
import { scale } from '../../kernels/vector.ts';
import type { Geometry } from '../../signal/geometry.ts';
import { sampleCount } from '../../signal/picture.ts';
import type { BlockStyle, LinearMap, Refit, Transform } from '../dictionary.ts';
import { turningOf } from '../turn-colours.ts';
import type { Partition } from './partition.ts';

type Square = readonly [number, number, number, number];

/** What synthesis does to the differences across an edge, nearest pair first. It shrinks them, which hides the edge. */
const POST_FILTER: Square = [50 / 64, -16 / 64, 10 / 64, 54 / 64];
const NO_FILTER: Square = [1, 0, 0, 1];

const transposed = ([a, b, c, d]: Square): Square => [a, c, b, d];
const inverted = ([a, b, c, d]: Square): Square => {
  const determinant = a * d - b * c;
  return [d / determinant, -b / determinant, -c / determinant, a / determinant];
};
/** Each side of the edge takes half of the change in a difference. */
const stageTaps = ([a, b, c, d]: Square): number => floatsFrom([(a - 1) / 2, b / 2, c / 2, (d - 1) / 2]).byteOffset;

/** The most that the levels of a block's sides differ in a quick search. */
const QUICK_ASPECT = 2;
const ANY_ASPECT = 4;
/** The search's costs suit a step this much finer than the quantiser's. */
const SEARCH_STEP = 0.7;

export interface BlockTransforms {
  /** The transform of a run of frames of coefficients. */
  of(frames: number, first: number): Transform;
  readonly refit: Refit;
}

/** Call it inside `scoped`. */
export function blockTransforms(
  geometry: Geometry,
  partition: Partition,
  { turns, lapped }: BlockStyle,
): BlockTransforms {
  const turning = turningOf(geometry, turns);
  const filters = lapped ? [POST_FILTER, inverted(POST_FILTER)] : [NO_FILTER, NO_FILTER];
  const [synthesisTaps, analysisTaps] = filters.map(stageTaps);
  const [adjointTaps, inverseAdjointTaps] = filters.map(transposed).map(stageTaps);
  /** The frames whose partition the next analysis chooses. */
  const due = new Map<number, Parameters<Refit>>();

  function of(frames: number, first: number): Transform {
    const trees = partition.filter(({ planes: [{ frame }] }) => frame >= first && frame < first + frames);
    const byteOf = (offset: number): number => 4 * (offset - first * sampleCount(geometry));
    const planes = trees.flatMap(({ address, planes, rows }) =>
      planes.map(({ offset }) => ({ tree: address, at: byteOf(offset), rows })),
    );
    const overPlanes = (task: (tree: number, at: number) => Task): unknown =>
      runTasks(planes.map(({ tree, at }) => task(tree, at)));
    const overRows = (task: (tree: number, at: number, y: number) => Task): unknown =>
      runTasks(planes.flatMap(({ tree, at, rows }) => rows.map((y) => task(tree, at, y))));

    function search(signal: number): void {
      const tasks = trees.flatMap(({ address, planes, rows }): Task[] => {
        const [step, thorough] = due.get(planes[0].frame) ?? [];
        if (step === undefined) return [];
        const components = thorough || geometry.colour !== 'rgb' ? planes.length : 1;
        const rest = [analysisTaps, 1 / (SEARCH_STEP * step), thorough ? ANY_ASPECT : QUICK_ASPECT] as const;
        return rows.map((y) => [
          'searchSuperblocks',
          address,
          signal + byteOf(planes[0].offset),
          components,
          y,
          ...rest,
        ]);
      });
      runTasks(tasks);
      for (let frame = first; frame < first + frames; frame++) due.delete(frame);
    }

    const toCoefficients =
      (taps: number): LinearMap =>
      (from, to) => {
        if (turning) turning.turn(from, to);
        else scale(to, 1, from);
        overRows((tree, at, y) => ['lapSuperblockTops', tree, to.byteOffset + at, y, taps]);
        overRows((tree, at, y) => ['lapSuperblockSides', tree, to.byteOffset + at, y, taps]);
        if (taps === analysisTaps) search(to.byteOffset);
        overRows((tree, at, y) => ['analyseSuperblocks', tree, to.byteOffset + at, y, taps]);
        overPlanes((tree, at) => ['analyseMeans', tree, to.byteOffset + at]);
      };
    const toSamples =
      (taps: number): LinearMap =>
      (from, to) => {
        overPlanes((tree, at) => ['synthesiseMeans', tree, from.byteOffset + at, to.byteOffset + at]);
        overRows((tree, at, y) => ['synthesiseSuperblocks', tree, from.byteOffset + at, to.byteOffset + at, y, taps]);
        overRows((tree, at, y) => ['lapSuperblockSides', tree, to.byteOffset + at, y, taps]);
        overRows((tree, at, y) => ['lapSuperblockTops', tree, to.byteOffset + at, y, taps]);
        turning?.turnBack(to, to);
      };
    return {
      analyse: toCoefficients(analysisTaps),
      synthesise: toSamples(synthesisTaps),
      adjoint: toCoefficients(adjointTaps),
      inverseAdjoint: toSamples(inverseAdjointTaps),
      // The post-filter only shrinks, and all else is orthonormal. Exactly 1 would say that the whole is.
      normSquared: lapped ? 1.001 : 1,
    };
  }

  return {
    of,
    refit(...request) {
      for (let frame = 0; frame < geometry.frames; frame++) due.set(frame, request);
    },
  };
}
