/** Wildcards, folders, batches and pipes. The command is run without a shell, as Windows runs it. */
import { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { distinctNames } from '../../../src-main/cli/batch.ts';
import { crop, scale } from '../../../src-main/cli/geometry.ts';
import { expandWildcards, noteOnFolder } from '../../../src-main/cli/inputs.ts';
import { refuseSpacedLists } from '../../../src-main/cli/lists.ts';
import { braidIn, COMMAND, expectRefusal, start } from '../../support/command.ts';
import { ffmpeg, gradient, PACKAGED, psnrBetween, temporaryFolder, useEnvironment } from '../../support/media.ts';

useEnvironment(PACKAGED);
const at = temporaryFolder();
const braid = braidIn(at());
const pixels = gradient(40, 30, 3);
const photo = Buffer.concat([Buffer.from('P6 40 30 255\n'), pixels]);

function piped(line: string, input: Uint8Array) {
  const env = { ...process.env, BRAID_THREADS: '1', TMPDIR: at('tmp') };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...line.split(' ')], {
    cwd: at(),
    input,
    env,
  });
  expect(status, String(stderr)).toBe(0);
  expect(readdirSync(at('tmp'))).toEqual([]);
  return { stdout, stderr: String(stderr) };
}

let batch: Awaited<ReturnType<typeof braid>>;
beforeAll(async () => {
  for (const folder of ['in', 'tmp', 'one']) mkdirSync(at(folder));
  for (const [name, contents] of Object.entries({
    'a.ppm': photo,
    'b.ppm': 'P6 9',
    'c.ppm': photo.map((byte, index) => (index > 400 ? byte >> 1 : byte)),
    '._a.ppm': '',
  })) {
    writeFileSync(at('in', name), contents);
  }
  batch = await braid('encode in/*.ppm in/a.ppm -o out --psnr 30,35 --crop 32x24+2+2 --scale 50%');
  for (const name of ['a.1of2.braid', 'a.2of2.braid']) copyFileSync(at('out', name), at('one', name));
});

describe('a batch', () => {
  it('goes on past a bad input, sums up, and fails', () => {
    expect(readdirSync(at('out'))).toEqual(['a.1of2.braid', 'a.2of2.braid', 'c.1of2.braid', 'c.2of2.braid']);
    expect(batch.stdout).toMatch(/16×12.*16×12.*Encoded 2 of 3 inputs: 4 descriptions/s);
    expect(batch.stderr).toMatch(/^error: in.b.ppm: .*cut short.*\nerror: 1 input failed: in.b.ppm\n$/);
    expect(batch.code).toBe(1);
  });

  it('is one JSON object', async () => {
    const { stdout } = await braid('encode in/a.ppm none*.png -o json --psnr 30 --json');
    expect(JSON.parse(stdout)).toMatchObject({
      results: [{ input: 'in/a.ppm', subsets: [{ bound: 30 }] }],
      failures: [{ input: 'none*.png', error: expect.stringContaining('no such file') }],
    });
  });

  it('is suggested for a folder of photographs', () => {
    mkdirSync(at('day'));
    writeFileSync(at('day', 'IMG_0001.HEIC'), '');
    expect([noteOnFolder(at('day')), noteOnFolder(at('in'))]).toEqual([
      expect.stringContaining(at('day', '*')),
      undefined,
    ]);
  });

  it('gives no two inputs one name', () => {
    const inputs = ['a.png', 'A.jpg', 'x/b.png', 'y/b.png', 'x/f%03d.png', 'p/q/c.png', 'r/q/c.png'];
    expect(distinctNames(inputs)).toEqual(['a.png', 'A.jpg', 'x-b', 'y-b', 'f', 'c-6', 'c-7']);
  });
});

describe('descriptions', () => {
  it.each(['out/a.*.braid', 'one'])('are found by %s', async (files) => {
    expect((await braid(`decode ${files} -o both.ppm -f`)).stdout).toContain('descriptions 1+2 of 2');
  });

  it('match wildcards in any part of a path', () => {
    expect(expandWildcards([at('o??', 'a.1*')])).toEqual([at('one', 'a.1of2.braid'), at('out', 'a.1of2.braid')]);
  });
});

