import { describe, expect, it } from 'vitest';
import { receive } from '../../../src-core/codec/decode/reception.ts';
import { concatenate } from '../../../src-core/format/bytes.ts';
import { frameSegment } from '../../../src-core/format/framing.ts';
import { writeHeader } from '../../../src-core/format/header.ts';
import { readPayload, writePayload } from '../../../src-core/format/payload.ts';
import { readDescription } from '../../../src-core/format/read.ts';
import { decode, encodePicture } from '../../../src-core/index.ts';
import { allSubsets, channelsOf } from '../../../src-core/signal/subsets.ts';
import { wholeOf } from '../../../src-core/view/cutout.ts';
import { decodeSlice, partitionSlice } from '../../../src-core/view/decode-cutout.ts';
import { fuseCutout } from '../../../src-core/view/side-cutout.ts';
import { load } from '../../support/media.ts';
import { decodeSubset, pictureOf, psnrAcross } from '../../support/pictures.ts';
import { seeded } from '../../support/random.ts';

const [photo] = (await load('assets/samples/astronaut.png')).pictures;
const SIDE = 192;
const rows = Array.from({ length: SIDE }, (_, y) => photo.samples.subarray(3 * ((y + 40) * photo.width + 130)));
const face = {
  ...photo,
  width: SIDE,
  height: SIDE,
  samples: concatenate(rows.map((row) => row.subarray(0, 3 * SIDE))),
};

const encode = (options, picture = face) => encodePicture(picture, { method: 'joint', ...options });
const sizeOf = ({ descriptions }) => descriptions.reduce((sum, { bytes }) => sum + bytes.length, 0);
const payloadOf = (file) => readPayload(readDescription(file).segments.get(0).payload);
const qualityOf = (...files) => psnrAcross([face], [...decode(files).pictures()]);
const sliceOf = (shape) => ({ cutout: { ...wholeOf(shape), reduction: 1 }, start: 0, frames: 1 });

function withPayload(file, payload) {
  const { header } = readDescription(file);
  return concatenate([writeHeader(header), frameSegment(header, 0, payload)]);
}

describe('the default dictionary', () => {
  it.each([
    ['joint', [35]],
    ['joint', [31, 35]],
    ['l1', [31, 35]],
  ])('takes fewer bytes than the wavelet for a photograph, by %s at %j', (method, psnr) => {
    const wavelet = encode({ method, psnr, dictionaries: ['cdf97', 'cdf97@85:85'].slice(0, psnr.length) });
    expect(sizeOf(encode({ method, psnr }))).toBeLessThan(0.95 * sizeOf(wavelet));
  });

  it('is the wavelet for a picture that is sparse in it', () => {
    const wavelet = encode({ psnr: [24], dictionaries: ['cdf97'] });
    const [{ bytes }] = encode({ psnr: [44] }, decodeSubset(wavelet, [1])[0]).descriptions;
    expect(payloadOf(bytes).blocks).toBeUndefined();
    expect(partitionSlice(readDescription(bytes), sliceOf(face))).toEqual([new Int32Array()]);
  });

  it('laps the blocks of a photograph, but not those of a drawing', () => {
    const isLapped = (picture) => payloadOf(encode({ psnr: [36] }, picture).descriptions[0].bytes).blocks.lapped;
    expect(isLapped(face)).toBe(true);
    expect(isLapped(pictureOf({ width: 96, height: 96, colour: 'grey' }, 'saturated'))).toBe(false);
  });
});

describe('a stream of blocks', () => {
  const [{ bytes }] = encode({ psnr: [37], dictionaries: ['blocks'] }).descriptions;
  const cutTo = (share, file = bytes) => file.subarray(0, share * bytes.length);

  it('beats the wavelet’s when both are cut, from a quarter on', () => {
    const [wavelet] = encode({ psnr: [37], dictionaries: ['cdf97'] }).descriptions;
    for (const share of [0.25, 0.5, 0.75, 0.9])
      expect(qualityOf(cutTo(share))).toBeGreaterThan(qualityOf(cutTo(share, wavelet.bytes)));
  });

  it('reveals its partition as it goes, and the blocks always cover the picture', () => {
    const partitions = [0.03, 0.2, 1].map((share) => partitionSlice(readDescription(cutTo(share)), sliceOf(face))[0]);
    expect(partitions[0].length).toBeLessThan(partitions[1].length);
    expect(partitions[1].length).toBeLessThan(partitions[2].length);
    for (const blocks of partitions)
      expect(blocks.reduce((area, width, at) => area + (at % 4 === 2 ? width * blocks[at + 1] : 0), 0)).toBe(SIDE ** 2);
  });

  it('decodes to a whole picture whatever its bytes are', () => {
    const random = seeded(1);
    for (const level of [0, 255, undefined, undefined]) {
      const stream = Uint8Array.from({ length: 3000 }, () => level ?? 256 * random());
      const forged = withPayload(bytes, writePayload({ ...payloadOf(bytes), bitPlanes: level ? 24 : 6, stream }));
      expect([...decode([forged]).pictures()][0].samples).toHaveLength(face.samples.length);
    }
  });

  it('asks for a newer Braid when it names an unknown tool', () => {
    const payload = writePayload(payloadOf(bytes));
    payload[5] |= 128;
    expect(() => qualityOf(withPayload(bytes, payload))).toThrow(/tool from a newer Braid/);
  });

  it('does not let an unknown tool that no checksum covers shut out another description', () => {
    const [first, second] = encode({ psnr: [29, 32] }).descriptions.map((description) => description.bytes);
    const payload = writePayload(payloadOf(first));
    payload[5] |= 128;
    const decoding = decode([withPayload(first, payload).subarray(0, 80), second]);
    expect([...decoding.pictures()]).toEqual([...decode([second]).pictures()]);
    expect(decoding.warnings.join()).toMatch(/Description 1 of 2 is cut short/);
  });
});

describe('the best effort', () => {
  const options = { psnr: [29, 32, 34] };
  const best = encode({ ...options, effort: 'best' });

  it('takes fewer bytes than the normal one', () => {
    expect(sizeOf(best)).toBeLessThan(0.98 * sizeOf(encode(options)));
  });

  it('gives the window, which fuses by itself, the decoder’s pixels for every subset', () => {
    const sides = decodeSlice(receive(best.descriptions.map(({ bytes }) => readDescription(bytes))), sliceOf(face));
    for (const subset of allSubsets(3))
      expect(fuseCutout(sides, 0, subset).samples).toEqual(decodeSubset(best, channelsOf(subset))[0].samples);
  });

  it('improves a cut stream with its filter', () => {
    const [{ bytes }] = encode({ psnr: [37], effort: 'best' }).descriptions;
    const payload = payloadOf(bytes);
    const unfiltered = withPayload(
      bytes,
      writePayload({ ...payload, filtering: { ...payload.filtering, strength: 0 } }),
    );
    for (const length of [0.2, 0.6].map((share) => share * bytes.length))
      expect(qualityOf(bytes.subarray(0, length))).toBeGreaterThan(qualityOf(unfiltered.subarray(0, length)) + 0.1);
  });
});

it.each(['l1', 'joint'])('a much poorer description is left out where it would do harm, by %s', (method) => {
  const encoding = encode({ method, psnr: [26, 30], bounds: { 1: 40 } });
  const [first, second] = encoding.descriptions.map(({ bytes }) => bytes);
  expect(qualityOf(first, second)).toBeGreaterThanOrEqual(qualityOf(first));
  expect(qualityOf(withPayload(first, writePayload({ ...payloadOf(first), fallbacks: [] })), second)).toBeLessThan(
    qualityOf(first),
  );
});
