import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { decode, encodePicture } from '../../../src-core/index.ts';
import { info } from '../../../src-main/jobs/info/info.ts';
import { gradient, temporaryFolder } from '../../support/media.ts';

const at = temporaryFolder();
const picture = { width: 64, height: 64, colour: 'grey', samples: gradient(64, 64, 1) } as const;
const intact = encodePicture(picture, { psnr: [60] }).descriptions[0].bytes;
const damaged = intact.map((byte, index) => (index === intact.length - 20 ? ~byte : byte));

it.each([
  ['first', [damaged, intact]],
  ['second', [intact, damaged]],
])('decodes the intact copy of a description, and reports no damage, when a damaged one comes %s', (_, copies) => {
  const decoding = decode(copies);
  expect([...decoding.pictures()]).toEqual([...decode([intact]).pictures()]);
  expect(decoding.warnings).toEqual([expect.stringContaining('given twice')]);
});

it('tells the better copy by its usable bytes, and can pass over a ruined one', async () => {
  const copies = { 'ruined.braid': intact.subarray(0, 6), 'damaged.braid': damaged, 'intact.braid': intact };
  for (const [name, bytes] of Object.entries(copies)) writeFileSync(at(name), bytes);
  const warnings: string[] = [];
  const context = { progress: () => undefined, warn: (message: string) => warnings.push(message) };
  const { descriptions } = await info(
    { files: Object.keys(copies).map((name) => at(name)), skipRuined: true },
    context,
  );
  expect(descriptions[0].usableBytes).toBeLessThan(descriptions[1].usableBytes);
  expect(warnings).toEqual([expect.stringMatching(/ruined.braid.*left out/)]);
});
