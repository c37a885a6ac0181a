/** Real sockets, on the loopback interface alone. Nothing here depends on how fast the machine is. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { packetise } from '../../../src-core/channel/index.ts';
import { decode, encodeClip, psnr } from '../../../src-core/index.ts';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { startRelay } from '../../../src-main/network/relay.ts';
import { receive, send } from '../../../src-main/node.ts';
import { pan, piece } from '../channel/material.ts';

const clip = pan(80, 56, 32, 1);
const format = { ...clip[0], playback: DEFAULT_PLAYBACK };
const link = { model: 'burst', loss: [0.15], burstLength: 2, packetSize: 200 };
const encoding = await encodeClip(format, clip, { group: 4, budget: { channels: 2, bitrate: 300_000 }, link });
const files = encoding.descriptions.map(({ bytes }) => bytes);
const decoded = [...decode(files).pictures()];
const photo = piece(96, 64);
const key = Buffer.alloc(32, 1);
const portOf = (address: string) => Number(address.split(':').at(-1));

/** A receiver behind a relay for each of the conditions. `finish` waits for the packets that are still on their way. */
async function listening(conditions, options = {}) {
  const receiver = await receive({ listen: ['udp://127.0.0.1:0'], latency: 3000, timeout: 60, ...options });
  const relays = await Promise.all(
    conditions.map((own, path) => startRelay(portOf(receiver.addresses[0]), own, path + 1)),
  );
  onTestFinished(() => [receiver, ...relays].forEach((each) => each.close()));
  const played = [];
  const playing = (async () => {
    for await (const each of receiver) played.push(each);
  })();
  async function finish() {
    await new Promise((resolve) => setTimeout(resolve, 500));
    receiver.close();
    await playing;
    return { played, frames: played.flatMap(({ pictures }) => pictures), status: receiver.status() };
  }
  return { receiver, relays, to: relays.map(({ address }) => address), finish };
}

describe('a stored clip', () => {
  it('comes through loss, bursts, delay and reordering, with true figures', async () => {
    const { to, finish } = await listening([
      { loss: 0.08, delay: 5, jitter: 40 },
      { loss: 0.12, burstLength: 3, delay: 150 },
    ]);
    const sent = await send(files, { to });
    const { frames, status } = await finish();
    expect(frames).toEqual(decoded);
    expect(sent.seconds).toBeGreaterThan(32 / 25);
    status.paths.forEach(({ packets, lost, repaired }, path) => {
      expect(sent.paths[path].packets).toBe(packetise(files[path]).length + 4);
      expect([packets + lost, repaired, lost > 0]).toEqual([packetise(files[path]).length, lost, true]);
    });
    expect(status.paths[1].meanBurst).toBeGreaterThan(status.paths[0].meanBurst);
  });

  it('goes on while a path is dead, and uses it when it returns', async () => {
    const conditions = [{ loss: 0 }, { loss: 0 }];
    let heard = 0;
    const onPacket = () => (conditions[1].isCut = ++heard > 60 && heard < 110);
    const { to, finish } = await listening(conditions, { onPacket });
    await send(files, { to });
    const { played, frames } = await finish();
    expect(played.map(({ state }) => state[0]).join('')).toMatch(/^w+p+w+$/);
    expect(frames.slice(-4)).toEqual(decoded.slice(-4));
    expect(Math.min(...frames.map((frame, index) => psnr(frame, clip[index])))).toBeGreaterThan(18);
  });

  it('is joined late', async () => {
    const conditions = {
      loss: 0,
      get isCut() {
        return relays[0].bytes.forward < 20_000;
      },
    };
    const { to, relays, finish } = await listening([conditions]);
    await send(files, { to });
    const { frames } = await finish();
    expect(frames.length).toSatisfy((count) => count >= 16 && count <= 20);
    expect(frames.slice(-16)).toEqual(decoded.slice(-16));
  });
});