describe('pipes', () => {
  it('carry an image in, all its descriptions across, and a PNG out', () => {
    const encoded = piped('encode - -o - --psnr 30,40 --json', photo);
    expect(JSON.parse(encoded.stderr).source.name).toBe('stdin');
    const decoded = piped('decode - -o -', encoded.stdout);
    expect(decoded.stderr).toContain('descriptions 1+2 of 2');
    writeFileSync(at('piped.png'), decoded.stdout);
    expect(psnrBetween(ffmpeg`-f png_pipe -i ${at('piped.png')} -f rawvideo -`, pixels)).toBeGreaterThanOrEqual(40);
  });

  it('carry protected descriptions', () => {
    const { stdout } = piped('encode - -o - --channels 2 --target-size 2kB --packet-size 200 --model packet', photo);
    expect(piped('decode - -o -', stdout).stderr).toMatch(/^-: .* descriptions 1\+2 of 2\n$/);
    expect(String(piped('info -', stdout).stdout)).toMatch(
      /1 of 2.*2 of 2.*Protected.* 5 +199 +995 +packet, 10% loss/s,
    );
  });

  it('carry an MP4 in, which needs seeking, and Y4M out', () => {
    ffmpeg`-f lavfi -i testsrc=32x24:d=0.12 -pix_fmt yuv420p ${at('clip.mp4')}`;
    const { stdout } = piped('decode - -o -', piped('encode - -o - --psnr 35', readFileSync(at('clip.mp4'))).stdout);
    writeFileSync(at('piped.y4m'), stdout);
    const [decoded, source] = ['piped.y4m', 'clip.mp4'].map((name) => ffmpeg`-i ${at(name)} -f rawvideo -`);
    expect(psnrBetween(decoded, source)).toBeGreaterThanOrEqual(35);
  });

  it('carry raw video in, to the same bytes as its file', () => {
    const raw = ffmpeg`-f lavfi -i testsrc=160x120:d=0.2 -pix_fmt yuv422p -f rawvideo -`;
    writeFileSync(at('raw.yuv'), raw);
    const [fromPipe, fromFile] = ['-', 'raw.yuv'].map(
      (input) =>
        piped(
          `encode ${input} -o - --size 160x120 --pix-fmt yuv422p --start 2 --psnr 25`,
          input === '-' ? raw : undefined,
        ).stdout,
    );
    expect(fromPipe).toEqual(fromFile);
  });

  it('take the frames asked for from a Y4M stream that never ends', async () => {
    const line = [COMMAND, ...'encode - -o live --psnr 30 --start 1 --frames 2 --json'.split(' ')];
    const { child, ended } = start(process.execPath, line, { cwd: at() });
    child.stdin.write(`YUV4MPEG2 W64 H64 Cmono\n${`FRAME\n${'x'.repeat(4096)}`.repeat(4)}`);
    expect(JSON.parse((await ended).stdout)).toMatchObject({ frames: 2, source: { frames: 3 } });
  });
});

it.each([
  ['encode in/a.ppm -o none --psnr 30 35', /--psnr 30,35$/m],
  ['encode --psnr=30, 35 in/a.ppm -o none', /--psnr 30,35$/m],
  ['encode in/a.ppm -o none --channels 2 --target-size 48 kB', /--target-size 48kB$/m],
  ['encode in/a.ppm in/c.ppm -o none --psnr 30 --name x', /--name is for one input/],
  ['encode in/a.ppm -o none --psnr 30 --scale 2', /up to 1/],
  ['decode out -o none.png', /different encodes.*out.a\.\*\.braid or out.c\.\*\.braid/],
  ['info in', /no \.braid file/],
])('names the mend for "%s"', async (line, cause) => expectRefusal(await braid(line), cause));

it('takes a file whose name begins with a number for a file, and a quoted list for a list', () => {
  const check = (...args: string[]) => refuseSpacedLists(new Command().option('--psnr <dB,...>'), args);
  expect(() => check('--psnr', '30, 35', '2024 trip.jpg')).not.toThrow();
  expect(() => check('--psnr', '30', '35.png')).not.toThrow();
  expect(() => check('--psnr', '30 35', 'trip.jpg')).toThrow(/--psnr 30,35/);
});

it.each([
  [scale, '1/4', 0.25],
  [scale, '640', { width: 640 }],
  [scale, 'x480', { height: 480 }],
  [scale, '640:-2', { width: 640 }],
  [scale, 'cif', { width: 352, height: 288 }],
  [crop, '64:48:0:2', { width: 64, height: 48, x: 0, y: 2 }],
  [crop, '64x48', { width: 64, height: 48 }],
])('reads a geometry as other programs write it: %#', (parse, text, value) => expect(parse(text)).toEqual(value));
