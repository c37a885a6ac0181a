/**
 * A group's blocks, across the paths or one within each, and their levels for any estimate of what streams are worth.
 */
import { headersOf } from '../../codec/encode/encoder.ts';
import type { Plan } from '../../codec/encode/plan.ts';
import { tileCount } from '../../format/tiles.ts';
import { LIMITS } from '../../limits.ts';
import { chanceOfAtLeast, type Counts } from '../models/counts.ts';
import { writeBlockHeader, type Dispatch } from '../packets/block-header.ts';
import { COLUMN_BYTES, directoryOf, levelOverhead } from '../protection/levels.ts';
import { allocateLevels, type AllocationProblem, type PlacedLevel } from './allocation.ts';
import type { Estimate } from './estimates.ts';
import { gridFor, type Grid } from './grid.ts';
import type { Scenario } from './link.ts';
import { arrivalsOn, expectationOf, outcomesOf, type BlockShape, type Outcome } from './outcomes.ts';

/** Each level costs the simulator a decode, and the outcomes of all blocks multiply: by the number of blocks. */
const LEVELS_ALLOWED = [12, 10, 6, 4, 3, 2, 2, 2];
/**
 * Across paths any one path, and half of the packets, still give a coarse picture. It gets this share of the columns,
 * at a level that the weakest path reaches with this chance while it is up. A path that brings anything with less
 * than the last chance here does not count.
 */
const BASE = { share: 0.03, chance: 0.9, working: 0.05 };
/** The shares of the columns that the payloads' heads may take at that level, and then at the level of a whole path. */
const HEADS_SHARE = { usual: 0.1, most: 0.5 };

export interface PlacedBlock extends BlockShape {
  readonly levels: readonly PlacedLevel[];
}

/** What is known of a stream: its indispensable bytes and, once it is encoded, its length. */
export interface StreamSize {
  readonly head: number;
  readonly length?: number;
}

export interface LayoutTask {
  /** It has a stream for each block. */
  readonly plan: Plan;
  readonly acrossPaths: boolean;
  /** Equal protection: one level, and no coarse picture for a lone path. */
  readonly equal: boolean;
  readonly group: number;
  /** For each channel: the packets that it sent before, and its bytes for this group. */
  readonly sent: readonly number[];
  readonly budgets: readonly number[];
  readonly packetSize: number;
  scenariosFor(packets: readonly number[]): readonly Scenario[];
}

export function prefixesOf(blocks: readonly PlacedBlock[], reached: readonly number[]): number[] {
  return blocks.map(({ levels }, block) => levels[reached[block] - 1]?.prefix ?? 0);
}

export const lengthsOf = (blocks: readonly PlacedBlock[]): number[] =>
  blocks.map(({ levels }) => levels[levels.length - 1].prefix);

/** The most that a first level's directory takes, for payloads of at most `longest` bytes in a clip of any length. */
export function directoryBytes(plan: Plan, dispatch: Dispatch, longest: number): number {
  const lengths = new Array<number>(tileCount(plan.common)).fill(longest);
  const headers = headersOf(plan, LIMITS.frames).map((header) => writeBlockHeader({ ...dispatch, header }));
  return Math.max(...headers.map((header) => directoryOf(header, lengths).length));
}

export class Layout {
  /** For each channel. */
  readonly counts: readonly number[];
  private readonly scenarios: readonly Scenario[];
  private readonly blocks: { paths: number[]; grid: Grid; arrivals: Counts }[];

  constructor(private readonly task: LayoutTask) {
    const { acrossPaths, budgets, packetSize, group } = task;
    const channels = budgets.map((_, path) => path);
    const grids = (acrossPaths ? [channels] : channels.map((path) => [path])).map((paths) => {
      const own = paths.map((path) => budgets[path]);
      return { paths, grid: gridFor(own, packetSize, group) };
    });
    this.counts = grids.flatMap(({ grid }) => grid.counts);
    this.scenarios = task.scenariosFor(this.counts);
    this.blocks = grids.map(({ paths, grid }) => ({
      paths,
      grid,
      arrivals: arrivalsOn(paths, grid.packets, this.scenarios),
    }));
  }

