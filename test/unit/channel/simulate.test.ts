import { describe, expect, it } from 'vitest';
import { drawLosses } from '../../../src-core/channel/models/losses.ts';
import { timesOf } from '../../../src-core/channel/packets/timing.ts';
import { scoreArrivals } from '../../../src-core/channel/score/score.ts';
import { channelSchema, type ChannelOptions } from '../../../src-core/channel/models/settings.ts';
import { simulate } from '../../../src-core/channel/simulation/simulate.ts';
import { summarise } from '../../../src-core/channel/simulation/statistics.ts';
import { receptionOf, timetableOf, transmit } from '../../../src-core/channel/simulation/transmit.ts';
import { meanSquaredErrorAt } from '../../../src-core/signal/psnr.ts';
import { decode, descriptionsOf, meanSquaredError, pan, piece } from './material.ts';

const photo = piece(64, 48);
const image = await descriptionsOf([photo], { psnr: [28, 31, 33], method: 'joint' });
const frames = pan(48, 32, 14, 1);
const clip = await descriptionsOf(frames, { psnr: [32, 36], method: 'joint', group: 4 });

const greyError = meanSquaredError([photo], [{ ...photo, samples: photo.samples.map(() => 128) }]);
/** Through the decoder, by the bits of the subset. */
const subsetErrors = Array.from({ length: 8 }, (_, subset) =>
  subset === 0 ? greyError : meanSquaredError([photo], decode(image.filter((_, j) => (subset >> j) & 1))),
);

describe('whole-description erasure', () => {
  const loss = [0.1, 0.3, 0.5];
  const chance = (subset: number) => loss.reduce((product, p, j) => product * ((subset >> j) & 1 ? 1 - p : p), 1);
  const exact = subsetErrors.reduce((sum, error, subset) => sum + chance(subset) * error, 0);

  it('has the exact expectation of the decoded subsets, and the mean over the trials matches it', async () => {
    const result = await simulate(image, photo, { loss, trials: 20_000 });
    const variance = subsetErrors.reduce((sum, error, subset) => sum + chance(subset) * (error - exact) ** 2, 0);
    expect(result.expected?.meanSquaredError).toBeCloseTo(exact, 9);
    expect(result.standardError / Math.sqrt(variance / 20_000)).toBeCloseTo(1, 1);
    expect(Math.abs(result.meanSquaredError - exact)).toBeLessThan(4 * result.standardError);
    expect(result.subsets.map(({ received }) => received.join(''))).toEqual([
      '',
      '1',
      '2',
      '3',
      '12',
      '13',
      '23',
      '123',
    ]);
    for (const subset of result.subsets) {
      const bits = subset.received.reduce((sum, channel) => sum + 2 ** (channel - 1), 0);
      expect(subset.chance).toBeCloseTo(chance(bits), 12);
      expect(Math.abs(subset.share - chance(bits))).toBeLessThan(0.01);
      expect(meanSquaredErrorAt(subset.psnr ?? NaN)).toBeCloseTo(subsetErrors[bits], 6);
    }
  });

  it('takes a description that was not given as always lost', async () => {
    const { expected, subsets, channels } = await simulate([image[2]], photo, { loss, trials: 10 });
    expect(expected?.meanSquaredError).toBeCloseTo((greyError + subsetErrors[4]) / 2, 9);
    expect(subsets.map(({ received, chance }) => [received, chance])).toEqual([
      [[], 0.5],
      [[3], 0.5],
    ]);
    expect(channels.map(({ channel }) => channel)).toEqual([3]);
  });

  it('sweeps beside copies and a split stream of the same size, as their closed forms say', async () => {
    const { sweep } = await simulate(image, photo, { packetSize: 100, sweep: [0, 0.2, 1] });
    const {
      bytes,
      points: [clear, lossy, dead],
    } = sweep ?? expect.unreachable();
    expect(Math.max(bytes.copies, bytes.split)).toBeLessThanOrEqual(bytes.braid);
    expect(Math.min(bytes.copies, bytes.split)).toBeGreaterThan(0.96 * bytes.braid);
    expect(clear.split).toBeGreaterThan(clear.braid);
    expect(clear.braid).toBeGreaterThan(clear.copies);
    expect(meanSquaredErrorAt(lossy.copies)).toBeCloseTo(
      0.992 * meanSquaredErrorAt(clear.copies) + 0.008 * greyError,
      6,
    );
    // The split stream is lost with its first channel, and is otherwise no worse than a third of it, which a copy is.
    expect(meanSquaredErrorAt(lossy.split)).toBeGreaterThan(0.2 * greyError);
    expect(meanSquaredErrorAt(lossy.split)).toBeLessThan(0.2 * greyError + 0.8 * meanSquaredErrorAt(clear.copies));
    for (const psnr of [dead.braid, dead.copies, dead.split])
      expect(meanSquaredErrorAt(psnr)).toBeCloseTo(greyError, 6);
  });
});

