/** What a receiver may end up with: how many levels of each block, and how likely that is. */
import { mixture, type Counts } from '../models/counts.ts';
import { levelsReached, type Level } from '../protection/levels.ts';
import { jointArrivals, type Scenario } from './link.ts';

/** A block of packets: the channels that it is spread over, counting from 0, and its levels. */
export interface BlockShape {
  readonly paths: readonly number[];
  readonly levels: readonly Level[];
}

export interface Outcome {
  /** For each block, how many of its levels. */
  readonly reached: readonly number[];
  readonly chance: number;
}

/** How many of a block's `packets` arrive, over all scenarios. */
export function arrivalsOn(paths: readonly number[], packets: number, scenarios: readonly Scenario[]): Counts {
  return mixture(
    packets,
    scenarios.map((scenario) => [jointArrivals(scenario, paths), scenario.chance]),
  );
}

export function outcomesOf(blocks: readonly BlockShape[], scenarios: readonly Scenario[]): Outcome[] {
  const outcomes = new Map<string, Outcome>();
  for (const scenario of scenarios) {
    let partial: Outcome[] = [{ reached: [], chance: scenario.chance }];
    for (const { paths, levels } of blocks) {
      const chances = new Array<number>(levels.length + 1).fill(0);
      for (const [count, chance] of jointArrivals(scenario, paths)) chances[levelsReached(levels, count)] += chance;
      partial = partial.flatMap((before) =>
        chances.flatMap((chance, level) =>
          chance > 0 ? [{ reached: [...before.reached, level], chance: before.chance * chance }] : [],
        ),
      );
    }
    for (const { reached, chance } of partial) {
      const key = reached.join();
      outcomes.set(key, { reached, chance: chance + (outcomes.get(key)?.chance ?? 0) });
    }
  }
  return [...outcomes.values()];
}

/** The outcome when so many packets arrive on each channel. */
export function reachedWith(blocks: readonly BlockShape[], arrived: readonly number[]): number[] {
  return blocks.map(({ paths, levels }) =>
    levelsReached(
      levels,
      paths.reduce((sum, path) => sum + arrived[path], 0),
    ),
  );
}

export function isAllWhole(blocks: readonly BlockShape[], reached: readonly number[]): boolean {
  return blocks.every(({ levels }, block) => reached[block] === levels.length);
}

export function expectationOf(outcomes: readonly Outcome[], valueOf: (reached: readonly number[]) => number): number {
  return outcomes.reduce((sum, { reached, chance }) => sum + chance * valueOf(reached), 0);
}
