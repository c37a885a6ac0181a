import { describe, expect, it } from 'vitest';
import { crc32 } from 'node:zlib';
import { cutSegment, readDescription } from '../../src-core/format/read.ts';
import { decode, encodeClip, encodePicture, inspect } from '../../src-core/index.ts';
import { framesOf, pictureOf, PLAYBACK, psnrAcross } from '../support/pictures.ts';

const picture = pictureOf({ width: 96, height: 80, colour: 'rgb' });
const encode = (psnr) => encodePicture(picture, { psnr, method: 'joint' }).descriptions.map(({ bytes }) => bytes);
const [first, second] = encode([32, 36]);

const shape = { width: 48, height: 32, colour: 'ycbcr420' } as const;
const frames = framesOf(shape, 12);
const clip = (await encodeClip({ ...shape, playback: PLAYBACK }, frames, { psnr: [36], group: 4, method: 'joint' }))
  .descriptions[0].bytes;

const picturesOf = (...files) => [...decode(files).pictures()];
const flipped = (file, bit) => file.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));

function isNoticed(file) {
  try {
    return inspect(file).warnings.length > 0;
  } catch (error) {
    return error.name === 'BraidError';
  }
}

describe('a description', () => {
  it('says what it is', () => {
    expect(inspect(second)).toMatchObject({
      channel: 2,
      channels: 2,
      width: 96,
      height: 80,
      colour: 'rgb',
      frames: 1,
      complete: true,
    });
    expect(inspect(clip)).toMatchObject({ ...shape, frames: 12, playback: PLAYBACK, method: 'joint', warnings: [] });
  });

  it('has a small header, which ends in a CRC-32', () => {
    const { headerBytes } = readDescription(first);
    expect(headerBytes).toBeLessThan(28);
    expect(Buffer.from(first).readUInt32LE(headerBytes - 4)).toBe(crc32(first.subarray(0, headerBytes - 4)));
  });

  it('shows every flipped bit', () => {
    for (const file of [first, clip]) {
      const unnoticed = Array.from({ length: 8 * file.length }, (_, bit) => bit).filter(
        (bit) => !isNoticed(flipped(file, bit)),
      );
      expect(unnoticed).toEqual([]);
    }
  });

  it('shows every cut', () => {
    for (const file of [first, clip])
      expect([...file.keys()].filter((length) => !isNoticed(file.subarray(0, length)))).toEqual([]);
  });

  it('decodes better the more of it is left', () => {
    const qualities = [0.15, 0.3, 0.5, 0.75, 1].map((share) =>
      psnrAcross([picture], picturesOf(first.subarray(0, share * first.length))),
    );
    expect(qualities).toEqual([...new Set(qualities)].sort((a, b) => a - b));
    expect(decode([first.subarray(0, 400)]).warnings).toEqual([expect.stringMatching(/1 of 2 is cut short/)]);
  });

  it('decodes up to the block that is damaged', () => {
    const damaged = flipped(first, 8 * 400);
    const [{ payload }] = readDescription(damaged).segments.values();
    expect(payload).toEqual(readDescription(first).segments.get(0).payload.subarray(0, 256));
    expect(decode([damaged]).warnings).toEqual([expect.stringMatching(/is damaged after byte/)]);
  });

  it('keeps the segments after a damaged one, and repeats the last good frame for it', () => {
    const { start, end } = readDescription(clip).segments.get(1);
    const whole = picturesOf(clip);
    for (const damaged of [
      clip.slice().fill(0, start, end),
      Buffer.concat([clip.subarray(0, start + 40), clip.subarray(end)]),
    ]) {
      expect(picturesOf(damaged).slice(8)).toEqual(whole.slice(8));
      expect(picturesOf(damaged).slice(4, 8)).toEqual(Array(4).fill(whole[3]));
      expect([...decode([damaged]).pictures(6)]).toEqual(picturesOf(damaged).slice(6));
    }
  });

  it('gives the same of a segment whether the file or its delivery was cut', () => {
    const segment = readDescription(first).segments.get(0);
    for (let length = segment.start; length <= first.length; length += 7) {
      expect(cutSegment(segment, length - segment.start)).toEqual(
        readDescription(first.subarray(0, length)).segments.get(0),
      );
    }
  });

  it('of a newer version asks for a newer Braid', () => {
    expect(() => inspect(first.map((byte, at) => (at === 3 ? 3 : byte)))).toThrow(/format version 3.*newer Braid/);
    expect(() => inspect(first.map((byte, at) => (at === 4 ? 9 : byte)))).toThrow(/of kind 9.*newer Braid/);
  });
});

describe('descriptions together', () => {
  it('decode the same in any order', () => {
    expect(picturesOf(second, first)).toEqual(picturesOf(first, second));
  });

  it('count once each, and the better copy wins', () => {
    expect(picturesOf(first.subarray(0, 300), first)).toEqual(picturesOf(first));
    expect(decode([first, first])).toMatchObject({ received: [1], warnings: [expect.stringMatching(/given twice/)] });
  });

  it('are refused when they come from different encodes', () => {
    expect(() => decode([first, encode([32, 36.5])[1]])).toThrow(/different encodes/);
  });
});
