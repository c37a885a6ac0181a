/** What a receiver can expect of protected groups on the link that they were made for. */
import type { Header } from '../../format/description.ts';
import { sampleCount } from '../../signal/picture.ts';
import { psnrOf } from '../../signal/psnr.ts';
import { drawLosses } from '../models/losses.ts';
import { silenceChances } from '../models/settings.ts';
import { durationOf, inTurn, timesOf } from '../packets/timing.ts';
import type { DesignedGroup } from './designed-group.ts';
import type { Link } from './link.ts';
import { totalOf } from './meter.ts';
import { expectationOf, isAllWhole, outcomesOf, reachedWith } from './outcomes.ts';
import type { Forecast } from './results.ts';

/** A clip is tried this often, by table, and less often where that would send more than so many packets. */
const TRIALS = { most: 4000, least: 100, packets: 2e6 };
/** A link that has given nothing for so many groups is taken to stay that way. */
const GREY_RUN = 4;
const PERCENTILE = 0.05;
/** A blackout that is rarer than this is not reported. */
const LEAST_BLACKOUT = 1e-6;

export interface ForecastGroup extends Pick<DesignedGroup, 'counts' | 'blocks' | 'errorOf'> {
  readonly frames: number;
  /** The squared error of repeating the source's frame before the group. Infinite in the first. */
  readonly heldError: number;
}

export interface WeightedError {
  readonly error: number;
  readonly chance: number;
}

/** From squared errors over so many `samples`. The `expected` error is the cases' mean, unless it is known better. */
export function forecastOf(
  cases: readonly WeightedError[],
  samples: number,
  blackout: WeightedError,
  expected = totalOf(cases.map(({ error, chance }) => error * chance)),
): Forecast {
  let worse = 0;
  const fifth = [...cases].sort((a, b) => b.error - a.error).find(({ chance }) => (worse += chance) >= PERCENTILE);
  const decibels = (error: number): number => psnrOf(Math.max(error, 0) / samples);
  const { chance, error } = blackout;
  const expectedPsnrOtherwise = decibels((expected - chance * error) / (1 - chance));
  return {
    expectedPsnr: decibels(expected),
    fifthPercentilePsnr: decibels(fifth?.error ?? 0),
    ...(chance >= LEAST_BLACKOUT && chance < 1 && { blackout: { chance, expectedPsnrOtherwise } }),
  };
}

/** About the error once the decoder has concealed what is lost, given the error of each frame in the group `before`. */
function concealed(group: ForecastGroup, reached: readonly number[], before: number): number {
  const isAnyWhole = group.blocks.some(({ levels }, block) => reached[block] === levels.length);
  const error = group.errorOf(reached);
  return isAnyWhole ? error : Math.min(error, group.heldError + group.frames * before);
}

/** About the chance that none of these groups, the first of a clip, shows anything: that they lack packets between them. */
function chanceOfNothingIn(groups: readonly ForecastGroup[], link: Link, frames: number): number {
  const counts = link.loss.map((_, j) => totalOf(groups.map((group) => group.counts[j])));
  const blocks = groups[0].blocks.map(({ paths }, block) => {
    const packets = 1 + totalOf(groups.map((group) => group.blocks[block].levels[0].packets - 1));
    return { paths, levels: [{ packets, columns: 0 }] };
  });
  const outcomes = outcomesOf(blocks, link.scenarios(counts, totalOf(groups.map((group) => group.frames)) / frames));
  return expectationOf(outcomes, (reached) => Number(totalOf(reached) === 0));
}

/**
 * Each group's expectation is exact as long as the group before it came whole. Trials add what it costs when that one
 * did not, and give the percentile. A clip that stays grey from its start is too rare and too costly to leave to them.
 */
export function forecastProtected(
  link: Link,
  header: Header,
  groups: readonly ForecastGroup[],
): Forecast & { chanceWhole: number } {
  const samples = header.frames * sampleCount(header);
  const outcomes = groups.map(({ blocks, counts, frames }) =>
    outcomesOf(blocks, link.scenarios(counts, frames / header.frames)),
  );
  const chanceWhole =
    totalOf(
      groups.map(({ blocks }, g) => expectationOf(outcomes[g], (reached) => Number(isAllWhole(blocks, reached)))),
    ) / groups.length;
  const nothing = groups[0].blocks.map(() => 0);
  const blackout = {
    chance: silenceChances(link.settings, link.channels).reduce((all, chance) => all * chance),
    error: totalOf(groups.map((group) => group.errorOf(nothing))),
  };
  if (groups.length === 1) {
    const cases = outcomes[0].map(({ reached, chance }) => ({ error: groups[0].errorOf(reached), chance }));
    return { ...forecastOf(cases, samples, blackout), chanceWhole };
  }

  const wholeErrors = groups.map(
    (group) => group.errorOf(group.blocks.map(({ levels }) => levels.length)) / group.frames,
  );
  const afterWhole = (g: number, reached: readonly number[]): number =>
    concealed(groups[g], reached, wholeErrors[g - 1] ?? 0);
  const lanes = link.loss.map((_, j) =>
    inTurn(
      header,
      groups.flatMap(({ counts }, group) => Array.from({ length: counts[j] }, () => ({ group, bytes: 0 }))),
    ),
  );
  const draws = drawLosses(timesOf(lanes), durationOf(header), { ...link.settings, outages: [], seed: 0 });
  const count = Math.min(Math.max(Math.round(TRIALS.packets / lanes.flat().length), TRIALS.least), TRIALS.most);
  const trials = Array.from({ length: count }, () => {
    const arrived = groups.map(({ counts }) => [...counts]);
    const lost = draws.next().value;
    lanes.forEach((lane, j) => lane.forEach(({ group }, turn) => (arrived[group][j] -= Number(lost[j][turn]))));
    let [error, excess, before, levelsSoFar] = [0, 0, 0, 0];
    groups.forEach((group, g) => {
      const reached = reachedWith(group.blocks, arrived[g]);
      const shown = concealed(group, reached, before);
      levelsSoFar += totalOf(reached);
      if (levelsSoFar > 0) excess += shown - afterWhole(g, reached);
      [error, before] = [error + shown, shown / group.frames];
    });
    return { error, excess, chance: 1 / count };
  });
  const stillGrey = groups
    .slice(0, GREY_RUN)
    .map((_, g) => chanceOfNothingIn(groups.slice(0, g + 1), link, header.frames));
  const expected = groups.reduce(
    (sum, group, g) =>
      sum +
      expectationOf(outcomes[g], (reached) => afterWhole(g, reached)) +
      stillGrey[Math.min(g, GREY_RUN - 1)] * (group.errorOf(nothing) - afterWhole(g, nothing)),
    totalOf(trials.map(({ excess }) => excess)) / count,
  );
  return { ...forecastOf(trials, samples, blackout, expected), chanceWhole };
}
