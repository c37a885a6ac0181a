/** Files of format version 1, which every later Braid must decode to the same samples. See test/golden/README.md. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decode, DICTIONARY_FAMILIES, inspect } from '../../src-core/index.ts';
import { load } from '../support/media.ts';

const folder = new URL('../golden/', import.meta.url);
const cases = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
  entry.isDirectory() ? [entry.name] : [],
);
const namesIn = (name) => readdirSync(new URL(`${name}/`, folder)).sort();
const read = (name, file) => readFileSync(new URL(`${name}/${file}`, folder));
const descriptionsOf = (name) => namesIn(name).flatMap((file) => (file.endsWith('.braid') ? [read(name, file)] : []));
const samplesOf = (descriptions) => Buffer.concat([...decode(descriptions).pictures()].map(({ samples }) => samples));

describe.each(cases)('the golden encode %s', (name) => {
  const descriptions = descriptionsOf(name);

  it('decodes to its stored output', async () => {
    const stored = await load(`test/golden/${name}/${namesIn(name).find((file) => file.startsWith('central.'))}`);
    const { width, height, colour, playback } = stored;
    expect(decode(descriptions)).toMatchObject({ width, height, colour, warnings: [] });
    expect(decode(descriptions).playback?.frameRate).toEqual(playback?.frameRate);
    expect(samplesOf(descriptions)).toEqual(stored.samples);
  });

  it('decodes to the same samples as ever from fewer descriptions', () => {
    for (const [subset, digest] of Object.entries(JSON.parse(String(read(name, 'sha256.json'))))) {
      const samples = samplesOf(subset.split('+').map((channel) => descriptions[Number(channel) - 1]));
      expect([subset, createHash('sha256').update(samples).digest('hex')]).toEqual([subset, digest]);
    }
  });
});

it('the golden encodes use every dictionary', () => {
  const used = cases.flatMap(descriptionsOf).map((bytes) => inspect(bytes).dictionary.replace(/@.*/, ''));
  expect(new Set(used)).toEqual(new Set(DICTIONARY_FAMILIES));
});
