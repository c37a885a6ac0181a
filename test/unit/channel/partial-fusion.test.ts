import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { conceal } from '../../../src-core/codec/decode/concealment.ts';
import { fuseFrame } from '../../../src-core/view/fuse.ts';
import { kernelMetric } from '../../../src-core/codec/fusion/kernel-metric.ts';
import { plainMetric } from '../../../src-core/codec/fusion/metric.ts';
import type { Description } from '../../../src-core/format/description.ts';
import { cutSegment } from '../../../src-core/format/read.ts';
import { bytes, scoped, shorts } from '../../../src-core/kernels/memory.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { firstGroupOf } from '../../support/sides.ts';
import { randomValues, seeded } from '../../support/random.ts';
import { decode, descriptionsOf, meanSquaredError, pan, piece } from './material.ts';

/** Each run is an encode, so it takes the place of a hundred of a parser's. */
const RUNS = Math.ceil(Number(process.env.BRAID_FUZZ_RUNS ?? 400) / 100);
const SEED = Number(process.env.BRAID_FUZZ_SEED ?? 1);

/**
 * The description with each segment cut to a share of its bytes. Any share below 1 loses more than the last checksum.
 */
function cut(description: Description, share: (segment: number) => number): Description {
  const segments = [...description.segments].flatMap(([number, segment]) => {
    const kept = share(number);
    const rest = kept === 1 ? segment : cutSegment(segment, Math.floor(kept * (segment.end - segment.start - 4)));
    return rest ? [[number, rest] as const] : [];
  });
  return { ...description, segments: new Map(segments) };
}

function contrasted(picture: Picture, gain: number): Picture {
  const mean = picture.samples.reduce((sum, sample) => sum + sample, 0) / picture.samples.length;
  return {
    ...picture,
    samples: picture.samples.map((sample) => Math.min(Math.max(128 + gain * (sample - mean), 0), 255)),
  };
}

const gainOf = (frames: Picture[], from: Description[], to: Description[]) => {
  const [before, after] = [from, to].map((descriptions) => meanSquaredError(frames, decode(descriptions)));
  return before === after ? 0 : 10 * Math.log10(before / after);
};

const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const place = fc.record({ photo: between(0, 1), left: between(0, 350), top: between(0, 300), grey: fc.boolean() });
const pictures = (least: number, most: number) =>
  fc.tuple(between(least, most), between(least, most), place).map((choice) => piece(...choice));
const SOURCES = {
  photographs: pictures(32, 64).map((picture) => [picture]),
  'saturated pictures': fc.tuple(pictures(24, 48), fc.constantFrom(4, 1000)).map((choice) => [contrasted(...choice)]),
  'tiny pictures': pictures(1, 16).map((picture) => [picture]),
  clips: fc.tuple(between(0, 6), place).map(([speed, at]) => pan(32, 32, 8, speed, at)),
};
const settings = fc
  .tuple(fc.constantFrom(2, 2, 3, 3, 4, 5, 6, 7, 8), between(24, 48), between(1, 7), fc.constantFrom(0, 0, -4, 3))
  .map(([channels, side, gap, tilt]) => ({
    psnr: Array.from({ length: channels }, (_, k) => side + (gap * Math.log(k + 1)) / Math.log(channels)),
    bounds: { 1: side + tilt },
    group: 4,
  }));

/**
 * Adds one partial description to a dozen random receptions of the others. In a clip it is of the last group, since
 * a better frame may by chance be a worse one to repeat in the group after it.
 */
function expectNoHarm(frames: Picture[], whole: Description[], random: () => number) {
  for (let trial = 0; trial < 12; trial++) {
    const [added, presence, wholeness] = [Math.floor(random() * whole.length), 0.3 + random(), random()];
    const others = whole.map((description, j) =>
      cut(description, () => (j === added || random() > presence ? 0 : random() < wholeness ? 1 : random())),
    );
    const partial = cut(whole[added], (segment) => (segment === whole[0].segments.size - 1 ? Math.sqrt(random()) : 0));
    expect(gainOf(frames, others, [...others, partial])).toBeGreaterThanOrEqual(-0.1);
  }
}

