/** Files of format version 1, which every later Braid must decode to the same samples. See test/golden/README.md. */
import { describe, expect, it } from 'vitest';
import * as channel from '../../src-core/channel/index.ts';
import * as codec from '../../src-core/index.ts';
import { goldenCases, samplesOf, sha256 } from '../golden/cases.ts';
import { observeLosses, observeSimulations } from '../golden/losses.ts';

const VERSION_1_DICTIONARIES = 'cdf97 haar db2 db4 db8 sym4 sym6 sym8 sym16 coif2 dct dst'.split(' ');

const braid = { ...codec, ...channel };
const cases = goldenCases();

describe.each(cases)('the golden encode $name', async ({ descriptions, readJson, readPictures }) => {
  const [central, source] = [await readPictures('central'), await readPictures('source')];

  if (central) {
    it('decodes to its stored output', () => {
      const { width, height, colour, playback, pictures } = central;
      const decoding = braid.decode(descriptions);
      expect(decoding).toMatchObject({ width, height, colour, warnings: [] });
      expect(decoding.playback?.frameRate).toEqual(playback?.frameRate);
      expect(sha256(samplesOf(decoding.pictures()))).toBe(sha256(samplesOf(pictures)));
    });
  }

  it('decodes to the same samples as ever from each subset', () => {
    for (const [subset, digest] of Object.entries(readJson('sha256.json'))) {
      const decoding = braid.decode(subset.split('+').map((channel) => descriptions[Number(channel) - 1]));
      expect([subset, sha256(samplesOf(decoding.pictures()))]).toEqual([subset, digest]);
    }
  });

  it('gives the same packets as ever, and the same samples when it is cut, damaged or loses packets', () => {
    expect(observeLosses(braid, descriptions)).toMatchObject(readJson('losses.json'));
  });

  if (source) {
    it('gives the same figures as ever in seeded simulations', async () => {
      expect(await observeSimulations(braid, descriptions, source.pictures)).toEqual(readJson('simulations.json'));
    });
  }
});

it('the golden encodes use every dictionary of version 1', () => {
  const used = cases.flatMap(({ descriptions }) => descriptions.map((bytes) => braid.inspect(bytes).dictionary));
  expect(used.map((name) => name.replace(/@.*/, ''))).toEqual(expect.arrayContaining(VERSION_1_DICTIONARIES));
});
