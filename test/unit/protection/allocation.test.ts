import { describe, expect, test } from 'vitest';
import { allocateLevels } from '../../../src-core/channel/design/allocation.ts';
import { gridFor } from '../../../src-core/channel/design/grid.ts';
import { Link } from '../../../src-core/channel/design/link.ts';
import { arrivalsOn } from '../../../src-core/channel/design/outcomes.ts';
import { drawLosses } from '../../../src-core/channel/models/losses.ts';
import { channelSchema } from '../../../src-core/channel/models/settings.ts';

const RECORD = [...'0010000111000000100000000001100000000'].map((mark) => mark === '1');

describe.each([
  [{ model: 'erasure', loss: [0.2, 0.5] }, 1],
  [{ model: 'packet', loss: [0.1, 0.3], down: [0.2, 0] }, 1],
  [{ model: 'burst', loss: [0.2], burstLength: 3 }, 1],
  [{ model: 'burst', loss: [0.2], goodLoss: 0.05, badLoss: 0.7 }, 1],
  [{ model: 'outage', loss: [0.23] }, 1],
  [{ model: 'outage', loss: [0.3, 0.05] }, 0.25],
  [{ model: 'variable', loss: [0.4] }, 1],
  [{ model: 'trace', trace: [RECORD] }, 1],
])('the link %j', (options, share) => {
  test('delivers packets as often as its design supposes', () => {
    const [settings, packets, trials] = [channelSchema.parse(options), [7, 5], 8000];
    const times = packets.map((count) => Array.from({ length: count }, (_, turn) => (share * (turn + 0.5)) / count));
    const draws = drawLosses(times, 1, settings);
    const seen = new Array(13).fill(0);
    for (let trial = 0; trial < trials; trial++)
      seen[
        draws
          .next()
          .value.flat()
          .filter((lost) => !lost).length
      ]++;
    const chances = new Map(arrivalsOn([0, 1], 12, new Link(settings, 2).scenarios(packets, share)));
    expect([...chances.values()].reduce((a, b) => a + b)).toBeCloseTo(1, 9);
    seen.forEach((count, n) => {
      const chance = chances.get(n) ?? 0;
      expect(Math.abs(count / trials - chance)).toBeLessThanOrEqual(4 * Math.sqrt(chance / trials) + 1e-4);
    });
  });
});

describe('levels', () => {
  const [packets, columns] = [6, 14];
  const errorAt = (bytes: number) => 3000 / (1 + bytes / 3) ** 1.2;

  function* everyAssignment(left: number, k: number) {
    if (k === packets) return yield [{ packets: k, columns: left }];
    for (let own = 0; own <= left; own++)
      for (const rest of everyAssignment(left - own, k + 1)) yield [{ packets: k, columns: own }, ...rest];
  }

  test.each([
    { model: 'packet', loss: [0.02] },
    { model: 'packet', loss: [0.25] },
    { model: 'burst', loss: [0.2] },
    { model: 'variable', loss: [0.2] },
    { model: 'packet', loss: [0.05], down: [0.1] },
  ])('come within 0.05 dB of the best of all assignments, on %j', (options) => {
    const arrivals = arrivalsOn([0, 1], packets, new Link(channelSchema.parse(options), 2).scenarios([3, 3], 1));
    const prefixAt = (levels, n: number) =>
      levels.reduce((sum, level) => sum + (level.packets <= n ? 2 * level.packets * level.columns : 0), 0);
    const expected = (levels) => arrivals.reduce((sum, [n, chance]) => sum + chance * errorAt(prefixAt(levels, n)), 0);
    const best = [...everyAssignment(columns, 1)].reduce(
      (least, levels) => Math.min(least, expected(levels)),
      Infinity,
    );
    const problem = {
      errorAt,
      arrivals,
      packets,
      columns,
      levelOverhead: 0,
      directory: 0,
      first: { bytes: 1, packets },
      mostLevels: 12,
    };
    const levels = allocateLevels(problem);
    expect(levels.reduce((sum, level) => sum + level.columns, 0)).toBe(columns);
    expect(10 * Math.log10(expected(levels) / best)).toBeLessThan(0.05);
    expect(allocateLevels({ ...problem, length: 2 * packets * columns + 1 })).toBeUndefined();
  });
});

test('packets are as few and as long as fill the budgets', () => {
  expect(gridFor([24_000, 24_000], 1200, 0)).toEqual({ counts: [20, 20], packets: 40, columns: 593 });
  expect(gridFor([1300], 1200, 0)).toEqual({ counts: [2], packets: 2, columns: 318 });
  expect(gridFor([3000, 1000], 1200, 0)).toEqual({ counts: [3, 1], packets: 4, columns: 493 });
  expect(() => gridFor([20e6], 200, 0)).toThrow(/at most 65535 packets.*at least 309 bytes/);
});
