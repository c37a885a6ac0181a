/** Encodes to bounds, and adds the least parity with which all descriptions on the channels that are up come whole. */
import { encodeGroup } from '../../codec/encode/group.ts';
import type { WarmStart } from '../../codec/methods/method.ts';
import type { Plan } from '../../codec/encode/plan.ts';
import { BraidError } from '../../errors.ts';
import { tileCount } from '../../format/tiles.ts';
import { chanceOfAtLeast } from '../models/counts.ts';
import { COLUMN_BYTES, levelOverhead, MOST_PACKETS } from '../protection/levels.ts';
import { Draft, withoutMotion, type DesignedGroup } from './designed-group.ts';
import type { Designer, DesignTask } from './designer.ts';
import { columnsIn, tooManyPackets } from './grid.ts';
import { directoryBytes } from './layout.ts';
import type { Link } from './link.ts';
import { outcomesOf } from './outcomes.ts';

/** A description of k packets is sent in at most `times` · k + `plus`. */
const MOST_SENT = { times: 20, plus: 100 };
/** Each round of the search for parity allows a channel this share of the chance of failure that the last did. */
const TIGHTENING = 0.7;
/** Enough to bring that chance under the precision of the distributions. */
const MOST_ROUNDS = 100;

/**
 * The least whole number from `low` to `high` that passes a test which all higher ones pass too; `high` if none does.
 */
function leastPassing(low: number, high: number, passes: (value: number) => boolean): number {
  let [failed, stride] = [low - 1, 1];
  for (; failed + stride < high && !passes(failed + stride); stride *= 2) failed += stride;
  let passed = Math.min(failed + stride, high);
  while (passed - failed > 1) {
    const middle = (failed + passed) >> 1;
    if (passes(middle)) passed = middle;
    else failed = middle;
  }
  return passed;
}

/** How many packets each channel must send, for `sources` of them to arrive on every channel with this `confidence`. */
export function packetsForConfidence(
  link: Link,
  sources: readonly number[],
  confidence: number,
  share: number,
): number[] {
  const chanceOn = (paths: readonly number[], counts: readonly number[]): number =>
    link
      .scenarios(
        counts.map((count, j) => (paths.includes(j) ? count : 0)),
        share,
      )
      .reduce(
        (sum, { chance, arrivals }) =>
          sum + paths.reduce((all, j) => all * chanceOfAtLeast(arrivals[j], sources[j]), chance),
        0,
      );
  const paths = sources.map((_, j) => j);
  const most = sources.map((count) => Math.min(MOST_SENT.times * count + MOST_SENT.plus, MOST_PACKETS));
  const counts = [...sources];
  const trying = (j: number, count: number): number[] => counts.map((own, path) => (path === j ? count : own));

  for (let round = 0; chanceOn(paths, counts) < confidence; round++) {
    if (round === MOST_ROUNDS || counts.every((count, j) => count === most[j])) {
      const reachable = Math.floor(1e4 * chanceOn(paths, counts)) / 1e4;
      const remedy =
        reachable >= 0.5 ? `Ask for at most ${reachable}, or give a budget.` : 'Give a budget in place of bounds.';
      throw new BraidError(
        'unreachable',
        `No parity makes the bounds hold with a confidence of ${confidence} on this link. ${remedy}`,
        'confidence',
      );
    }
    const needed = 1 - (1 - confidence) * TIGHTENING ** round;
    for (const j of paths)
      counts[j] = leastPassing(counts[j], most[j], (count) => chanceOn([j], trying(j, count)) >= needed);
  }
  for (const j of paths)
    counts[j] = leastPassing(sources[j], counts[j], (count) => chanceOn(paths, trying(j, count)) >= confidence);
  return counts;
}

export class BoundsDesigner implements Designer {
  readonly acrossPaths = false;
  readonly groupLength: number;
  private readonly warm: WarmStart[] = [];

  constructor(
    private readonly plan: Plan,
    link: Link,
    private readonly confidence: number,
  ) {
    this.groupLength = plan.common.group;
    // A hopeless link is refused before any work is done.
    packetsForConfidence(
      link.whileUp(),
      link.loss.map(() => 1),
      confidence,
      1,
    );
  }

  leastBytes(): number {
    return 0;
  }

  design({ frames, group, link, share, sent, isLate, onProgress }: DesignTask): DesignedGroup {
    const [{ warm }, plan] = [this, isLate ? withoutMotion(this.plan) : this.plan];
    const tiles = tileCount(plan.common);
    const encoded = encodeGroup(plan, { frames, firstSegment: group * tiles, bytes: [Infinity], warm, onProgress });
    const draft = new Draft(plan, frames, encoded, 'equal');
    const dispatch = { counts: sent.map(() => MOST_PACKETS), sent };
    const blocks = draft.curves.map(({ length }, path) => {
      const bytes = length + levelOverhead(tiles) + directoryBytes(plan, dispatch, length);
      const packetsFor = (most: number): number =>
        Math.ceil(bytes / (COLUMN_BYTES * columnsIn(link.packetSize, group, most)));
      const packets = packetsFor(packetsFor(MOST_PACKETS));
      if (packets > MOST_PACKETS) throw tooManyPackets(2 * bytes);
      return {
        paths: [path],
        levels: [{ packets, columns: Math.ceil(bytes / (COLUMN_BYTES * packets)), prefix: length }],
      };
    });
    const sources = blocks.map(({ levels }) => levels[0].packets);
    const counts = packetsForConfidence(link.whileUp(), sources, this.confidence, share);
    return draft.finish(counts, blocks, outcomesOf(blocks, link.scenarios(counts, share)));
  }
}
