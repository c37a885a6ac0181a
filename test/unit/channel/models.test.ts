import { describe, expect, it } from 'vitest';
import { drawLosses } from '../../../src-core/channel/models/losses.ts';
import { channelSchema, type ChannelOptions } from '../../../src-core/channel/models/settings.ts';
import { parseWith } from '../../../src-core/options.ts';

/** Trials of two channels that each send `packets` in one second, as [trial][channel][packet]. */
function draw(options: ChannelOptions, packets: number, trials: number) {
  const times = Array.from({ length: packets }, (_, index) => (index + 0.5) / packets);
  const losses = drawLosses([times, times], 1, parseWith(channelSchema, options));
  return Array.from({ length: trials }, () => losses.next().value);
}

const share = (fates: boolean[]) => fates.filter(Boolean).length / fates.length;
const text = (fates: boolean[]) => fates.map(Number).join('');
const runsOf = (fates: boolean[]) => (text(fates).match(/1+/g) ?? []).map((run) => run.length);
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const expectNear = (actual: number, expected: number, relative: number) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(relative);

describe('against their closed forms', () => {
  it('erasure loses whole descriptions, at each channel’s rate and independently', () => {
    const trials = draw({ model: 'erasure', loss: [0.1, 0.4] }, 3, 20_000);
    expect(new Set(trials.flat().map(text))).toEqual(new Set(['000', '111']));
    expectNear(share(trials.map(([first]) => first[0])), 0.1, 0.07);
    expectNear(share(trials.map(([, second]) => second[0])), 0.4, 0.03);
    expectNear(share(trials.map(([first, second]) => first[0] && second[0])), 0.04, 0.11);
  });

  it.each([0.05, 0.3])('independent loss at %f comes in runs of 1/(1 − p)', (loss) => {
    const [[fates]] = draw({ model: 'packet', loss: [loss] }, 100_000, 1);
    expectNear(share(fates), loss, 0.045);
    expectNear(mean(runsOf(fates)), 1 / (1 - loss), 0.015);
  });

  it.each([
    [0.1, 4],
    [0.3, 10],
    [0.05, 1.5],
  ])('bursts at %f have geometric lengths with a mean of %f', (loss, burstLength) => {
    const [[fates]] = draw({ model: 'burst', loss: [loss], burstLength }, 200_000, 1);
    expectNear(share(fates), loss, 0.05);
    expectNear(mean(runsOf(fates)), burstLength, 0.04);
    expectNear(share(runsOf(fates).map((length) => length === 1)), 1 / burstLength, 0.12);
  });

  it('bursts with loss in both states have the hidden chain’s run length', () => {
    const [good, bad, shareBad, leave] = [0.02, 0.6, 0.2, 1 / 8];
    const enter = (leave * shareBad) / (1 - shareBad);
    const loss = shareBad * bad + (1 - shareBad) * good;
    const twice =
      shareBad * bad * (leave * good + (1 - leave) * bad) + (1 - shareBad) * good * (enter * bad + (1 - enter) * good);
    const [[fates]] = draw({ model: 'burst', loss: [loss], burstLength: 8, goodLoss: good, badLoss: bad }, 200_000, 1);
    expectNear(share(fates), loss, 0.04);
    expectNear(mean(runsOf(fates)), loss / (loss - twice), 0.03);
  });

  it('bursts hit the first packet as often as any other', () => {
    expectNear(share(draw({ model: 'burst', loss: [0.2] }, 1, 10_000).flat(2)), 0.2, 0.05);
  });

  it('bursts grow longer where the loss rate leaves no room for short ones', () => {
    const [[fates]] = draw({ model: 'burst', loss: [0.8], burstLength: 2 }, 50_000, 1);
    expectNear(share(fates), 0.8, 0.01);
    expectNear(mean(runsOf(fates)), 4, 0.04);
  });

  it('an outage takes one span of its share of the time, anywhere alike', () => {
    const trials = draw({ model: 'outage', loss: [0.25] }, 20, 5000).flat();
    expect(trials.every((fates) => share(fates) === 0.25 && text(fates).repeat(2).includes('11111'))).toBe(true);
    for (const packet of [0, 10, 19]) expectNear(share(trials.map((fates) => fates[packet])), 0.25, 0.06);
  });

  it.each(['erasure', 'packet', 'burst', 'outage'] as const)('%s loses nothing at 0 and everything at 1', (model) => {
    for (const trial of draw({ model, loss: [0, 1] }, 5, 50)) expect(trial.map(text)).toEqual(['00000', '11111']);
  });
});

it('loses exactly the packets sent during a given outage, and by default no others', () => {
  const trials = draw({ outages: [{ channel: 2, from: 0.2, to: 0.5 }] }, 10, 50);
  for (const trial of trials) expect(trial.map(text)).toEqual(['0000000000', '0011100000']);
});

it('replays a trace from its start, round and round, and keeps recorded channels in step', () => {
  const record = [true, false, false, false];
  expect(draw({ model: 'trace', trace: [record] }, 6, 1)[0].map(text)).toEqual(['100010', '001000']);
  const trials = draw({ model: 'trace', trace: [record, record] }, 4, 40);
  expect(trials.every(([first, second]) => text(first) === text(second))).toBe(true);
  expect(new Set(trials.map(([first]) => text(first))).size).toBe(4);
});

it('repeats itself for a seed, and leaves one channel’s luck alone when another’s rate changes', () => {
  const second = (options: ChannelOptions) =>
    draw({ model: 'packet', ...options }, 50, 3).map((trial) => text(trial[1]));
  expect(second({ loss: [0.1, 0.3], seed: 7 })).toEqual(second({ loss: [0.9, 0.3], seed: 7 }));
  expect(second({ loss: [0.3], seed: 7 })).not.toEqual(second({ loss: [0.3], seed: 8 }));
});

it.each<[ChannelOptions, RegExp]>([
  [{ loss: [10] }, /0\.1 for 10%/],
  [{ loss: [0.1, 0.1, 0.1] }, /2, not 3/],
  [{ model: 'trace' }, /needs a recorded trace/],
  [{ model: 'trace', trace: [[true], [true], [true]] }, /records 3 channels/],
  [{ outages: [{ channel: 3, from: 0, to: 1 }] }, /channel 3/],
  [{ outages: [{ channel: 1, from: 5, to: 6 }] }, /all is sent in 1 s/],
  [{ outages: [{ channel: 1, from: 0.5, to: 0.2 }] }, /end after/],
])('refuses %j', (options, message) => expect(() => draw(options, 1, 1)).toThrow(message));
