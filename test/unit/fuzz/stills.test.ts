/** The parts of still formats that Braid parses by itself. */
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BraidError } from '../../../src-core/errors.ts';
import { sampleCount } from '../../../src-core/signal/picture.ts';
import { cicpInPng } from '../../../src-main/media/formats/cicp.ts';
import { primaryItem } from '../../../src-main/media/formats/heif.ts';
import { isMotionJpeg } from '../../../src-main/media/formats/motion-jpeg.ts';
import { openTga, parseTgaHeader } from '../../../src-main/media/formats/tga.ts';
import { prepareTiff } from '../../../src-main/media/formats/tiff.ts';
import { temporaryFolder } from '../../support/media.ts';
import { tiffOf } from '../../support/tiff.ts';

const runs = { numRuns: Number(process.env.BRAID_FUZZ_RUNS ?? 500), seed: Number(process.env.BRAID_FUZZ_SEED ?? 1) };
const path = temporaryFolder()('fuzzed');
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

async function readTga(bytes: Buffer) {
  const header = parseTgaHeader(bytes);
  if (!header) return;
  writeFileSync(path, bytes);
  const picture = await openTga({ path, size: bytes.length, head: bytes }, header, () => undefined).read();
  expect(picture.samples).toHaveLength(sampleCount(header));
}

it.each([
  [
    'TIFF',
    tiffOf([
      [Float64Array.of(1), { 254: [1] }],
      [Int16Array.of(1, 2), { 277: [2], 42113: '-9' }],
    ]),
    (bytes) => prepareTiff(path, bytes),
  ],
  ['HEIF', readFileSync(new URL('../media/fixtures/phone.heic', import.meta.url)), primaryItem],
  ['PNG', hex('89504e470d0a1a0a 00000000 49484452 00000000 00000004 63494350 09100001 00000000'), cicpInPng],
  ['JPEG', hex('ffd8 ffe10004 0000 ffc00008 080010001001 ffda0002 12ff0034 ffd9'.repeat(2)), isMotionJpeg],
  ['TGA', hex('000109 00000200 18 00000000 02000200 0820 010203 040506 8100 010100'), readTga],
])('parses or refuses any damaged %s file', async (_, sound, parse) => {
  const changes = fc.array(fc.tuple(fc.nat(sound.length - 1), fc.nat(255)), { maxLength: 4 });
  const property = fc.asyncProperty(changes, fc.nat(2 * sound.length), async (edits, length) => {
    const bytes = Buffer.from(sound);
    for (const [place, value] of edits) bytes[place] = value;
    try {
      await parse(bytes.subarray(0, length));
    } catch (error) {
      expect(error).toBeInstanceOf(BraidError);
    }
  });
  await fc.assert(property, runs);
});
