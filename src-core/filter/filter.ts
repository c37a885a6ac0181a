/** The learned post-filter: a small network that estimates what quantising took from a picture. See docs/filter.md. */
import { scoped } from '../kernels/memory.ts';
import { inRuns, runTasks } from '../kernels/parallel.ts';
import type { Geometry } from '../signal/geometry.ts';
import { sampleCount } from '../signal/picture.ts';
import { stageFrame } from './cells.ts';
import { noiseLevelOf, PARTS, traitsOf, type FilterHints } from './hints.ts';
import { stageNetwork } from './network.ts';

export { finenessOf, MOST_FINENESS, type FilterHints } from './hints.ts';

/** The most cells in a task, across and down. Each task also works out a margin, so small ones would be wasteful. */
const [TILE_COLUMNS, TILE_ROWS] = [256, 128];

const evenRun = (count: number, most: number): number => Math.ceil(count / Math.ceil(count / most));

/** Writes what to add to `synthesis`, the synthesis of a description's indices. Both are in steps. */
export function predictCorrection(
  synthesis: Float32Array,
  geometry: Geometry,
  hints: FilterHints,
  correction: Float32Array,
): void {
  scoped(() => {
    const network = stageNetwork(traitsOf(hints, geometry));
    const level = noiseLevelOf(hints);
    const tasks = Array.from({ length: geometry.frames }, (_, frame) => {
      const { address, columns, rows } = stageFrame(geometry, hints, frame);
      const at = 4 * frame * sampleCount(geometry);
      const common = [
        address,
        synthesis.byteOffset + at,
        correction.byteOffset + at,
        PARTS / level,
        level / PARTS,
        network,
      ] as const;
      const width = evenRun(columns, TILE_COLUMNS);
      return Array.from({ length: Math.ceil(columns / width) }, (_, i) => i * width).flatMap((left) =>
        inRuns(rows, evenRun(rows, TILE_ROWS), (top, count) => [
          'correctTile',
          ...common,
          left,
          top,
          Math.min(width, columns - left),
          count,
        ]),
      );
    });
    runTasks(tasks.flat());
  });
}
