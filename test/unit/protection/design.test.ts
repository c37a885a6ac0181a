import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodePackets, packetise, simulate, transmit } from '../../../src-core/channel/index.ts';
import { decode, encodeClip, encodePicture, inspect, psnr } from '../../../src-core/index.ts';
import { decodeSubset, framesOf, PATTERN_NAMES, pictureOf, PLAYBACK, psnrAcross } from '../../support/pictures.ts';
import { shuffled } from '../../support/random.ts';
import { encodeInTiles } from '../../support/tiles.ts';
import { pan, piece } from '../channel/material.ts';

const photo = piece(128, 96);
const clip = pan(64, 48, 9, 1);
const format = { ...clip[0], playback: PLAYBACK };
const LORA = { model: 'packet', loss: [0.15], packetSize: 200 };

const filesOf = ({ descriptions }) => descriptions.map(({ bytes }) => bytes);
const packetsOf = (encoding) => filesOf(encoding).map((file) => packetise(file));
const bytesOf = (packets) => packets.reduce((sum, { length }) => sum + length, 0);
const picturesOf = (decoding) => [...decoding.pictures()];

const across = encodePicture(photo, { budget: { channels: 2, bytes: 4000 }, link: LORA });

describe('a budget on a link that loses packets', () => {
  const packets = packetsOf(across).flat();

  it('fills the budget on the wire, and says how', () => {
    const { acrossPaths, wireBytes, sourceBytes, parityBytes, headerBytes } = across.protection;
    expect(acrossPaths).toBe(true);
    expect(packets.map(({ length }) => length)).toEqual(new Array(20).fill(199));
    expect(wireBytes).toEqual([1990, 1990]);
    expect(sourceBytes + parityBytes + headerBytes).toBe(3980);
    expect(parityBytes).toBeGreaterThan(0.15 * 4000);
    expect(inspect(filesOf(across)[1])).toMatchObject({
      channel: 2,
      channels: 2,
      width: 128,
      complete: true,
      protection: { acrossPaths: true, packets: 10, packetSize: 199, designedFor: { model: 'packet', loss: 0.15 } },
    });
  });

  it('gives one picture for any n packets, and a better one for more', () => {
    const qualities = packets.slice(9).map((_, extra) => {
      const [a, b] = [1, 2].map((seed) =>
        picturesOf(decodePackets(shuffled(packets, seed + 7 * extra).slice(0, 10 + extra))),
      );
      expect(Buffer.compare(a[0].samples, b[0].samples)).toBe(0);
      return psnr(photo, a[0]);
    });
    expect(qualities).toEqual([...qualities].sort((a, b) => a - b));
    expect(new Set(qualities).size).toBeGreaterThan(2);
    expect(qualities.at(-3)).toBe(across.subsets[2].psnr);
  });

  it('says how many packets the coarsest picture needs', () => {
    expect(() => decodePackets(packets.slice(0, 2))).toThrow(/needs \d+ packets, and only 2 came/);
  });

  it('repairs a damaged file, and merges copies that are damaged in different places', () => {
    const [first, second] = filesOf(across);
    const spoil = (from: number, to: number) => first.map((byte, at) => (at >= from && at < to ? ~byte : byte));
    const whole = decodeSubset(across, [1, 2]);
    const mended = decode([spoil(500, 510), second]);
    expect(mended.warnings).toEqual([
      expect.stringMatching(/9 of its 10 packets/),
      expect.stringMatching(/parity made up/),
    ]);
    expect(picturesOf(mended)).toEqual(whole);
    expect(picturesOf(decode([spoil(100, 1000), second, spoil(1300, 2100)]))).toEqual(whole);
    expect(() => packetise(spoil(500, 510))).toThrow(/already cut short or damaged/);
  });

  it('keeps apart two protections of one source, and packets that are too long', () => {
    const [a, b] = [0.9, 0.999].map((confidence) =>
      encodePicture(photo, { psnr: [28, 31], method: 'joint', link: LORA, confidence }),
    );
    expect(() => decode([filesOf(a)[0], filesOf(b)[1]])).toThrow(/different encodes/);
    expect(() => decodePackets([...packetsOf(a)[0], ...packetsOf(b)[1]])).toThrow(/different encodes/);
    expect(() => packetise(filesOf(a)[0], 100)).toThrow(/protected in packets of \d+ bytes/);
  });

  it('protects within the paths where they go down', () => {
    const link = { ...LORA, loss: [0.02], down: [0.1] };
    expect(encodePicture(photo, { budget: { channels: 2, bytes: 6000 }, link }).protection.acrossPaths).toBe(false);
  });

  it('marks the lost packets that were repaired', () => {
    const fatesOf = (to: number) =>
      transmit(filesOf(across), { model: 'packet', outages: [{ channel: 1, from: 0, to }] })
        .lanes[0].map(({ fate }) => fate[0])
        .join('');
    expect([fatesOf(0.2), fatesOf(0.9)]).toEqual(['rruuuuuuuu', 'lllllllllu']);
  });

  it('beats copies in the sweep, and has no cliff where equal protection has', async () => {
    const { sweep } = await simulate(filesOf(across), photo, { model: 'packet', sweep: [0, 0.15, 0.45], trials: 3000 });
    const [clear, designed, heavy] = sweep.points;
    for (const point of sweep.points) expect(point.braid).toBeGreaterThan(point.copies);
    expect(designed.braid).toBeGreaterThan(designed.equal - 0.2);
    expect(clear.equal - designed.equal).toBeLessThan(2);
    expect(heavy.braid).toBeGreaterThan(heavy.equal + 3);
    for (const bytes of Object.values(sweep.bytes))
      expect(bytes / 4000).toSatisfy((share) => share <= 1 && share > 0.95);
  });
});

