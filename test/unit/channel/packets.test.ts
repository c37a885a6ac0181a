import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as library from '../../../src-core/channel/index.ts';
import { reassemble } from '../../../src-core/channel/packets/packetise.ts';
import { packetsOf as packetise } from '../../../src-core/channel/packets/send.ts';
import { transmit } from '../../../src-core/channel/simulation/transmit.ts';
import type { Description } from '../../../src-core/format/description.ts';
import { cutSegment } from '../../../src-core/format/read.ts';
import { encodePicture, psnr } from '../../../src-core/index.ts';
import { decode, descriptionsOf, pan, piece } from './material.ts';

const clip = await descriptionsOf(pan(48, 32, 12, 2), { psnr: [32, 36], method: 'joint', group: 4 });
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const payloads = ({ segments }: Description) => [...segments].map(([number, { payload }]) => [number, hex(payload)]);
const partOf = (packet: Uint8Array) => Buffer.from(packet).readUIntBE(1, 3);

it('numbers and checksums packets as the manual says, and fills all but the last of each segment', () => {
  const packets = packetise(clip[1], 100).map((packet) => Buffer.from(packet));
  packets.forEach((packet, index) => {
    expect([packet[0], packet.readUInt32BE(4), packet.readUInt32BE(8)]).toEqual([0x12, clip[1].header.id, index]);
    expect(packet.readUInt32BE(packet.length - 4)).toBe(crc32(packet.subarray(0, -4)));
    expect(packet.length).toBeLessThanOrEqual(100);
    if (packets[index + 1] && partOf(packets[index + 1]) > 0) expect(packet.length).toBe(100);
  });
  const firsts = packets.filter((packet) => partOf(packet) === 0);
  expect(firsts.map((packet) => packet.toString('latin1', 12, 15))).toEqual(['BRD', 'BRD', 'BRD']);
});

it('reassembles packets of any size, in any order, with doubles and the channels mixed', () => {
  const arrivals = fc.integer({ min: 64, max: 1500 }).chain((size) => {
    const packets = clip.flatMap((description) => packetise(description, size));
    return fc.shuffledSubarray([...packets, packets[1]], { minLength: packets.length + 1 });
  });
  const property = fc.property(arrivals, (packets) => {
    const received = reassemble(packets);
    expect(received.map(payloads)).toEqual(clip.map(payloads));
    expect(received.map(({ header, warnings }) => [header, warnings])).toEqual(clip.map(({ header }) => [header, []]));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

it('decodes the later groups of a clip when the very first packet is lost', () => {
  const [received] = reassemble(packetise(clip[0], 100).slice(1));
  expect(payloads(received)).toEqual(payloads(clip[0]).slice(1));
  expect(received.warnings).toEqual(['Description 1 of 2 lost packets: 1 of its 3 segments did not come whole.']);
  const frames = decode([received]).map(({ samples }) => hex(samples));
  expect(frames[0]).toMatch(/^(80)+$/);
  expect(frames.slice(4)).toEqual(
    decode([clip[0]])
      .slice(4)
      .map(({ samples }) => hex(samples)),
  );
});

it('keeps a segment up to its first gap, and takes any flipped bit for a loss', () => {
  const packets = packetise(clip[0], 100);
  const [[, whole], ...later] = payloads(clip[0]);
  const expected = payloads(reassemble(packets.filter((_, index) => index !== 2))[0]);
  expect(expected.slice(1)).toEqual(later);
  // Two packets carry 168 bytes: the header, 5 bytes that head the segment, and then its payload.
  expect(expected[0][1]).toBe(String(whole).slice(0, 2 * (168 - clip[0].headerBytes - 5)));
  for (let bit = 0; bit < 8 * packets[2].length; bit += 7) {
    const damaged = packets[2].map((byte, index) => (index === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
    expect(payloads(reassemble(packets.map((packet, index) => (index === 2 ? damaged : packet)))[0])).toEqual(expected);
  }
});

it('keeps two encodes on one channel apart, and ignores what is no packet', async () => {
  const [other] = await descriptionsOf([piece(32, 32)], { psnr: [30] });
  const received = reassemble([
    ...packetise(clip[0], 80),
    new Uint8Array(3),
    new Uint8Array(90),
    ...packetise(other, 80),
  ]);
  expect(received.map(payloads)).toEqual([clip[0], other].map(payloads));
});

it('refuses a description that is cut already, and a packet size that leaves no room', () => {
  const segments = new Map(
    [...clip[0].segments].map(([number, segment]) => [number, cutSegment(segment, 50) ?? segment]),
  );
  expect(() => packetise({ ...clip[0], segments })).toThrow(/already cut short/);
  expect(() => packetise(clip[0], 16)).toThrow(/packet size/);
});

it('sends each group while it plays, and strands the rest of a group after an outage', () => {
  const { duration, lanes, delivered } = transmit(clip, {
    packetSize: 64,
    outages: [{ channel: 2, from: 0.2, to: 0.24 }],
  });
  expect(duration).toBe(12 / 25);
  expect(lanes[0].every(({ fate }) => fate === 'used')).toBe(true);
  expect(lanes[1].map(({ bytes }) => bytes)).toEqual(packetise(clip[1], 64).map(({ length }) => length));
  for (const { from, to, fate } of lanes[1]) {
    const time = (from + to) / 2;
    expect(fate).toBe(time < 0.2 || time > 8 / 25 ? 'used' : time < 0.24 ? 'lost' : 'stranded');
  }
  expect(
    [...reassemble(delivered)[1].segments.values()].map(({ payload, length }) => payload.length === length),
  ).toEqual([true, false, true]);
});

it('takes files to packets and packets to pictures through the library', async () => {
  const photo = piece(48, 48);
  const { descriptions, subsets } = encodePicture(photo, { psnr: [30, 34], method: 'joint' });
  const files = descriptions.map(({ bytes }) => bytes);
  const { delivered } = library.transmit(files, { model: 'packet', loss: [1, 0], packetSize: 200 });
  expect(delivered.map(hex)).toEqual(library.packetise(files[1], 200).map(hex));

  const decoding = library.decodePackets(delivered);
  expect(decoding).toMatchObject({ received: [2], warnings: [] });
  expect(psnr(photo, [...decoding.pictures()][0])).toBeCloseTo(subsets[1].psnr, 9);
  expect((await library.simulate(files, photo, { loss: [0] })).psnr).toBeCloseTo(subsets[2].psnr, 9);
  expect(() => library.decodePackets(delivered.slice(1))).toThrow(/nothing to decode/);
});
