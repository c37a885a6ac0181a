import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { packetise } from '../../../src-core/channel/index.ts';
import { psnr } from '../../../src-core/index.ts';
import { bitrates, sizes } from '../../../src-main/cli/amounts.ts';
import { encodePnm } from '../../../src-main/media/formats/pnm.ts';
import { formatY4mHeader, FRAME_MARKER } from '../../../src-main/media/formats/y4m.ts';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { braidIn, expectRefusal } from '../../support/command.ts';
import { pan, piece } from '../channel/material.ts';

const folder = mkdtempSync(join(tmpdir(), 'braid-'));
afterAll(() => rmSync(folder, { recursive: true }));
const braid = braidIn(folder);
const read = (name: string) => readFileSync(join(folder, name));
const wireBytes = (name: string) => packetise(read(name)).reduce((sum, { length }) => sum + length, 0);

const photo = piece(96, 64);
const frames = pan(48, 32, 5, 1);
writeFileSync(join(folder, 'photo.ppm'), Buffer.concat(encodePnm(photo)));
writeFileSync(
  join(folder, 'clip.y4m'),
  Buffer.concat([
    formatY4mHeader({ ...frames[0], playback: DEFAULT_PLAYBACK }),
    ...frames.flatMap(({ samples }) => [FRAME_MARKER, samples]),
  ]),
);
writeFileSync(join(folder, 'link.txt'), '0000100000001100000000000100000000010000');

it('encodes for a link, and decode, info and simulate take the files', async () => {
  const link = '--model packet --loss 0.1,0.2 --down 0.001 --packet-size 200';
  const { stdout } = await braid(`encode photo.ppm -o a --channels 2 --target-size 2kB,1.2kB ${link}`);
  expect(stdout).toMatch(/in 16 packets of up to 199 bytes[^]*Parity[^]*Total +3,184[^]*5th percentile: \d/);
  expect(['a/photo.1of2.braid', 'a/photo.2of2.braid'].map(wireBytes)).toEqual([1990, 1194]);

  const decoded = JSON.parse((await braid('decode a/photo.2of2.braid -o side.ppm --json')).stdout);
  expect(decoded).toMatchObject({ received: [2], channels: 2 });
  const side = psnr(photo, { ...photo, samples: read('side.ppm').subarray(-photo.samples.length) });
  expect(stdout).toMatch(new RegExp(`^2 +${side.toFixed(2)} dB`, 'm'));
  expect(JSON.parse((await braid('info a --json')).stdout).descriptions[1]).toMatchObject({
    channel: 2,
    protection: { packets: 6 },
  });

  const simulated = JSON.parse((await braid(`simulate a --source photo.ppm ${link} --trials 20000 --json`)).stdout);
  expect(Math.abs(simulated.psnr - Number(/Expected.*: ([\d.]+)/.exec(stdout)[1]))).toBeLessThan(0.3);
});

it('designs a clip for a trace, at a bit rate or a size', async () => {
  for (const [budget, name] of [
    ['--bitrate 160k', 'b'],
    ['--target-size 4kB', 'c'],
  ]) {
    const line = `encode clip.y4m -o ${name} --channels 1 ${budget} --trace link.txt --packet-size 200 --group 4 --json`;
    const { trace, protection } = JSON.parse((await braid(line)).stdout);
    expect(trace).toMatch(/40 packets, 5 lost/);
    expect(protection.parityBytes).toBeGreaterThan(400);
    expect(wireBytes(`${name}/clip.1of1.braid`)).toSatisfy((bytes) => bytes <= 4000 && bytes > 3900);
  }
});

it('takes a loss of 0.1 where none is given, and says when bounds get no parity', async () => {
  const [a, b] = await Promise.all(
    ['d', 'e --loss 0.1'].map((rest) => braid(`encode photo.ppm --channels 2 --bpp 1 -o ${rest}`)),
  );
  expect([a.code, b.code]).toEqual([0, 0]);
  expect(read('d/photo.1of2.braid')).toEqual(read('e/photo.1of2.braid'));
  expect((await braid('encode photo.ppm -o f --psnr 25,28 --loss 0.1')).stderr).toMatch(/no parity.*packet model/);
});

it.each([
  ['--channels 2', /Add one of --bpp, --target-size or --bitrate/],
  ['--target-size 4kB', /Add --channels 2/],
  ['--channels 2 --bpp 1 --bitrate 1M', /only one of/],
  ['--psnr 30 --bpp 1', /not both/],
  ['--channels 2 --target-size 100 --model packet', /take about \d+ bytes/],
])('refuses %s, and writes nothing', async (flags, cause) => {
  expectRefusal(await braid(`encode photo.ppm -o none ${flags}`), cause);
  expect(existsSync(join(folder, 'none'))).toBe(false);
});

it('reads sizes and bit rates as people write them, and guesses at none', () => {
  expect(['48kB', '48 KB', '48k', '1.5MB', '2KiB', '900', '30kB,18kB', '800,400'].map(sizes)).toEqual([
    [48e3],
    [48e3],
    [48e3],
    [1.5e6],
    [2048],
    [900],
    [30e3, 18e3],
    [800, 400],
  ]);
  expect(['400k', '2.5M', '400kbit/s', '1Mbps', '9600'].map(bitrates)).toEqual([[4e5], [2.5e6], [4e5], [1e6], [9600]]);
  for (const text of ['1,5MB', '48,000', '48kbit', 'kB', '-1']) expect(() => sizes(text)).toThrow();
  for (const text of ['50kB/s', '2,5M']) expect(() => bitrates(text)).toThrow();
});