describe.each([
  ['an image', (options) => encodePicture(photo, options), photo],
  ['a clip', (options) => encodeClip(format, clip, { ...options, group: 3 }), () => clip],
])('the forecast for %s agrees with the simulator', (_, encode, original) => {
  const record = [...'00100001110000001000000000011000000001000000000000010110000000000'].map((mark) => mark === '1');
  it.each([
    { model: 'packet', loss: [0.05, 0.3] },
    { model: 'burst', loss: [0.1] },
    { model: 'variable', loss: [0.2] },
    { model: 'outage', loss: [0.2] },
    { model: 'trace', trace: [record] },
    { model: 'packet', loss: [0.02], down: [0.2] },
  ])('on %j', async (options) => {
    const link = { ...options, packetSize: 200 };
    const encoding = await encode({ budget: { channels: 2, bytes: 7200 }, link });
    const result = await simulate(filesOf(encoding), original, {
      ...link,
      trials: link.model === 'variable' ? 40_000 : 6000,
    });
    const noise = (3 * 4.34 * result.standardError) / result.meanSquaredError;
    expect(Math.abs(encoding.expectedPsnr - result.psnr)).toBeLessThan(0.25 + noise);
    expect(Math.abs(encoding.protection.chanceWhole - result.protection.wholeShare)).toBeLessThan(0.03);
    const [, first, , quarter] = result.percentiles.map((each) => each.psnr);
    expect(encoding.fifthPercentilePsnr).toSatisfy((value) => value > first - 0.3 && value < quarter + 0.3);
  });
});

describe('bounds on a link', () => {
  /** The chance that at least k of n packets arrive, term by term. */
  function atLeast(k: number, n: number, loss: number) {
    const choose = (m: number) => (m === 0 ? 1 : (choose(m - 1) * (n - m + 1)) / m);
    return Array.from(
      { length: n - k + 1 },
      (_, lost) => choose(lost) * loss ** lost * (1 - loss) ** (n - lost),
    ).reduce((a, b) => a + b);
  }

  it('get the least parity with which they hold at the confidence', () => {
    const loss = [0.05, 0.25];
    const encoding = encodePicture(photo, { psnr: [29, 33], link: { ...LORA, loss, down: [0.3] }, confidence: 0.999 });
    expect(inspect(filesOf(encoding)[0]).method).toBe('l1');
    const lanes = packetsOf(encoding);
    const decodes = (packets) => {
      try {
        return decodePackets(packets).warnings.length === 0;
      } catch {
        return false;
      }
    };
    const needed = lanes.map((lane) => 1 + lane.findIndex((_, n) => decodes(lane.slice(-n - 1))));
    const chance = (fewer: number[]) =>
      lanes.reduce((all, { length }, j) => all * atLeast(needed[j], length - fewer[j], loss[j]), 1);
    expect(chance([0, 0])).toBeGreaterThanOrEqual(0.999);
    expect(Math.max(chance([1, 0]), chance([0, 1]))).toBeLessThan(0.999);
    const least = lanes.map((lane, j) => shuffled(lane, j).slice(0, needed[j]));
    expect(least.map((lane) => psnr(photo, picturesOf(decodePackets(lane))[0]) >= 29)).toEqual([true, true]);
    expect(psnr(photo, picturesOf(decodePackets(least.flat()))[0])).toBeGreaterThanOrEqual(33);
  });

  it('are refused where no parity helps, with a confidence that can be had', () => {
    const options = { psnr: [25, 28], method: 'joint', link: { model: 'variable', loss: [0.3] } };
    let message = '';
    try {
      encodePicture(photo, options);
    } catch (error) {
      message = error.message;
    }
    const confidence = Number(/at most ([\d.]+),/.exec(message)[1]);
    // Each of the two channels draws a rate of 1 with the chance e^(-1/0.3).
    expect(confidence).toSatisfy((value) => value > 0.9 && value < (1 - Math.exp(-1 / 0.3)) ** 2);
    expect(encodePicture(photo, { ...options, confidence }).protection.chanceWhole).toBeGreaterThanOrEqual(confidence);
  });
});

