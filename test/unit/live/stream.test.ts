/** The streaming encoder and decoder, on a clock of the tests' own. */
import { describe, expect, it } from 'vitest';
import { decodePackets, StreamDecoder, StreamEncoder } from '../../../src-core/channel/index.ts';
import { roundsOf, storedPackets } from '../../../src-core/channel/live/carousel.ts';
import { writeEnd } from '../../../src-core/channel/live/messages.ts';
import { linkSchema } from '../../../src-core/channel/models/settings.ts';
import { readBraidFiles } from '../../../src-core/channel/packets/file.ts';
import { readProtectedPacket, writeProtectedPacket } from '../../../src-core/channel/packets/protected-packet.ts';
import { decode, encodePicture, psnr } from '../../../src-core/index.ts';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { goldenCase } from '../../golden/cases.ts';
import { seeded, shuffled } from '../../support/random.ts';
import { pan, piece } from '../channel/material.ts';

const [GROUP, GROUP_TIME, LATENCY] = [4, 160, 100];
const clip = pan(48, 32, 26, 2);
const format = { ...clip[0], playback: DEFAULT_PLAYBACK };
const OPTIONS = {
  group: GROUP,
  budget: { channels: 2, bitrate: 200_000 },
  link: { model: 'packet', loss: [0.1], packetSize: 200 },
};
const groupOf = (g: number) => clip.slice(GROUP * g, GROUP * (g + 1));
const bytesOf = (packets) => packets.reduce((sum, { length }) => sum + length, 0);

/** Every packet with its time of sending. */
function streamOf(skipped: number[] = []) {
  const encoder = new StreamEncoder(format, OPTIONS);
  const packets = [0, 1, 2, 3, 4, 5, 6].flatMap((group) => {
    if (skipped.includes(group)) return encoder.skip(GROUP) ?? [];
    return encoder
      .encode(groupOf(group))
      .flatMap((lane, path) =>
        lane.map((bytes, turn) => ({ bytes, group, path, turn, at: GROUP_TIME * (group + turn / lane.length) })),
      );
  });
  return [...packets, { bytes: encoder.end(), group: 7, path: 0, turn: 0, at: 7 * GROUP_TIME }];
}

function run(packets, options = {}, until = 2000) {
  const decoder = new StreamDecoder({ latency: LATENCY, ...options });
  const [queue, played, dropped] = [[...packets].sort((a, b) => a.at - b.at), [], {}];
  for (let now = 0; now < until; now += 10) {
    while (queue[0]?.at <= now) {
      const outcome = decoder.add(queue.shift().bytes, now);
      if (typeof outcome === 'string') dropped[outcome] = 1 + (dropped[outcome] ?? 0);
    }
    for (const each of decoder.play(now)) played.push({ ...each, now });
  }
  played.push(...decoder.finish(until));
  const states = played.flatMap(({ state, pictures }) => pictures.map(() => state[0])).join('');
  return { played, states, frames: played.flatMap(({ pictures }) => pictures), dropped, figures: decoder.figures() };
}

const stream = streamOf();
const clear = run(stream);