  /** Each block's levels: first as if it were alone, and then in view of what the others are likely to bring. */
  allocate(estimate: Estimate, sizes: readonly StreamSize[]): PlacedBlock[] | undefined {
    const blocks: PlacedBlock[] = [];
    for (let pass = 0; pass < (this.blocks.length > 1 ? 2 : 1); pass++) {
      for (const [index, { paths }] of this.blocks.entries()) {
        const others = pass === 0 ? [] : blocks.filter((_, other) => other !== index);
        const cases = outcomesOf(others, this.scenarios).map(({ reached, chance }) => {
          const prefixes = pass === 0 ? new Array<number>(this.blocks.length - 1).fill(0) : prefixesOf(others, reached);
          prefixes.splice(index, 0, 0);
          return { prefixes, chance };
        });
        const errorAt = (bytes: number): number =>
          cases.reduce(
            (sum, { prefixes, chance }) => sum + chance * estimate(prefixes.fill(bytes, index, index + 1)),
            0,
          );
        const levels = this.levelsOf(index, errorAt, sizes[index]);
        if (!levels) return undefined;
        blocks[index] = { paths, levels };
      }
    }
    return blocks;
  }

  outcomes(blocks: readonly PlacedBlock[]): Outcome[] {
    return outcomesOf(blocks, this.scenarios);
  }

  expectedError(blocks: readonly PlacedBlock[], estimate: Estimate): number {
    return expectationOf(this.outcomes(blocks), (reached) => estimate(prefixesOf(blocks, reached)));
  }

  /** For each block, the chance that it is not repaired in full. */
  failureChances(blocks: readonly PlacedBlock[]): number[] {
    return blocks.map(
      ({ levels }, index) => 1 - chanceOfAtLeast(this.blocks[index].arrivals, levels[levels.length - 1].packets),
    );
  }

  private levelsOf(
    index: number,
    errorAt: (bytes: number) => number,
    { head, length }: StreamSize,
  ): PlacedLevel[] | undefined {
    const { plan, equal } = this.task;
    const { grid, arrivals } = this.blocks[index];
    const { packets, columns } = grid;
    const overheads = {
      levelOverhead: levelOverhead(tileCount(plan.common)),
      directory: directoryBytes(plan, { counts: this.counts, sent: this.task.sent }, COLUMN_BYTES * packets * columns),
    };
    const mostLevels = equal ? 1 : LEVELS_ALLOWED[this.blocks.length - 1];
    const known = new Map<number, number>();
    const remembered = (bytes: number): number => known.get(bytes) ?? known.set(bytes, errorAt(bytes)).get(bytes) ?? 0;
    const firsts =
      this.task.acrossPaths && !equal ? this.baseLevels(head, overheads.levelOverhead + overheads.directory) : [];
    for (const first of [...firsts, { bytes: head, packets }]) {
      const levels = allocateLevels({
        errorAt: remembered,
        length,
        arrivals,
        packets,
        columns,
        ...overheads,
        first,
        mostLevels,
      });
      if (levels) return levels;
    }
    return undefined;
  }

  /** What to ask of the first level across paths, from the most wanted down. */
  private baseLevels(head: number, overhead: number): AllocationProblem['first'][] {
    const [{ paths, grid }] = this.blocks;
    const width = COLUMN_BYTES * grid.columns;
    const own = paths.map((path) => ({
      count: this.counts[path],
      arrivals: arrivalsOn([path], this.counts[path], this.scenarios),
    }));
    const working = own.filter(({ arrivals }) => chanceOfAtLeast(arrivals, 1) >= BASE.working);
    const fewest = Math.min(grid.packets, ...working.map(({ count }) => count));
    const usual = working.map(({ arrivals }) => {
      let above = 0;
      const needed = BASE.chance * chanceOfAtLeast(arrivals, 1);
      return [...arrivals].reverse().find(([, chance]) => (above += chance) >= needed)?.[0] ?? 1;
    });
    const leastFor = (share: number): number => Math.ceil((head + overhead) / (share * width));
    const wanted = Math.max(Math.min(...usual, Math.ceil(grid.packets / 2)), leastFor(HEADS_SHARE.usual));
    const packets = Math.min(Math.max(Math.min(wanted, fewest), leastFor(HEADS_SHARE.most)), grid.packets);
    return [
      { bytes: head + Math.round(BASE.share * width * packets), packets },
      { bytes: head, packets: Math.max(packets, fewest) },
    ];
  }
}