describe('budgets', () => {
  it.each(['erasure', 'packet'])('in a list give each channel its own, under the %s model', (model) => {
    const bytes = [4000, 1500];
    const sent = packetsOf(encodePicture(photo, { budget: { channels: 2, bytes }, link: { model } })).map(bytesOf);
    sent.forEach((own, j) => expect(own / bytes[j]).toSatisfy((share) => share <= 1 && share > 0.88));
  });

  it.each(['erasure', 'burst'])("as a bit rate follow the clip's time, under the %s model", async (model) => {
    const encoding = await encodeClip(format, clip.values(), {
      group: 4,
      budget: { channels: 2, bitrate: 120_000 },
      link: { model },
    });
    const share = bytesOf(packetsOf(encoding).flat()) / ((15_000 * 9 * 1001) / 30_000);
    expect(share).toSatisfy((own) => own <= 1 && own > 0.95);
  });

  it('that are too small name one that is not', async () => {
    for (const model of ['erasure', 'packet']) {
      const encode = (bytes: number) =>
        encodeClip(format, clip, { group: 4, budget: { channels: 3, bytes }, link: { model } });
      const { message } = await encode(90).catch((error) => error);
      expect((await encode(Number(/about (\d+) bytes/.exec(message)[1]))).frames).toBe(9);
    }
  });

  it.each([
    [{ budget: { channels: 2, bitrate: 1e5 } }, /An image has no bit rate/],
    [{ budget: { channels: 2, bpp: 1, bytes: 900 } }, /in one unit/],
    [{ budget: { channels: 3, bytes: [900, 900] } }, /one for each: 3, not 2/],
    [{ budget: { channels: 2, bpp: 1, loss: [0.1] }, link: {} }, /not both/],
    [{ budget: { channels: 2, bpp: 1 }, link: { down: [0, 0, 0] } }, /being down.*2, not 3/],
    [{ budget: { channels: 2, bpp: 1 }, link: { model: 'trace' } }, /needs a recorded trace/],
    [{ budget: { channels: 2, bpp: 1 }, link: LORA, weights: [1, 2] }, /own budget in a list/],
    [{ psnr: [30], confidence: 0.9 }, /needs PSNR bounds and a link/],
  ])('like %j are refused', (options, cause) => {
    expect(() => encodePicture(photo, options)).toThrow(cause);
  });

  it("in bytes need a clip's length, and hold it to it", async () => {
    const options = { budget: { channels: 1, bytes: 3000 } };
    await expect(encodeClip(format, clip.values(), options)).rejects.toThrow(/needs the length/);
    await expect(encodeClip({ ...format, frames: 8 }, clip.values(), options)).rejects.toThrow(
      /more than the 8 frames/,
    );
  });
});

it('whatever the source and the link, every subset decodes as reported, within the budget and the packet size', () => {
  const cases = fc.record({
    shape: fc.record({
      width: fc.integer({ min: 1, max: 150 }),
      height: fc.integer({ min: 1, max: 70 }),
      colour: fc.constantFrom('grey', 'rgb', 'ycbcr420'),
    }),
    pattern: fc.constantFrom(...PATTERN_NAMES),
    count: fc.constantFrom(1, 1, 5),
    tileSize: fc.constantFrom(64, 256),
    shares: fc.array(fc.integer({ min: 500, max: 4000 }), { minLength: 1, maxLength: 4 }),
    link: fc.record({
      model: fc.constantFrom('packet', 'burst', 'outage', 'variable'),
      loss: fc.tuple(fc.constantFrom(0, 0.01, 0.2, 0.9)),
      down: fc.tuple(fc.constantFrom(0, 0.3)),
      packetSize: fc.constantFrom(64, 200, 1200),
    }),
  });
  const holds = fc.property(cases, ({ shape, pattern, count, tileSize, shares, link }) => {
    const frames = count > 1 ? framesOf(shape, count) : [pictureOf(shape, pattern)];
    const bytes = shares.map((share) => share * count);
    const options = { budget: { channels: shares.length, bytes }, link, group: 2 };
    const encoding = encodeInTiles(frames, count > 1 ? PLAYBACK : undefined, options, tileSize);
    packetsOf(encoding).forEach((lane, j) => {
      expect(bytesOf(lane)).toBeLessThanOrEqual(bytes[j]);
      expect(Math.max(...lane.map(({ length }) => length))).toBeLessThanOrEqual(link.packetSize);
    });
    for (const { received, psnr } of encoding.subsets)
      expect(psnrAcross(frames, decodeSubset(encoding, received))).toBeCloseTo(psnr, 8);
    expect(encoding.expectedPsnr).toBeLessThanOrEqual(encoding.subsets.at(-1).psnr + 0.2);
  });
  fc.assert(holds, { seed: 3, numRuns: 12, endOnFailure: true });
});
