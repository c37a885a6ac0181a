import fc from 'fast-check';
import { expect, test } from 'vitest';
import { protectBlock, repairBlock } from '../../../src-core/channel/protection/block.ts';
import { seeded, shuffled } from '../../support/random.ts';

/** A block whose levels hold random shares of random payloads, each level as narrow as the format allows. */
function blockOf(packets: number, tiles: number, levelCount: number, bytesPerLevel: number, seed: number) {
  const random = seeded(seed);
  const bytes = (count: number) => Uint8Array.from({ length: count }, () => 256 * random());
  const header = bytes(20);
  const ks = shuffled([...Array(packets).keys()], seed)
    .slice(0, levelCount)
    .sort((a, b) => a - b);
  let lengths = new Array(tiles).fill(0);
  const levels = ks.map((k, level) => {
    const added = lengths.map(() => Math.floor(bytesPerLevel * random()));
    lengths = lengths.map((length, tile) => length + added[tile]);
    const content = 4 + 4 * tiles + (level === 0 ? 2 + 4 * tiles + header.length : 0) + added.reduce((a, b) => a + b);
    return { packets: k + 1, columns: Math.ceil(content / (2 * (k + 1))), lengths };
  });
  const payloads = lengths.map(bytes);
  const rows = protectBlock({ header, payloads }, levels, packets).map((symbols, index) => ({ index, symbols }));

  function expectPromise(arrived: typeof rows) {
    const promised = levels.filter((level) => level.packets <= arrived.length).at(-1);
    const block = repairBlock(arrived, levels[0].packets);
    if (!promised) return expect(block).toBeUndefined();
    expect(Buffer.compare(block.header, header)).toBe(0);
    expect(block.lengths).toEqual(lengths);
    expect(
      payloads.map((payload, tile) =>
        Buffer.compare(block.payloads[tile], payload.subarray(0, promised.lengths[tile])),
      ),
    ).toEqual(payloads.map(() => 0));
  }
  return { rows, levels, payloads, expectPromise };
}

test.each([1, 2, 5, 8])('every subset of %i packets gives the prefix promised for its size', (packets) => {
  const { rows, expectPromise } = blockOf(packets, 2, 4, 60, packets);
  for (let subset = 0; subset < 2 ** packets; subset++)
    expectPromise(rows.filter(({ index }) => (subset >> index) & 1));
});

test('any n of N packets, in any order, give the prefix promised for n', () => {
  const shapes = fc.tuple(
    fc.integer({ min: 1, max: 130 }),
    fc.integer({ min: 1, max: 3 }),
    fc.integer({ min: 1, max: 12 }),
    fc.nat(),
  );
  const holds = fc.property(shapes, ([packets, tiles, levels, seed]) => {
    const { rows, expectPromise } = blockOf(packets, tiles, levels, 500, seed);
    for (let n = 0; n <= packets; n++) expectPromise(shuffled(rows, seed + n).slice(0, n));
  });
  fc.assert(holds, { seed: 12, numRuns: 20 });
});

test('a block of 6,000 packets is repaired at each level, and one packet short of it', () => {
  const { rows, levels, expectPromise } = blockOf(6000, 4, 3, 100_000, 5);
  for (const { packets } of levels)
    for (const n of [packets - 1, packets]) expectPromise(shuffled(rows, n).slice(0, n));
});

test('the code is systematic: the first packets hold the stream itself, column by column', () => {
  const levels = [{ packets: 2, columns: 5, lengths: [8] }];
  const rows = protectBlock(
    { header: Uint8Array.of(99), payloads: [Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8)] },
    levels,
    3,
  );
  // 5 columns, no next level; one payload of 8 bytes, a header of 1; 8 bytes in this level; the payload.
  expect([...rows[0]]).toEqual([5, 0, 1, 8, 8, 0, 1, 2, 5, 6]);
  expect([...rows[1]]).toEqual([0, 0, 1, 99, 0, 0, 3, 4, 7, 8]);
});
