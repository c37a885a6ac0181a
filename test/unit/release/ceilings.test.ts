/**
 * Compression must not get worse. ceilings.json has encodes of the bundled samples, each with the total `bytes` that it
 * reached or, under a budget, its expected mean squared `error`. After a gain, run this file with
 * BRAID_LOWER_CEILINGS=1 to write the figures that fell; it raises none.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { afterAll, expect, test } from 'vitest';
import { encodeClip, encodePicture } from '../../../src-core/index.ts';
import { load, PACKAGED, useEnvironment } from '../../support/media.ts';
import { decodeSubset, psnrAcross } from '../../support/pictures.ts';

const ALLOWANCE = 1.02;
const filepath = fileURLToPath(new URL('ceilings.json', import.meta.url));
const cases = JSON.parse(readFileSync(filepath, 'utf8'));

useEnvironment(PACKAGED);

async function encodeSample({ sample, source, options }) {
  const path = fileURLToPath(new URL(`../../../assets/samples/${sample}`, import.meta.url));
  const { width, height, colour, playback, pictures } = await load(path, source);
  const encoding = playback
    ? await encodeClip({ width, height, colour, playback }, pictures, options)
    : encodePicture(pictures[0], options);
  return {
    bytes: encoding.descriptions.reduce((sum, { bytes }) => sum + bytes.length, 0),
    pixels: width * height * pictures.length,
    subsets: encoding.subsets.map(({ received }) => ({
      count: received.length,
      psnr: psnrAcross(pictures, decodeSubset(encoding, received)),
    })),
  };
}

/** Given that anything arrives: the error of a blank picture would swamp the rest. */
function expectedError(subsets, { channels, loss: [loss] }) {
  const chanceOf = (count) => ((1 - loss) ** count * loss ** (channels - count)) / (1 - loss ** channels);
  return subsets.reduce((sum, { count, psnr }) => sum + (chanceOf(count) * 255 ** 2) / 10 ** (psnr / 10), 0);
}

test.each(cases)('$sample with $options stays under its ceiling', async (entry) => {
  const { psnr: bounds, budget } = entry.options;
  const { bytes, pixels, subsets } = await encodeSample(entry);
  if (budget) expect(bytes).toBeLessThanOrEqual((budget.bpp * pixels) / 8);
  else for (const { count, psnr } of subsets) expect(psnr).toBeGreaterThanOrEqual(bounds[count - 1]);

  const [figure, reached] = budget ? ['error', Number(expectedError(subsets, budget).toFixed(2))] : ['bytes', bytes];
  expect(reached).toBeLessThanOrEqual(ALLOWANCE * entry[figure]);
  if (process.env.BRAID_LOWER_CEILINGS) entry[figure] = Math.min(entry[figure], reached);
  else if (ALLOWANCE * reached < entry[figure]) console.warn('This ceiling is slack: run with BRAID_LOWER_CEILINGS=1.');
});

afterAll(async () => {
  if (!process.env.BRAID_LOWER_CEILINGS) return;
  writeFileSync(filepath, await format(JSON.stringify(cases), { ...(await resolveConfig(filepath)), filepath }));
});
