import { describe, expect, it } from 'vitest';
import { concatenate } from '../../../src-core/format/bytes.ts';
import { frameSegment } from '../../../src-core/format/framing.ts';
import { writeHeader } from '../../../src-core/format/header.ts';
import { readDescription } from '../../../src-core/format/read.ts';
import { decode, encodeClip, encodePicture, inspect } from '../../../src-core/index.ts';
import { sampleCount } from '../../../src-core/signal/picture.ts';
import { framesOf, pictureOf, PLAYBACK } from '../../support/pictures.ts';
import { seeded } from '../../support/random.ts';

const runs = Number(process.env.BRAID_FUZZ_RUNS ?? 400);
const random = seeded(Number(process.env.BRAID_FUZZ_SEED ?? 1));
const below = (count) => Math.floor(random() * count);
const pick = (list) => list[below(list.length)];

const shape = { width: 40, height: 27, colour: 'ycbcr420' } as const;
const encodes = [
  encodePicture(pictureOf({ width: 45, height: 31, colour: 'rgb' }), { psnr: [28, 33], dictionaries: ['sym8', 'dct'] }),
  await encodeClip({ ...shape, playback: PLAYBACK }, framesOf(shape, 7), {
    psnr: [30, 34],
    method: 'joint',
    group: 4,
    motion: 'on',
  }),
].map(({ descriptions }) => descriptions.map(({ bytes }) => bytes));

function mutate(bytes) {
  const at = below(pick([16, 60, bytes.length]));
  const noise = Uint8Array.from({ length: 1 + below(pick([2, 300])) }, () => pick([0, 255, below(256)]));
  const rest = pick([bytes.length, at, at + noise.length, at + below(200)]);
  return concatenate([bytes.subarray(0, at), pick([noise, noise, new Uint8Array()]), bytes.subarray(rest)]);
}

/** Sound checksums around nonsense, so that it reaches the decoder. */
function forge(file, changes = {}, change = mutate) {
  const { header, segments } = readDescription(file);
  const forged = { ...header, ...changes };
  return concatenate([
    writeHeader(forged),
    ...[...segments].map(([number, { payload }]) => frameSegment(forged, number, change(payload))),
  ]);
}

function expectPicturesOrRefusal(files) {
  let decoding;
  try {
    decoding = decode(files);
    const lengths = [...decoding.pictures()].map(({ samples }) => samples.length);
    expect(lengths).toEqual(Array(decoding.frames).fill(sampleCount(decoding)));
  } catch (error) {
    if (error.name !== 'BraidError') throw error;
  }
}

describe('the decoder gives whole pictures or a clear refusal', () => {
  it('for files damaged at random', () => {
    for (let run = 0; run < runs; run++)
      expectPicturesOrRefusal(pick(encodes).map((file) => pick([mutate, (same) => same])(file)));
  });

  it('for nonsense under sound checksums', () => {
    for (let run = 0; run < runs; run++) {
      const size = { width: 1 + below(150), height: 1 + below(90), tileSize: 64 * below(3), levels: below(12) };
      const changes = pick([{}, {}, size, { colour: 'grey', group: below(9), frames: below(9) }]);
      expectPicturesOrRefusal(pick(encodes).map((file) => forge(file, changes)));
    }
  });

  it.each([
    [{ width: 2 ** 31, height: 2 ** 31 }, /too large/],
    [{ width: 30_000, height: 30_000 }, /too large/],
    [{ width: 0 }, /not a valid size/],
    [{ frames: 2 ** 30 }, /too many/],
    [{ width: 14_000, height: 14_000, frames: 64, group: 64 }, /impossible group/],
    [{ width: 8000, height: 8000, tileSize: 8192 }, /impossible tile size/],
  ])('for a header that claims %j', (changes, cause) => {
    expect(() => inspect(forge(encodes[1][0], changes, (same) => same))).toThrow(cause);
  });
});