it('under independent loss, a description of n packets comes whole with chance (1 − p)ⁿ', async () => {
  const { subsets, channels } = await simulate(image, photo, {
    model: 'packet',
    loss: [0.1],
    packetSize: 150,
    trials: 5000,
  });
  for (const { channel, packets, measuredLoss, meanBurst } of channels) {
    const whole = subsets.reduce((sum, { received, share }) => sum + (received.includes(channel) ? share : 0), 0);
    expect(Math.abs(whole - 0.9 ** packets)).toBeLessThan(0.025);
    expect(Math.abs(measuredLoss - 0.1)).toBeLessThan(4 * Math.sqrt(0.09 / 5000 / packets));
    // A run begins at the first packet with chance p, and at each later one with chance p(1 − p).
    expect(meanBurst).toBeCloseTo(packets / (1 + 0.9 * (packets - 1)), 1);
  }
});

it.each<ChannelOptions>([
  { model: 'packet', loss: [0.25], packetSize: 80 },
  { model: 'burst', loss: [0.1, 0.4], packetSize: 120 },
  { model: 'outage', loss: [0.5], packetSize: 64 },
])('scores a trial of $model just as real packets through the decoder come out', async (options) => {
  for (let seed = 0; seed < 8; seed++) {
    for (const [descriptions, source] of [
      [image.slice(1), [photo]],
      [clip, frames],
    ] as const) {
      const settings = { ...options, seed, loss: descriptions === clip ? options.loss : [0.2] };
      const result = await simulate(descriptions, () => source, { ...settings, trials: 1 });
      const shown = decode(receptionOf(transmit(descriptions, settings), descriptions).descriptions);
      expect(result.meanSquaredError).toBeCloseTo(meanSquaredError([...source], shown), 9);
    }
  }
});

it('scores trials alike together, one by one, and with next to no memory', async () => {
  const timetable = timetableOf(clip, 64);
  const losses = drawLosses(
    timesOf(timetable.lanes),
    timetable.duration,
    channelSchema.parse({ model: 'packet', loss: [0.2] }),
  );
  const arrivals = Array.from({ length: 16 }, () => timetable.arrivals(losses.next().value));
  const score = async (some: Uint32Array[], memory?: number) => [
    ...(await scoreArrivals(
      clip,
      () => frames,
      some,
      () => {},
      memory,
    )),
  ];
  const together = await score(arrivals);
  expect(new Set(together).size).toBe(16);
  expect(await score(arrivals, 30_000)).toEqual(together);
  for (const trial of [0, 7, 15]) expect(await score([arrivals[trial]])).toEqual([together[trial]]);
});

it('reports progress that only rises, to the end of a sweep', async () => {
  const fractions: number[] = [];
  await simulate(
    clip,
    () => frames,
    { model: 'packet', trials: 5, sweep: [0.1] },
    ({ fraction }) => fractions.push(fraction),
  );
  expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});

it('refuses a source of another size, colour, length or content', async () => {
  await expect(simulate(image, piece(48, 64))).rejects.toThrow(/it is 48×64 RGB, and they are 64×48 RGB/);
  await expect(simulate(image, piece(64, 48, { grey: true }))).rejects.toThrow(/it is 64×48 grey/);
  await expect(simulate(image, piece(64, 48, { left: 171 }))).rejects.toThrow(/where the encoder measured/);
  await expect(simulate(clip, () => frames.slice(0, 9))).rejects.toThrow(/ends after 9 of their 14 frames/);
  await expect(simulate(clip, () => [...frames.slice(0, 13), frames[0]])).rejects.toThrow(/where the encoder measured/);
});

it('sums up errors by rank and in round bins, with exact pictures apart', () => {
  const psnrs = [...Array.from({ length: 99 }, (_, index) => 20.05 + index / 10), Infinity];
  const { percentiles, histogram } = summarise(Float64Array.from(psnrs.reverse(), meanSquaredErrorAt));
  expect(percentiles.map(({ percent, psnr }) => `${percent} ${psnr.toFixed(2)}`).join()).toBe(
    '0 20.05,1 20.05,5 20.45,25 22.45,50 24.95,75 27.45,95 29.45,100 Infinity',
  );
  expect(histogram[0]).toEqual({ from: 20, to: 20.5, trials: 5 });
  expect(histogram.slice(19)).toEqual([
    { from: 29.5, to: 30, trials: 4 },
    { from: Infinity, to: Infinity, trials: 1 },
  ]);
});
