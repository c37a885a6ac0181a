import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DICTIONARY_FAMILIES, encodeClip, encodePicture } from '../../src-core/index.ts';
import { decodeSubset, framesOf, PATTERN_NAMES, pictureOf, PLAYBACK, psnrAcross } from '../support/pictures.ts';

const runs = Number(process.env.BRAID_FUZZ_RUNS ?? 60);
const seed = Number(process.env.BRAID_FUZZ_SEED ?? 1);
const side = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 5, max: 80 }));
const decibels = fc
  .oneof({ weight: 4, arbitrary: fc.integer({ min: 200, max: 450 }) }, fc.integer({ min: 10, max: 700 }))
  .map((n) => n / 10);

const settings = fc.array(decibels, { minLength: 1, maxLength: 4 }).chain((psnr) => {
  const each = (arbitrary) => fc.array(arbitrary, { minLength: psnr.length, maxLength: psnr.length });
  const optional = {
    bounds: fc.record({ [psnr.length > 2 ? '1+3' : '1']: decibels }),
    dictionaries: each(
      fc.constantFrom(...DICTIONARY_FAMILIES, 'cdf97@5:2', 'blocks', 'blocks@1:62', 'blocks@35:3', 'auto@2:5'),
    ),
    effort: fc.constantFrom('fast', 'fast', 'best'),
    weights: each(fc.constantFrom(0.5, 1, 3)),
    levels: fc.integer({ min: 1, max: 10 }),
  };
  return fc.record(
    {
      psnr: fc.constantFrom(
        psnr,
        [...psnr].sort((a, b) => a - b),
      ),
      ...optional,
    },
    { requiredKeys: ['psnr'] },
  );
});

const boundOf = (options, received) => options.bounds?.[received.join('+')] ?? options.psnr[received.length - 1];
const totalBytes = (encoding) => encoding.descriptions.reduce((sum, { bytes }) => sum + bytes.length, 0);
const photo = pictureOf({ width: 192, height: 160, colour: 'grey' });

describe.each(['l1', 'joint'])('the %s method', (method) => {
  it('meets every bound on the decoded output, reports what it reached, and never loses by one more description', () => {
    const shapes = fc.record({ width: side, height: side, colour: fc.constantFrom('grey', 'rgb') });
    const property = fc.property(shapes, fc.constantFrom(...PATTERN_NAMES), settings, (shape, pattern, options) => {
      const picture = pictureOf(shape, pattern);
      const encoding = encodePicture(picture, { ...options, method });
      expect(encoding.subsets).toHaveLength(2 ** options.psnr.length - 1);
      for (const { received, psnr } of encoding.subsets) {
        const measured = psnrAcross([picture], decodeSubset(encoding, received));
        expect(measured).toBeGreaterThanOrEqual(boundOf(options, received));
        expect(psnr).toBeCloseTo(measured, 6);
        const parts = encoding.subsets.filter((other) => other.received.every((channel) => received.includes(channel)));
        expect(psnr).toBe(Math.max(...parts.map((part) => part.psnr)));
      }
    });
    fc.assert(property, { seed, numRuns: runs, endOnFailure: true });
  });

  it('meets every bound in every group of a clip', async () => {
    const shapes = fc.record({ width: side, height: side, colour: fc.constantFrom('grey', 'ycbcr420', 'rgb') });
    const timings = fc.record({ group: fc.integer({ min: 1, max: 8 }), motion: fc.constantFrom('auto', 'on', 'off') });
    const property = fc.asyncProperty(
      shapes,
      fc.integer({ min: 1, max: 9 }),
      timings,
      settings,
      async (shape, count, timing, options) => {
        const frames = framesOf(shape, count);
        const encoding = await encodeClip({ ...shape, playback: PLAYBACK }, frames, { ...options, ...timing, method });
        for (const { received } of encoding.subsets) {
          const outputs = decodeSubset(encoding, received);
          expect(outputs).toHaveLength(count);
          for (let first = 0; first < count; first += timing.group) {
            const measured = psnrAcross(frames.slice(first, first + timing.group), outputs.slice(first));
            expect(measured).toBeGreaterThanOrEqual(boundOf(options, received));
          }
        }
      },
    );
    await fc.assert(property, { seed, numRuns: Math.ceil(runs / 5), endOnFailure: true });
  });

  it.each([[[33]], [[29, 33]], [[33, 33]], [[15, 36]], [[25, 28, 30, 31, 32, 33, 33.5, 34]]])(
    'has little to spare at %j',
    (psnr) => {
      const { subsets } = encodePicture(photo, { psnr, method });
      expect(Math.min(...subsets.map((subset) => subset.psnr - subset.bound))).toBeLessThan(0.15);
    },
  );

  it('takes fewer bytes than sending the central quality twice', () => {
    const twice = 2 * totalBytes(encodePicture(photo, { psnr: [36], method }));
    expect(totalBytes(encodePicture(photo, { psnr: [31, 36], method }))).toBeLessThan(0.9 * twice);
  });

  it('writes the same bytes whatever was encoded before', () => {
    const encode = () => encodePicture(pictureOf({ width: 67, height: 45, colour: 'rgb' }), { psnr: [28, 33], method });
    const first = encode();
    encodePicture(pictureOf({ width: 99, height: 101, colour: 'rgb' }, 'noise'), { psnr: [20, 22, 24], method });
    expect(encode()).toEqual(first);
  });
});

