import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { concatenate } from '../../../src-core/format/bytes.ts';
import { frameSegment } from '../../../src-core/format/framing.ts';
import { writeHeader } from '../../../src-core/format/header.ts';
import { readDescription } from '../../../src-core/format/read.ts';
import { decode, encodeClip, encodePicture, inspect } from '../../../src-core/index.ts';
import { sampleCount } from '../../../src-core/signal/picture.ts';
import { goldenCase, samplesOf, sha256 } from '../../golden/cases.ts';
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
  encodePicture(pictureOf({ width: 70, height: 21, colour: 'rgb' }), {
    psnr: [24, 30],
    bounds: { 1: 38 },
    effort: 'best',
  }),
].map(({ descriptions }) => descriptions.map(({ bytes }) => bytes));
const stored = (name) => readFileSync(new URL(`../../golden/version-2/${name}.1.braid`, import.meta.url));
encodes.push([stored('light')], [stored('light-motion')]);
encodes.push(goldenCase('l1-pair').descriptions, goldenCase('l1-clip-motion').descriptions);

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

/** Gives nothing for a clear refusal. Pictures must be whole, and any other error fails the test. */
function attempt(files) {
  try {
    const decoding = decode(files);
    const pictures = [...decoding.pictures()];
    expect(pictures.map(({ samples }) => samples.length)).toEqual(Array(decoding.frames).fill(sampleCount(decoding)));
    return { digest: sha256(samplesOf(pictures)), warned: decoding.warnings.length > 0 };
  } catch (error) {
    if (error.name !== 'BraidError') throw error;
  }
}

const soundDigests = new Map(encodes.map((files) => [files, attempt(files).digest]));

/** Whether `copy` still has the header of `file`, and whether it has the first segment too. */
function soundPartsOf(copy, file) {
  const { headerBytes, segments } = readDescription(file);
  const alikeUpTo = (end) => Buffer.compare(copy.subarray(0, end), file.subarray(0, end)) === 0;
  return { header: alikeUpTo(headerBytes), segment: alikeUpTo(segments.get(0).end) };
}

describe('the decoder gives whole pictures or a clear refusal', () => {
  it('for files damaged at random: pictures if a segment is sound, and a warning if they differ', () => {
    let salvaged = 0;
    for (let run = 0; run < runs; run++) {
      const files = pick(encodes);
      const damaged = files.map((file) => pick([mutate, (same) => same])(file));
      const result = attempt(damaged);
      const sound = damaged.map((copy, j) => soundPartsOf(copy, files[j]));
      if (sound.every(({ header }) => header) && sound.some(({ segment }) => segment)) expect(result).toBeDefined();
      if (!result || result.digest === soundDigests.get(files)) continue;
      expect(result.warned).toBe(true);
      salvaged++;
    }
    expect(salvaged).toBeGreaterThanOrEqual(Math.floor(runs / 10));
  });

  it('for nonsense under sound checksums, most of which it decodes', () => {
    const digests = new Set();
    for (let run = 0; run < runs; run++) {
      const size = { width: 1 + below(150), height: 1 + below(90), tileSize: 64 * below(3), levels: below(12) };
      const changes = pick([{}, {}, size, { colour: 'grey', group: below(9), frames: below(9) }]);
      const result = attempt(pick(encodes).map((file) => forge(file, changes)));
      if (result) digests.add(result.digest);
    }
    expect(digests.size).toBeGreaterThanOrEqual(Math.floor(runs / 2));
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
