import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BraidError } from '../../../src-core/errors.ts';
import { sampleCount, type Picture } from '../../../src-core/signal/picture.ts';
import { inspectInput } from '../../../src-main/media/input.ts';
import { decodePnm, encodePnm } from '../../../src-main/media/formats/pnm.ts';
import { openY4m } from '../../../src-main/media/formats/uncompressed.ts';
import { parseY4mHeader } from '../../../src-main/media/formats/y4m.ts';
import { temporaryFolder } from '../../support/media.ts';

const at = temporaryFolder();
const runs = { numRuns: Number(process.env.BRAID_FUZZ_RUNS ?? 600), seed: Number(process.env.BRAID_FUZZ_SEED ?? 1) };

const insertion = fc.oneof(
  fc.constantFrom(
    '',
    ' ',
    '\n',
    '\r\n',
    '#',
    '-',
    ':',
    '0',
    '9',
    '30000',
    '65536',
    '9'.repeat(400),
    'FRAME',
    'C444',
    'It',
  ),
  fc.string({ unit: 'binary-ascii', maxLength: 3 }),
  fc.constant('\xff'),
);

/** One of the files after a few cuts and insertions. */
const damaged = (...files: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...files),
      fc.array(fc.tuple(fc.nat(999), fc.nat(3), insertion), { maxLength: 4 }),
      fc.nat(300),
    )
    .map(([file, edits, end]) => {
      const splice = (text: string, [place, removed, added]: (typeof edits)[0]) =>
        text.slice(0, place % (text.length + 1)) + added + text.slice((place % (text.length + 1)) + removed);
      return Buffer.from(edits.reduce(splice, file).slice(0, end < 60 ? end : undefined), 'latin1');
    });

/** The parser refuses in words, or gives whole pictures that take no more room than the file can account for. */
async function expectSound(bytes: Buffer, parse: () => Promise<Picture[]>) {
  const outcome = await parse().catch((error: unknown) => error);
  if (!Array.isArray(outcome)) return void expect(outcome).toBeInstanceOf(BraidError);
  for (const picture of outcome) expect(picture.samples.length).toBe(sampleCount(picture));
  expect(outcome.reduce((sum, { samples }) => sum + samples.length, 0)).toBeLessThanOrEqual(8 * bytes.length);
}

it('reads or refuses any damaged PNM file', async () => {
  const files = damaged(
    'P1 3 2 101010',
    'P2\n# note\n2 2\n15\n0 5 10 15\n',
    'P3 1 1 999 1 2 3',
    'P4 9 2\nabcd',
    'P5 3 2 255\nabcdef',
    'P6 1 2 65535\nabcdefghijkl',
  );
  await fc.assert(
    fc.asyncProperty(files, (bytes) => expectSound(bytes, async () => [decodePnm(bytes)])),
    runs,
  );
});

it('reads back any PNM file that it writes', () => {
  const pictures = fc
    .record({
      width: fc.integer({ min: 1, max: 5 }),
      height: fc.integer({ min: 1, max: 5 }),
      colour: fc.constantFrom('grey', 'rgb'),
    })
    .chain((shape) =>
      fc
        .uint8Array({ minLength: sampleCount(shape), maxLength: sampleCount(shape) })
        .map((samples) => ({ ...shape, samples })),
    );
  fc.assert(
    fc.property(pictures, (picture) => void expect(decodePnm(Buffer.concat(encodePnm(picture)))).toEqual(picture)),
    runs,
  );
});

it('reads or refuses any damaged Y4M file', async () => {
  async function read(bytes: Buffer) {
    writeFileSync(at('fuzz.y4m'), bytes);
    const file = inspectInput(at('fuzz.y4m'));
    const frames = [];
    const header = parseY4mHeader(file.head);
    if (!header.stored) return [];
    for await (const frame of openY4m(file, header, header.stored, () => undefined).read(0)) frames.push(frame);
    return frames;
  }
  const files = damaged(
    'YUV4MPEG2 W2 H2 F30000:1001 Ip A1:1 C420jpeg XCOLORRANGE=FULL\nFRAME\nabcdefFRAME Ip\nghijkl',
    'YUV4MPEG2 W3 H1 Cmono\nFRAME\nabcFRAME\ndefFRAME\nghi',
  );
  await fc.assert(
    fc.asyncProperty(files, (bytes) => expectSound(bytes, () => read(bytes))),
    runs,
  );
});