describe('a stream', () => {
  it('keeps within its rate in every group, and plays each one when it has had its time and the latency', () => {
    for (const path of [0, 1]) {
      const own = stream.filter((packet) => packet.path === path && packet.group === 3);
      expect(bytesOf(own.map(({ bytes }) => bytes))).toSatisfy((bytes) => bytes <= 2000 && bytes > 1950);
    }
    expect(clear.played.map(({ now }) => now)).toEqual(
      [0, 1, 2, 3, 4, 5, 6].map((group) => GROUP_TIME * (group + 1) + LATENCY),
    );
    expect(clear.states).toBe('w'.repeat(26));
    expect(Math.min(...clear.frames.map((frame, index) => psnr(frame, clip[index])))).toBeGreaterThan(33);
    expect([...decodePackets(stream.map(({ bytes }) => bytes)).pictures()]).toEqual(clear.frames);
  });

  it('takes packets reordered, doubled, and late on one path, and counts the losses of each', () => {
    const random = seeded(1);
    const kept = stream.filter(({ path, turn, group }) => !(path === 1 && group === 2 && (turn === 3 || turn === 4)));
    const jumbled = [...kept, ...kept.slice(0, 9)].map((packet) => ({
      ...packet,
      at: packet.at + 60 * packet.path + 30 * random(),
    }));
    const { frames, figures, dropped } = run(jumbled);
    expect(frames).toEqual(clear.frames);
    expect(dropped).toEqual({ doubled: 9 });
    expect(figures.map(({ lost, bursts, repaired }) => [lost, bursts, repaired])).toEqual([
      [0, 0, 0],
      [2, 1, 2],
    ]);
  });

  it("keeps every frame's place through lost groups, the first and the last among them, and a dead path", () => {
    const arrives = ({ group, path, turn }) =>
      group === 0 ? turn === 0 && path === 0 : group === 4 ? path === 1 : group !== 2 && group !== 6;
    const { states, frames, figures } = run(stream.filter(arrives));
    expect(states).toBe('ccccwwwwccccwwwwppppwwwwcc');
    expect(frames.slice(7, 13)).toEqual([7, 7, 7, 7, 7, 12].map((index) => clear.frames[index]));
    expect(psnr(frames[17], clip[17])).toBeGreaterThan(18);
    expect(figures.map(({ lost }) => lost)).toEqual([20, 10]);
  });

  it('does not take frames that the sender left out for lost packets', () => {
    const { states, figures } = run(streamOf([2, 3]));
    expect(states).toBe('wwwwwwwwccccccccwwwwwwwwww');
    expect(figures.map(({ lost }) => lost)).toEqual([0, 0]);
  });

  it('is joined in the middle', () => {
    expect(run(stream.filter(({ at }) => at > 2.9 * GROUP_TIME)).frames).toEqual(clear.frames.slice(12));
  });

  it('gives a player frames on time while nothing comes, and no more of them for that', () => {
    const { played, states } = run(
      stream.filter(({ group }) => group < 2 || group > 4),
      { continuous: true },
    );
    expect(states).toBe('wwwwwwwwccccccccccccwwwwww');
    expect(Math.max(...played.slice(1).map(({ now }, index) => now - played[index].now))).toBeLessThanOrEqual(
      1.5 * GROUP_TIME,
    );
  });

  it.each([
    ['as another stream', streamOf()],
    ['with the same packets', stream],
  ])("survives its sender's restart %s", (_, again) => {
    const packets = [
      ...stream.filter(({ group }) => group < 5),
      ...again.map((packet) => ({ ...packet, at: packet.at + 1000 })),
    ];
    expect(run(packets, {}, 3000).frames).toEqual([...clear.frames.slice(0, 20), ...clear.frames]);
  });

  it('drops junk, absurd packets and another sender, and plays on', () => {
    const random = seeded(2);
    const changed = (change) =>
      stream
        .slice(30, 60)
        .map(({ bytes, at }) => ({ at, bytes: writeProtectedPacket({ ...readProtectedPacket(bytes), ...change() }) }));
    const junk = stream.map(({ at }) => ({
      at,
      bytes: Uint8Array.from({ length: 300 * random() }, () => 256 * random()),
    }));
    const foreign = streamOf().filter(({ group }) => group === 1);
    const strays = changed(() => ({ id: Math.floor(2 ** 32 * random()) }));
    const forgedEnd = { at: 500, bytes: writeEnd({ id: readProtectedPacket(stream[0].bytes).id, frames: 2 ** 30 }) };
    const { frames, dropped } = run(
      [...stream, ...junk, ...foreign, ...strays, ...changed(() => ({ group: 50_000 })), forgedEnd],
      {},
      1400,
    );
    expect(dropped).toEqual({ junk: junk.length, refused: 30 });
    expect(frames.slice(0, 26)).toEqual(clear.frames);
    expect(frames.length).toBeLessThanOrEqual(26 + 3 * GROUP);
  });

  it('is refused, with the cause, where it is over the limit', () => {
    const causes = [];
    const { frames, dropped } = run(stream, { mostPixels: 6000, onRefusal: (cause) => causes.push(cause) });
    expect(causes).toEqual([expect.stringMatching(/4 frames of 48×32.* over the receiver's limit/)]);
    expect([frames.length, dropped.refused > 100]).toEqual([0, true]);
  });
});

it('with reports, a sender designs for the real loss, and moves its budget off a dead path and back', () => {
  const busy = pan(80, 56, GROUP, 1);
  const encoder = new StreamEncoder({ ...format, ...busy[0] }, { ...OPTIONS, link: { ...OPTIONS.link, loss: [0.01] } });
  const [decoder, random] = [new StreamDecoder({ latency: 0 }), seeded(3)];
  const history = Array.from({ length: 26 }, (_, group) => {
    const lanes = encoder.encode(busy);
    const isDead = group >= 14 && group < 20;
    lanes.forEach((lane, path) =>
      lane.forEach((bytes) => random() < 0.2 || (isDead && path === 1) || decoder.add(bytes, group * GROUP_TIME)),
    );
    const played = [...decoder.play((group + 1) * GROUP_TIME)];
    expect(encoder.takeReport(decoder.report()?.packet ?? new Uint8Array())).toBe(decoder.id !== undefined);
    return { bytes: lanes.map(bytesOf), isWhole: played.at(-1)?.state === 'whole' };
  });
  const wholeIn = (from: number, to: number) => history.slice(from, to).filter(({ isWhole }) => isWhole).length;
  expect(wholeIn(0, 2)).toBeLessThan(2);
  expect(wholeIn(6, 14)).toBeGreaterThanOrEqual(7);
  expect(history[18].bytes).toSatisfy(([working, dead]) => working > 3500 && dead <= 200 && working + dead <= 4000);
  expect(wholeIn(17, 20)).toBeGreaterThanOrEqual(2);
  expect(history[25].bytes).toSatisfy(([a, b]) => a === b);
  const [{ sent, lost }] = encoder.reported;
  expect(lost / sent).toSatisfy((loss) => Math.abs(loss - 0.2) < 0.06);
});

describe('an image that goes round and round', () => {
  const photo = piece(96, 64);
  const link = linkSchema.parse({ model: 'packet', packetSize: 200 });
  const protectedFiles = encodePicture(photo, { budget: { channels: 2, bytes: 4000 }, link }).descriptions.map(
    ({ bytes }) => bytes,
  );

  it.each([
    ['protected descriptions', protectedFiles],
    ["release 1's plain descriptions", goldenCase('l1-pair').descriptions],
  ])('improves until it is whole for one who starts late and hears little, from %s', (_, files) => {
    const rounds = roundsOf(storedPackets(readBraidFiles(files), link, 0.99).groups[0]);
    const sent = Array.from({ length: 40 }, () => rounds.next().value.flat().map(writeProtectedPacket));
    expect(new Set(sent.flat().map(String)).size).toBe(40 * sent[0].length);
    expect(Math.max(...sent.flat().map(({ length }) => length))).toBeLessThanOrEqual(200);
    const heard = shuffled(sent.slice(3).flat(), 1).slice(0, 2 * sent[0].length);
    const { played } = run(
      heard.map((bytes, turn) => ({ bytes, at: 300 * turn })),
      {},
      300 * heard.length,
    );
    expect(played.length).toBeGreaterThan(1);
    expect(played.map(({ state }) => state).lastIndexOf('partial')).toBe(played.length - 2);
    expect(played.at(-1).pictures).toEqual([...decode(files).pictures()]);
  });
});
