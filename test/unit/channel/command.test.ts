import { readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { beforeAll, expect, it } from 'vitest';
import { braidIn, expectRefusal } from '../../support/command.ts';
import { ffmpeg, temporaryFolder } from '../../support/media.ts';

const at = temporaryFolder();
const braid = braidIn(at());
const PHOTO = 'simulate =1+1.1of2.braid =1+1.2of2.braid --source =1+1.ppm';
const CLIP = 'simulate clip.1of2.braid clip.2of2.braid --source clip.y4m';

async function json(line: string) {
  const { code, stdout, stderr } = await braid(`${line} --json`);
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

let photo: { psnr: number }[];
let clip: { psnr: number }[];
beforeAll(async () => {
  ffmpeg`-f lavfi -i mandelbrot=61x47 -frames:v 1 ${at('=1+1.ppm')}`;
  ffmpeg`-f lavfi -i mandelbrot=61x47 -vf hflip -frames:v 1 ${at('other.ppm')}`;
  ffmpeg`-f lavfi -i testsrc2=64x48:r=8 -frames:v 20 -pix_fmt yuv420p ${at('clip.y4m')}`;
  photo = (await json('encode =1+1.ppm -o . --psnr 25,30 --method joint')).subsets;
  clip = (await json('encode clip.y4m -o . --psnr 28,32 --method joint --gray --start 5 --frames 8 --group 4')).subsets;
});

const errorAt = ({ psnr }: { psnr: number }) => 255 ** 2 / 10 ** (psnr / 10);

it('gives the mean over the trials, where nothing received decodes as 128', async () => {
  const samples = readFileSync(at('=1+1.ppm')).subarray(-61 * 47 * 3);
  const grey = samples.reduce((sum, sample) => sum + (sample - 128) ** 2, 0) / samples.length;
  const exact = 0.09 * grey + 0.21 * (errorAt(photo[0]) + errorAt(photo[1])) + 0.49 * errorAt(photo[2]);
  const result = await json(`${PHOTO} --model erasure --loss 0.3 --trials 20000 --seed 5`);
  expect(result.expected.meanSquaredError).toBeCloseTo(exact, 6);
  expect(result.meanSquaredError / exact).toBeCloseTo(1, 1);
  expect(errorAt(result)).toBeCloseTo(result.meanSquaredError, 6);
});

it('works out that a clip was encoded in grey, and from which frame', async () => {
  const result = await json(`${CLIP} --model burst --loss 0,1 --trials 3`);
  expect(result.psnr).toBeCloseTo(clip[0].psnr, 6);
  expect(result.stderr).toMatch(/begin at frame 5/);
});

it('replays a trace, and adds outages to it', async () => {
  writeFileSync(at('trace.csv'), '\ufeffZeit;Channel 1;Channel 2\r\n0,1;lost;ok\r\n0,2;lost;ok\r\n');
  const result = await json(`${CLIP} --start 5 --model trace --trace trace.csv --outage 2:0.5-1 --trials 2`);
  expect(result.subsets.map(({ share }) => share)).toEqual([0.5, 0, 0.5, 0]);
});

it('prints the same figures as a table and as CSV, where no text can pass for a formula or a number', async () => {
  const line = `${PHOTO} --packet-size 100 --sweep 0,0.2`;
  const [result, table, csv] = await Promise.all([json(line), braid(line), braid(`${line} --csv`)]);
  expect(table.stdout).toContain(`Exact mean  ${result.expected.psnr.toFixed(2)} dB`);
  expect(table.stdout).toMatch(new RegExp(`20.0% +${result.sweep.points[1].braid.toFixed(2)} dB`));

  const { data, errors } = Papa.parse<Record<string, string>>(csv.stdout, { header: true, skipEmptyLines: true });
  expect(errors).toEqual([]);
  expect(data.filter(({ name }) => !/^[A-Za-z]/.test(name))).toEqual([]);
  expect(data[0].name).toContain('=1+1');
  expect(Number(data.find(({ name }) => name === 'simulated')?.mean_squared_error)).toBe(result.meanSquaredError);
  expect(Number(data.findLast(({ name }) => name === 'Copies')?.psnr)).toBe(result.sweep.points[1].copies);
});

it.each([
  [PHOTO.replace('=1+1.ppm', 'other.ppm'), /not what these descriptions were made from/],
  [PHOTO.replace('=1+1.ppm', 'clip.y4m'), /it is 64×48 .*and they are 61×47/],
  [`${CLIP} --start 4`, /not what these descriptions were made from/],
  [`${PHOTO} --loss 10`, /0\.1 for 10%/],
  [`${PHOTO} --loss 0,1,0`, /2, not 3/],
  [`${PHOTO} --model trace`, /needs a recorded trace/],
  [`${PHOTO} --trace other.ppm`, /other\.ppm: .*trace/],
  [`${PHOTO} clip.1of2.braid`, /different encodes/],
])('refuses %s', async (line, cause) => expectRefusal(await braid(line), cause));
