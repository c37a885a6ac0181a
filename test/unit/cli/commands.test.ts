import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { encodeSchema } from '../../../src-core/codec/settings.ts';
import { METHOD_NAMES } from '../../../src-core/format/description.ts';
import { SCHEDULE_NAMES } from '../../../src-core/optimise/names.ts';
import { SOLVERS } from '../../../src-core/solvers/options.ts';
import { braidIn, expectRefusal } from '../../support/command.ts';
import { ffmpeg, psnrBetween, PACKAGED, temporaryFolder, useEnvironment, videoStreamOf } from '../../support/media.ts';

useEnvironment(PACKAGED);
const at = temporaryFolder();
const braid = braidIn(at());
const samplesOf = (name: string) => ffmpeg`-i ${at(name)} -f rawvideo -`;
const [first, second] = ['out/photo.1of2.braid', 'out/photo.2of2.braid'];

async function json(line: string | string[]) {
  const { code, stdout, stderr } = await braid(line);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

let encoded: Awaited<ReturnType<typeof json>>;
beforeAll(async () => {
  ffmpeg`-f lavfi -i mandelbrot=61x47 -frames:v 1 ${at('photo.ppm')}`;
  encoded = await json('encode photo.ppm -o out --psnr 25,30 --bound 2=26 --json');
});

describe('an image', () => {
  it('is reported as the contract says', () => {
    const sizes = [first, second].map((file) => statSync(at(file)).size);
    expect(encoded.descriptions).toMatchObject(
      [first, second].map((file, j) => ({
        file,
        bytes: sizes[j],
        bpp: (8 * sizes[j]) / (61 * 47),
        cardinality: expect.any(Number),
      })),
    );
    expect(encoded.subsets).toMatchObject([
      { received: [1], bound: 25 },
      { received: [2], bound: 26 },
      { received: [1, 2], bound: 30 },
    ]);
  });

  it.each([
    [second, 'side.PNG', 1],
    [`${second} ${first}`, 'central.ppm', 2],
  ])('decodes from %s to the PSNR reported', async (files, output, subset) => {
    expect(await braid(`decode ${files} -o ${output}`)).toMatchObject({ code: 0, stderr: '' });
    const psnr = psnrBetween(samplesOf(output), samplesOf('photo.ppm'));
    expect(psnr).toBeGreaterThanOrEqual(encoded.subsets[subset].bound);
    expect(psnr).toBeCloseTo(encoded.subsets[subset].psnr, 6);
  });

  it('is smoothed by --clean where only one description came', async () => {
    await json(`decode ${second} -o clean.ppm --clean --inpaint --json`);
    const psnr = psnrBetween(samplesOf('clean.ppm'), samplesOf('photo.ppm'));
    expect(psnr).not.toBeCloseTo(encoded.subsets[1].psnr, 4);
    expect(psnr).toBeGreaterThan(encoded.subsets[1].psnr - 0.5);
  });

  it('is described by info, which notices damage', async () => {
    writeFileSync(at('cut.braid'), readFileSync(at(second)).subarray(0, -20));
    const { descriptions } = await json(`info ${first} cut.braid --json`);
    expect(descriptions).toMatchObject([
      { channel: 1, channels: 2, width: 61, height: 47, colour: 'rgb', frames: 1, method: 'l1', warnings: [] },
      { channel: 2, id: descriptions[0].id, warnings: [expect.any(String)] },
    ]);
    expect((await braid(`info ${first} cut.braid`)).stdout).toMatch(/61×47 RGB.*1 of 2 .* whole\n.*2 of 2 .* damaged/s);
  });

  it('decodes, with warnings, past a ruined description and one given twice', async () => {
    writeFileSync(at('ruined.braid'), readFileSync(at(first)).subarray(0, 6));
    const { code, stdout, stderr } = await braid(`decode ruined.braid ${second} ${second} -o rest.ppm`);
    expect([code, stdout]).toEqual([0, 'rest.ppm: 61×47 RGB, from description 2 of 2\n']);
    expect(stderr).toMatch(/^warning: ruined.braid.*left out.\nwarning: .*(twice|more than once)/);
  });

  it('has a PSNR that is a number above its bound when it is exact', async () => {
    writeFileSync(at('-flat é 5%d:.pgm'), `P5 1 1 255\n\x40`);
    const { subsets, descriptions } = await json([
      'encode',
      '-o',
      '-o',
      '--psnr',
      '60',
      '--json',
      '--',
      '-flat é 5%d:.pgm',
    ]);
    expect(subsets).toMatchObject([{ psnr: 999, bound: 60 }]);
    expect(descriptions[0].file).toBe(join('-o', '-flat é 5%d:.1of1.braid'));
  });

  it('fits a budget, and shows the result in tables', async () => {
    const { code, stdout, stderr } = await braid(
      'encode photo.ppm -o budget --gray --name b --channels 2 --bpp 2 --loss 0.1,0.2',
    );
    expect([code, stderr]).toEqual([0, '']);
    const bytes = statSync(at('budget/b.1of2.braid')).size + statSync(at('budget/b.2of2.braid')).size;
    expect(8 * bytes).toBeLessThanOrEqual(2 * 61 * 47);
    expect(stdout).toMatch(new RegExp(`61×47 grey, by joint.*Total +${bytes} .*1\\+2 +[\\d.]+ dB.*Expected`, 's'));
  });

  it('replaces files only by force, and refuses descriptions of different encodes', async () => {
    const before = readFileSync(at(first));
    expectRefusal(await braid('encode photo.ppm -o out --psnr 20,24'), /already exists. Use --force/);
    expect(readFileSync(at(first))).toEqual(before);
    writeFileSync(at('old.braid'), before);
    await json('encode photo.ppm -o out --psnr 20,24 --force --json');
    expectRefusal(await braid(`decode old.braid ${second} -o mixed.png`), /different encodes/);
    expect(existsSync(at('mixed.png'))).toBe(false);
  });
});

describe('a clip', () => {
  const files = 'clip/phone.1of2.braid clip/phone.2of2.braid';
  const frameBytes = 1.5 * 32 * 48;
  beforeAll(async () => {
    ffmpeg`-f lavfi -i mandelbrot=48x32:rate=12:end_pts=20 -f lavfi -i sine -t 0.6 -pix_fmt yuv420p ${at('flat.mp4')}`;
    ffmpeg`-i ${at('flat.mp4')} -c copy -metadata:s:v rotate=90 ${at('phone.mp4')}`;
    const { code, stderr } = await braid('encode phone.mp4 -o clip --psnr 28,33 --start 1 --frames 5 --group 2');
    expect([code, stderr]).toEqual([0, 'warning: Braid codes pictures only, so the audio is left out.\n']);
  });

  it('decodes upright and within its bound, whole or in part', async () => {
    expect(await json(`decode ${files} -o all.y4m --json`)).toMatchObject({ width: 32, height: 48, frames: 5 });
    const shown = ffmpeg`-i ${at('phone.mp4')} -f rawvideo -`.subarray(frameBytes, 6 * frameBytes);
    expect(psnrBetween(samplesOf('all.y4m'), shown)).toBeGreaterThanOrEqual(33);
    await json(`decode ${files} -o part.y4m --start 3 --frames 9 --json`);
    expect(samplesOf('part.y4m')).toEqual(samplesOf('all.y4m').subarray(3 * frameBytes));
  });

  it('leaves nothing behind when it proves damaged after some groups', async () => {
    const frame = `FRAME\n${'x'.repeat(16 * 16)}`;
    mkdirSync(at('failing'));
    writeFileSync(at('bad.y4m'), `YUV4MPEG2 W16 H16 F25:1 Cmono\n${frame.repeat(6)}JUNK!${frame.repeat(3)}`);
    expectRefusal(await braid('encode bad.y4m -o failing --psnr 28,33 --group 2 --effort fast'), /bad.y4m.*damaged/);
    expect(readdirSync(at('failing'))).toEqual([]);
  });

  it('decodes to MP4 and to numbered frames', async () => {
    await json(`decode ${files} -o all.mp4 --json`);
    expect(videoStreamOf(at('all.mp4'))).toMatchObject({ width: 32, r_frame_rate: '12/1', nb_read_frames: '5' });
    await json(`decode ${files} -o frames/f.png --frames 2 --json`);
    expect(readdirSync(at('frames'))).toEqual(['f-0001.png', 'f-0002.png']);
  });
});

describe('bad input', () => {
  it.each([
    ['encode photo.ppm -o none --psnr 27,high', /"high" is not a number/],
    ['encode photo.ppm -o none --psnr 27,200', /200 dB cannot be met/],
    ['encode photo.ppm -o none --psnr 27,33 --bound 1+3=30', /"1\+3" is not a subset/],
    ['encode photo.ppm -o none --channels 2 --bpp 0,5 --loss 0.1', /with a point/],
    ['encode out/photo.1of2.braid -o none --psnr 27', /is a description/],
    ['decode photo.ppm -o none/x.png', /photo.ppm.*not a Braid/],
    ['decode out/photo.1of2.braid -o none/x.doc', /one of .png/],
    ['decode out/photo.1of2.braid -o none/x.png --start 1', /no frame 1/],
    ['info absent.braid', /absent.braid: there is no such file/],
    ['encoed', /Did you mean encode/],
  ])('refuses "%s" and writes nothing', async (line, cause) => {
    expectRefusal(await braid(line), cause);
    expect(existsSync(at('none'))).toBe(false);
  });
});

describe('the command itself', () => {
  it('has an option in its help for every encoder setting, with the true choices and defaults', async () => {
    const help = (await braid('help encode')).stdout.replace(/\s+/g, ' ');
    const fields = Object.keys(encodeSchema.shape).filter((field) => !['bounds', 'budget', 'link'].includes(field));
    for (const text of [...fields.map((field) => `--${field} <`), ...METHOD_NAMES, ...SOLVERS, ...SCHEDULE_NAMES])
      expect(help).toContain(text);
    for (const [field, value] of Object.entries(encodeSchema.parse({ psnr: [30] }))) {
      if (field !== 'psnr') expect(help).toMatch(new RegExp(`--${field} <[^(]*\\(default: ${value}\\)`));
    }
  });

  it('decodes to PNM without zod, sharp or FFmpeg', async () => {
    const log = at('coverage');
    expect((await braid(`decode ${first} -o lean.ppm`, { NODE_V8_COVERAGE: log })).code).toBe(0);
    const { result } = JSON.parse(readFileSync(join(log, readdirSync(log)[0]), 'utf8'));
    // A bundled module that has run shows as a function named after its file, and any other as a script.
    const ran = result.flatMap(({ url, functions }) => [
      url.includes('/dist/cli/') ? '' : url,
      ...functions.filter(({ ranges }) => ranges[0].count > 0).map(({ functionName }) => functionName),
    ]);
    expect(ran).toContain('decodeFrames');
    expect(ran.filter((name: string) => /zod|sharp|ffmpeg/i.test(name))).toEqual([]);
  });
});