describe.each([
  ['l1', 'normal'],
  ['joint', 'normal'],
  ['joint', 'fast'],
] as const)('with %s at %s, an added partial description costs at most 0.1 dB', (method, effort) => {
  it.each(Object.entries(SOURCES))('in %s', { timeout: 120_000 * RUNS }, async (_, sources) => {
    const property = fc.asyncProperty(sources, settings, fc.nat(), async (frames, options, seed) =>
      expectNoHarm(frames, await descriptionsOf(frames, { ...options, method, effort }), seeded(seed)),
    );
    await fc.assert(property, { seed: SEED + method.length, numRuns: RUNS, endOnFailure: true });
  });
});

it('at fast, where a large group’s table is estimated, an added partial description costs at most 0.1 dB', async () => {
  const frames = pan(256, 176, 8, 3, { left: 100 });
  expectNoHarm(frames, await descriptionsOf(frames, { psnr: [33, 37], effort: 'fast' }), seeded(SEED));
});

describe('partial descriptions help', async () => {
  const photo = [piece(128, 96)];
  const [first, second] = await descriptionsOf(photo, { psnr: [31, 35], method: 'joint' });

  it('more, the more of them arrives, and nearly fully when nearly all does', () => {
    const gains = [0.5, 0.7, 0.9, 0.99].map((share) => gainOf(photo, [first], [first, cut(second, () => share)]));
    expect(gains).toEqual([...gains].sort((a, b) => a - b));
    expect(gains[2]).toBeGreaterThan(2);
    expect(gains[3]).toBeGreaterThan(3.6);
  });

  it('when none is complete', () => {
    const [a, b] = [first, second].map((description) => cut(description, () => 0.5));
    expect(Math.min(gainOf(photo, [a], [a, b]), gainOf(photo, [b], [a, b]))).toBeGreaterThan(0.7);
  });

  it('with the same pixels in the window as in the decoder', () => {
    const received = [first, cut(second, () => 0.8)];
    const fused = fuseFrame(firstGroupOf(received), 0, 3) ?? expect.unreachable();
    expect(meanSquaredError([fused], decode(received))).toBe(0);
  });
});

describe('in a clip', () => {
  const encode = (frames: Picture[]) => descriptionsOf(frames, { psnr: [36, 38], method: 'joint', group: 4 });
  const keeping = (description: Description, ...shares: number[]) => [cut(description, (segment) => shares[segment])];

  it('a group that is lost everywhere repeats the last good frame', async () => {
    const shown = decode(keeping((await encode(pan(48, 48, 8, 3)))[0], 1, 0));
    expect(meanSquaredError(shown.slice(4), Array(4).fill(shown[3]))).toBe(0);
  });

  it('the blur that arrives of a still scene does not replace a sharp frame', async () => {
    const frames = pan(48, 48, 8, 0);
    const [description] = await encode(frames);
    expect(gainOf(frames, keeping(description, 1, 0), keeping(description, 1, 0.3))).toBeGreaterThan(-0.01);
  });

  it('but a sharper one replaces a blur, and any replaces a scene that has moved on', async () => {
    for (const [speed, before, after] of [
      [0, 0.2, 0.8],
      [6, 1, 0.3],
    ]) {
      const frames = pan(48, 48, 8, speed);
      const [description] = await encode(frames);
      const errorOf = (...shares: number[]) =>
        meanSquaredError(frames.slice(4), decode(keeping(description, ...shares)).slice(4));
      expect(errorOf(before, after)).toBeLessThan(errorOf(before, 0) / 3);
      expect(errorOf(before, after)).toBeLessThan(1.15 * errorOf(0, after));
    }
  });
});

describe('the kernels', () => {
  it.each([1, 7, 8, 1003])('measure sides of %i samples as the plain ruler does', (length) =>
    scoped(() => {
      const [a, b] = [32_767, 6000].map((amplitude) => {
        const samples = shorts(length);
        samples.set(randomValues(length, amplitude, amplitude));
        return { channel: 1, samples, complete: false, distortion: 1 };
      });
      expect(kernelMetric.distance(a, b)).toBe(plainMetric.distance(a, b));
      expect(kernelMetric.overshoot(a)).toBe(plainMetric.overshoot(a));
    }),
  );

  it('blend by 2 − 2√(1.2 × error / distance)', () =>
    scoped(() => {
      const held = Uint8Array.from({ length: 11 }, (_, index) => 20 * index);
      const frames = bytes(22);
      frames.set([...held, ...held].map((sample) => sample + 40));
      conceal(frames, 25 ** 2 / 1.2, held, 0);
      expect([...frames]).toEqual([...held, ...held].map((sample) => sample + 30));
    }));
});
