import { expect, test } from 'vitest';
import { channelSchema } from '../../../src-core/channel/models/settings.ts';
import { bestCodeRate, designTrials, groupsArrive } from '../../../src-core/channel/simulation/rival.ts';
import { fitInto } from '../../../src-main/media/rivals/fit.ts';

const lane = (groups: number[]) =>
  groups.map((group, turn) => ({ group, bytes: 100, from: turn / groups.length, to: (turn + 1) / groups.length }));
const lost = (...lanes: string[]) => lanes.map((marks) => [...marks].map((mark) => mark === 'x'));

test('copies fail only where every channel loses the same packet, and a code where too few are left', () => {
  const lanes = [lane([0, 0, 1, 1, 2, 2]), [], lane([0, 0, 1, 1, 2, 2])];
  const losses = lost('x.x...', '', '.xx..x');
  expect(groupsArrive('copies', 0.5, lanes, losses)).toEqual([true, false, true]);
  expect(groupsArrive('code', 0.5, lanes, losses)).toEqual([true, true, true]);
  expect(groupsArrive('code', 0.51, lanes, losses)).toEqual([false, false, true]);
});

test('the code rate is that of the least expected error under the binomial distribution', () => {
  const [packets, loss, errors] = [40, 0.1, { coded: 20, failed: 3000 }];
  const chances = [loss ** packets];
  for (let n = 1; n <= packets; n++) chances[n] = (chances[n - 1] * (packets - n + 1) * (1 - loss)) / (n * loss);
  const expected = (k: number) =>
    chances.reduce(
      (sum, chance, n) => sum + chance * (n < k ? errors.failed : errors.coded * (packets / k) ** (4 / 3)),
      0,
    );
  const least = Math.min(...chances.map((_, k) => (k > 0 ? expected(k) : Infinity)));

  const lanes = [0, 1].map(() => lane(Array(packets / 2).fill(0)));
  const rateFor = (link) =>
    bestCodeRate(lanes, designTrials({ lanes, duration: 1 }, channelSchema.parse(link)), errors);
  const rate = rateFor({ model: 'packet', loss: [loss] });
  expect(10 * Math.log10(expected(Math.round(rate * packets)) / least)).toBeLessThan(0.2);
  expect(rateFor({ loss: [0.2] })).toBe(0.5);
});

test.each([50, 130, 2000, 9999, 1e6])('a rival fills a room of %d bytes in a few encodes', async (room) => {
  const sizeAt = (quality: number) => Math.round(100 + quality ** 2.3);
  let encodes = 0;
  const rival = { bestQuality: 100, encode: async (quality) => (encodes++, { bytes: sizeAt(quality) }) };
  const { quality } = await fitInto(rival, room, { quality: 40, bytes: sizeAt(40) });
  expect(quality).toBe(Array.from({ length: 100 }, (_, i) => 100 - i).find((each) => sizeAt(each) <= room) ?? 1);
  expect(encodes).toBeLessThan(8);
});