it('a key keeps out a wrong key, no key, junk and replays, and the budget pays for it', async () => {
  const warnings = [];
  const { receiver, finish } = await listening([], { key, onWarning: (message) => warnings.push(message) });
  const tap = createSocket('udp4').bind(0, '127.0.0.1');
  await once(tap, 'listening');
  onTestFinished(() => void tap.close());
  const tapped = [];
  tap.on('message', (packet) => {
    tapped.push(packet);
    for (const copy of [packet, packet, packet.subarray(1)]) tap.send(copy, portOf(receiver.addresses[0]), '127.0.0.1');
  });
  const options = { encode: { budget: { channels: 1, bytes: 3000 }, link: { packetSize: 300 } }, pace: 1e6 };
  const others = [];
  for (const wrong of [Buffer.alloc(32, 2), undefined])
    others.push(await send(piece(40, 40), { ...options, to: receiver.addresses, key: wrong }));
  const { paths } = await send(photo, { ...options, to: [`udp://127.0.0.1:${tap.address().port}`], key });
  const { frames, status } = await finish();
  expect(paths[0].bytes).toSatisfy((bytes) => bytes <= 3000 && bytes > 2700);
  expect(Math.max(...tapped.map(({ length }) => length))).toBeLessThanOrEqual(300);
  expect(psnr(frames.at(-1), photo)).toBeGreaterThan(30);
  expect(status.dropped).toMatchObject({
    replayed: tapped.length,
    unauthentic: tapped.length + others[0].paths[0].packets + others[1].paths[0].packets,
  });
  expect(warnings).toEqual([expect.stringMatching(/without the key, or with another/)]);
});

it('a live clip gets small reports back, and one that cannot keep up sheds frames but keeps their places', async () => {
  const { to, relays, finish } = await listening([{ loss: 0.1 }, { loss: 0 }], { latency: 100, key });
  const encode = { group: 4, budget: { channels: 2, bitrate: 200_000 }, link: { packetSize: 300 } };
  const slow = { ...format, playback: { ...DEFAULT_PLAYBACK, frameRate: [8, 1] } };
  const { paths } = await send({ format: slow, frames: clip }, { to, encode, key });
  expect((await finish()).frames).toHaveLength(32);
  expect(paths.map(({ loss }) => loss)).toSatisfy(([lossy, clear]) => lossy > clear);
  for (const { bytes } of relays) expect(bytes.back).toSatisfy((back) => back > 0 && back <= 0.04 * bytes.forward);

  // No machine encodes these sixteen frames in the 16 ms that they last.
  const [second, warnings] = [await listening([{ loss: 0 }]), []];
  const fast = { width: 192, height: 128, colour: 'ycbcr420', playback: { ...DEFAULT_PLAYBACK, frameRate: [1000, 1] } };
  const frames = pan(192, 128, 16, 1);
  const source = { format: fast, frames: Array.from({ length: 320 }, (_, index) => frames[index % 16]) };
  const sent = await send(source, { to: second.to, onWarning: (message) => warnings.push(message) });
  expect([sent.frames + sent.shedFrames, sent.shedFrames > 0]).toEqual([320, true]);
  expect(warnings[0]).toMatch(/falling behind/);
  expect((await second.finish()).status.frames).toEqual({ whole: sent.frames, partial: 0, concealed: sent.shedFrames });
});

it('a path that cannot be opened does not stop the others, and a chosen local address is used', async () => {
  const [{ receiver, finish }, warnings] = [await listening([]), []];
  // A reserved address is nobody's own, so no socket can be bound to it, and nothing is sent.
  const to = ['127.0.0.2', '240.0.0.1'].map((from) => `${receiver.addresses[0]}?from=${from}`);
  const { paths } = await send(photo, {
    to,
    encode: { link: { packetSize: 100 }, budget: { channels: 2, bytes: 3000 } },
    pace: 1e6,
    rounds: 3,
    onWarning: (message) => warnings.push(message),
  });
  const { played, status } = await finish();
  expect(warnings).toEqual([expect.stringMatching(/Path 2.*not one of this machine/)]);
  expect(paths[1]).toMatchObject({ packets: 0, errors: paths[0].packets });
  expect(status.paths[0].address).toMatch(/127.0.0.2:/);
  expect(played.at(-1).state).toBe('whole');
  await expect(send(photo, { to: to.slice(1) })).rejects.toThrow(/Cannot send to/);
  await expect(send(files, { to: [...to, to[0]] })).rejects.toThrow(/each of the 2 descriptions/);
});
