import { describe, expect, it } from 'vitest';
import { decodePackets, packetise } from '../../../src-core/channel/index.ts';
import { readProtectedPacket, writeProtectedPacket } from '../../../src-core/channel/packets/protected-packet.ts';
import { concatenate } from '../../../src-core/format/bytes.ts';
import { BraidError, decode, encodeClip, encodePicture, inspect } from '../../../src-core/index.ts';
import { sampleCount } from '../../../src-core/signal/picture.ts';
import { framesOf, pictureOf, PLAYBACK } from '../../support/pictures.ts';
import { seeded } from '../../support/random.ts';

const runs = Number(process.env.BRAID_FUZZ_RUNS ?? 300);
const random = seeded(Number(process.env.BRAID_FUZZ_SEED ?? 1));
const below = (count) => Math.floor(random() * count);
const pick = (list) => list[below(list.length)];
const noise = (length) => Uint8Array.from({ length }, () => pick([0, 255, below(256)]));

const link = { model: 'packet', loss: [0.2], packetSize: 100 };
const shape = { width: 40, height: 27, colour: 'ycbcr420' } as const;
const encodes = [
  encodePicture(pictureOf({ width: 45, height: 31, colour: 'rgb' }), { budget: { channels: 2, bytes: 2000 }, link }),
  await encodeClip({ ...shape, playback: PLAYBACK }, framesOf(shape, 4), {
    psnr: [28, 31],
    method: 'joint',
    group: 2,
    link,
  }),
].map(({ descriptions }) => descriptions.map(({ bytes }) => bytes));

/** All the samples, or nothing if it is refused in the proper way. */
function outcomeOf(open) {
  try {
    const decoding = open();
    const pictures = [...decoding.pictures()];
    expect(pictures.map(({ samples }) => samples.length)).toEqual(
      new Array(decoding.frames).fill(sampleCount(decoding)),
    );
    return Buffer.concat(pictures.map(({ samples }) => samples)).toString('base64');
  } catch (error) {
    if (!(error instanceof BraidError)) throw error;
    return undefined;
  }
}

describe.each([0, 1])('protected encode %i', (index) => {
  const files = encodes[index];
  const lanes = files.map((file) => packetise(file));

  it('in a damaged file, counts for just the packets that the damage missed', () => {
    const [file, own] = [files[0], lanes[0]];
    // A record is a packet whose first five bytes have given way to two of length.
    const starts = own.map((_, i) => own.slice(i).reduce((at, { length }) => at - (length - 3), file.length));
    for (let run = 0; run < runs; run++) {
      const from = starts[0] + below(file.length - starts[0]);
      const to = Math.min(from + pick([1, 1 + below(300), file.length]), file.length);
      const inPlace = pick([file.subarray(from, to).map((byte) => byte ^ (1 + below(255))), new Uint8Array()]);
      const damaged = concatenate([file.subarray(0, from), inPlace, file.subarray(to)]);
      const spared = own.filter(({ length }, i) =>
        Buffer.from(damaged).includes(Buffer.from(file.subarray(starts[i], starts[i] + length - 3))),
      );
      expect(inspect(damaged)).toMatchObject({ complete: false, protection: { packets: spared.length } });
      expect(outcomeOf(() => decode([damaged, files[1]]))).toBe(
        outcomeOf(() => decodePackets([...spared, ...lanes[1]])),
      );
    }
  });

  it('is refused where its header is damaged', () => {
    const headerBytes = lanes[0].reduce((at, { length }) => at - (length - 3), files[0].length);
    for (let at = 0; at < headerBytes; at++) {
      expect(() => inspect(files[0].with(at, files[0][at] ^ (1 + below(255))))).toThrow(BraidError);
      expect(() => inspect(files[0].subarray(0, at))).toThrow(BraidError);
    }
  });

  it('is unmoved by junk and by damaged copies among its packets', () => {
    const whole = outcomeOf(() => decode(files));
    for (let run = 0; run < runs / 10; run++) {
      const spoilt = lanes.flat().map((packet) => packet.with(below(packet.length), below(256)));
      expect(outcomeOf(() => decodePackets([...lanes.flat(), ...spoilt, noise(below(120))]))).toBe(whole);
    }
  });

  it('decodes or is refused, whatever lies under sound checksums', () => {
    const changes = [
      ({ symbols }) => ({ symbols: symbols.with(below(pick([4, 12, symbols.length])), pick([0, 1, 255, below(256)])) }),
      ({ symbols }) => ({ symbols: noise(symbols.length) }),
      ({ symbols }) => ({ symbols: symbols.subarray(0, 2 * below(10)) }),
      () => ({ index: pick([0, below(40), 65_534, 65_535]) }),
      () => ({ firstLevel: pick([0, 1, below(20), 70_000]) }),
      () => ({ group: pick([0, 1, 2 ** 30]) }),
      () => ({ channel: 1 + below(8), acrossPaths: pick([true, false]) }),
    ];
    const outcomes = new Set();
    for (let run = 0; run < runs; run++) {
      const [change, share, loss] = [pick(changes), pick([0.03, 0.3, 1]), pick([0, 0.3])];
      const packets = lanes
        .flat()
        .filter(() => random() >= loss)
        .map(readProtectedPacket);
      const common = pick([undefined, change(packets[0])]);
      const changed = packets.map((packet) =>
        random() < share ? { ...packet, ...(common ?? change(packet)) } : packet,
      );
      outcomes.add(outcomeOf(() => decodePackets(changed.map(writeProtectedPacket))));
    }
    expect(outcomes.has(undefined)).toBe(true);
    expect(outcomes.size).toBeGreaterThan(3);
  });
});