describe('a budget', () => {
  const expectedError = (encoding, loss) => {
    const blank = { samples: new Uint8Array(photo.samples.length).fill(128) };
    const errorOf = (outputs) => 255 ** 2 / 10 ** (psnrAcross([photo], outputs) / 10);
    const [one, two, both] = [[1], [2], [1, 2]].map((received) => errorOf(decodeSubset(encoding, received)));
    return loss ** 2 * errorOf([blank]) + loss * (1 - loss) * (one + two) + (1 - loss) ** 2 * both;
  };
  const within = (loss) => encodePicture(photo, { budget: { channels: 2, bpp: 0.8, loss: [loss] } });

  it.each([
    [1, [0]],
    [2, [0.1]],
    [3, [0, 0.1, 0.6]],
    [8, [0.2]],
  ])('is filled to within 2%% by %i channels that lose %j', (channels, loss) => {
    const share = (8 * totalBytes(encodePicture(photo, { budget: { channels, bpp: 1, loss } }))) / photo.samples.length;
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThanOrEqual(0.98);
  });

  it('holds for a clip as a whole', async () => {
    const shape = { width: 96, height: 64, colour: 'ycbcr420' } as const;
    const options = { budget: { channels: 2, bpp: 0.5, loss: [0.1] }, group: 4 };
    const share =
      (8 * totalBytes(await encodeClip({ ...shape, playback: PLAYBACK }, framesOf(shape, 10), options))) /
      (96 * 64 * 10 * 0.5);
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThanOrEqual(0.98);
  });

  it('is spent best for the loss rate that it was given', () => {
    const [calm, stormy] = [within(0.005), within(0.3)];
    expect(expectedError(calm, 0.005)).toBeLessThan(expectedError(stormy, 0.005));
    expect(expectedError(stormy, 0.3)).toBeLessThan(expectedError(calm, 0.3));
    expect(stormy.expectedPsnr).toBeCloseTo(10 * Math.log10(255 ** 2 / expectedError(stormy, 0.3)), 6);
  });

  it('is refused when the headers alone exceed it', () => {
    expect(() => encodePicture(photo, { budget: { channels: 4, bpp: 0.01, loss: [0.1] } })).toThrow(
      /budget cannot be met/,
    );
  });
});

describe('bad arguments', () => {
  it.each([
    [{}, /either PSNR bounds or a budget/],
    [{ psnr: [30, NaN] }, /must be a number/],
    [{ psnr: [30, 200] }, /200 dB cannot be met/],
    [{ psnr: Array(9).fill(30) }, /from 1 to 8 bounds/],
    [{ psnr: [30, 33], bounds: { '1+3': 31 } }, /"1\+3" is not a subset/],
    [{ psnr: [30, 33], dictionaries: ['sym8'] }, /for each channel: 2, not 1/],
    [{ psnr: [30], dictionaries: ['sym9'] }, /"sym9" is not a dictionary/],
  ])('such as %j are refused by name', (options, cause) => {
    expect(() => encodePicture(photo, options)).toThrow(cause);
  });

  it('such as too few samples are refused by name', () => {
    expect(() => encodePicture({ ...photo, colour: 'rgb' }, { psnr: [30] })).toThrow(/has 92160 samples, not 30720/);
  });
});
