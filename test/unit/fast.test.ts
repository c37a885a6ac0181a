import { describe, expect, it } from 'vitest';
import { decodeFrames, lendFrames, receive } from '../../src-core/codec/decode/decoder.ts';
import { decodeRuns } from '../../src-core/codec/decode/runs.ts';
import { decodeSides } from '../../src-core/codec/decode/segment.ts';
import { readPayload } from '../../src-core/format/payload.ts';
import { readDescription } from '../../src-core/format/read.ts';
import { encodeClip, encodePicture } from '../../src-core/index.ts';
import { scoped } from '../../src-core/kernels/memory.ts';
import { decodeSubset, framesOf, pictureOf, PLAYBACK, psnrAcross } from '../support/pictures.ts';
import { piece } from './channel/material.ts';

const clipOf = (shape, count, options) =>
  encodeClip({ ...shape, playback: PLAYBACK }, framesOf(shape, count), { effort: 'fast', ...options });
const filesOf = ({ descriptions }) => descriptions.map(({ bytes }) => bytes);
const sizeOf = (encoding) => filesOf(encoding).reduce((sum, { length }) => sum + length, 0);
const firstPayloadOf = (encoding) => readPayload(readDescription(filesOf(encoding)[0]).segments.get(0).payload);

describe('the fast effort', () => {
  const photo = piece(256, 192);

  it.each(['l1', 'joint'])('takes under 1.35 times the bytes of normal, by %s', (method) => {
    const [fast, normal] = ['fast', 'normal'].map((effort) => encodePicture(photo, { psnr: [30, 34], method, effort }));
    expect(sizeOf(fast)).toBeLessThan(1.35 * sizeOf(normal));
    expect(Math.min(...fast.subsets.map(({ psnr, bound }) => psnr - bound))).toBeLessThan(0.15);
  });

  it('keeps the networks for a short stream, and meets its bounds with the light model in a long one', () => {
    const [short, long] = [30, 44].map((side) => encodePicture(photo, { psnr: [side, side + 2], effort: 'fast' }));
    expect([short, long].map((encoding) => firstPayloadOf(encoding).isLight)).toEqual([false, true]);
    for (const { received, bound } of long.subsets)
      expect(psnrAcross([photo], decodeSubset(long, received))).toBeGreaterThanOrEqual(bound);
  });

  it.each([1, 2, 4])('fills a budget for an image to within 3%%, in %i channels', (channels) => {
    const budget = { channels, bytes: 9000, loss: [0.1] };
    const share = sizeOf(encodePicture(photo, { budget, effort: 'fast' })) / budget.bytes;
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThan(0.97);
  });

  it.each([undefined, { model: 'packet', loss: [0.1], packetSize: 200 }])(
    'keeps a clip within its budget, over the link %j',
    async (link) => {
      const budget = { channels: 2, bytes: 30_000, loss: link ? undefined : [0.1] };
      const encoding = await clipOf({ width: 128, height: 96, colour: 'ycbcr420' }, 20, { budget, link, group: 4 });
      expect(sizeOf(encoding)).toBeLessThanOrEqual(budget.bytes);
      expect(sizeOf(encoding)).toBeGreaterThan(0.9 * budget.bytes);
    },
  );

  it('gives a long stream whose every prefix is a picture, and a longer one a better', () => {
    const [file] = filesOf(encodePicture(photo, { psnr: [44], effort: 'fast' }));
    const qualities = [0.01, 0.05, 0.2, 0.5, 0.9, 1].map((share) => {
      const descriptions = [{ bytes: file.subarray(0, share * file.length) }];
      return psnrAcross([photo], decodeSubset({ descriptions }, [1]));
    });
    expect(qualities[0]).toBeGreaterThan(15);
    qualities.slice(1).forEach((psnr, before) => expect(psnr).toBeGreaterThan(qualities[before] + 0.5));
  });

  it('codes a large image in tiles, within its bounds', () => {
    const large = pictureOf({ width: 2000, height: 1100, colour: 'grey' });
    const encoding = encodePicture(large, { psnr: [32, 37], effort: 'fast' });
    expect(readDescription(filesOf(encoding)[0]).segments.size).toBeGreaterThan(1);
    for (const { received, bound } of encoding.subsets)
      expect(psnrAcross([large], decodeSubset(encoding, received))).toBeGreaterThanOrEqual(bound);
    expect(Math.min(...encoding.subsets.map(({ psnr, bound }) => psnr - bound))).toBeLessThan(0.3);
  });
});

describe.each([
  ['ycbcr420', {}],
  ['rgb', {}],
  ['grey', { effort: 'normal', motion: 'on', dictionaries: ['sym4', 'cdf97@3:1'] }],
])('decoding a clip in %s', (colour, options) => {
  const shape = { width: 133, height: 71, colour };
  const encode = async (frames) => filesOf(await clipOf(shape, frames, { psnr: [29, 33], group: 7, ...options }));

  it('frame by frame gives the samples of a whole group at once', async () => {
    const parts = (await encode(7))
      .map((file) => readDescription(file))
      .map(({ header, segments }) => ({ header, segment: segments.get(0) }));
    const geometry = { ...shape, frames: 7 };
    const copiesOf = (sides) => sides.map(({ samples }) => [...samples]);
    const runs = scoped(() => Array.from(decodeRuns(parts, geometry), ({ sides }) => copiesOf(sides)));
    expect(runs).toHaveLength(7);
    expect([0, 1].map((j) => runs.flatMap((run) => run[j]))).toEqual(
      scoped(() => copiesOf(decodeSides(parts, geometry))),
    );
  });

  it('into lent memory gives the same frames, concealed ones included', async () => {
    const cut = (await encode(20)).map((file) => file.subarray(0, 0.45 * file.length));
    const reception = receive(cut.map((file) => readDescription(file)));
    const copiesOf = (frames) => Array.from(frames, ({ samples }) => Buffer.from(samples).toString('hex'));
    const frames = copiesOf(decodeFrames(reception));
    expect(frames.length).toBeGreaterThan(7);
    expect(copiesOf(lendFrames(reception, 0))).toEqual(frames);
    expect(copiesOf(lendFrames(reception, 9))).toEqual(frames.slice(9));
  });
});
