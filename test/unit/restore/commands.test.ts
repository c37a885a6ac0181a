import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { applyOperator, blurOperator, phantom, pointSpread } from '../../../src-core/restore/index.ts';
import { gaussianValues } from '../../../src-core/restore/simulation/random.ts';
import { decodeNpy, encodeNpy, readNpy } from '../../../src-main/media/formats/npy.ts';
import { braidIn, expectRefusal } from '../../support/command.ts';
import { temporaryFolder } from '../../support/media.ts';
import { pictureOf } from '../../support/pictures.ts';
import { distance } from './plain.ts';

const at = temporaryFolder();
const braid = braidIn(at());
const SIDE = 48;

async function json(line: string) {
  const { code, stdout, stderr } = await braid(`${line} --json`);
  expect([code, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

function savePnm(name, values, width = SIDE, height = SIDE) {
  const header = `P${values.length > width * height ? 6 : 5} ${width} ${height} 255\n`;
  writeFileSync(at(name), Buffer.concat([Buffer.from(header), Buffer.from(Uint8ClampedArray.from(values))]));
}

const saveNpy = (name, array) => writeFileSync(at(name), Buffer.concat(encodeNpy(array)));

beforeAll(() => {
  const shape = [SIDE, SIDE];
  const clean = phantom(SIDE).values.map((value) => 40 + 180 * value);
  const psf = pointSpread({ kind: 'motion', length: 5, angle: 30 });
  const holes = clean.map((_, i) => (i % 17 === 0 ? 255 : 0));
  savePnm('clean.pgm', clean);
  savePnm(
    'noisy.pgm',
    gaussianValues(clean.length, 1).map((noise, i) => clean[i] + 12 * noise),
  );
  savePnm('shaken.pgm', applyOperator(blurOperator(shape, psf), { shape, values: clean }).values);
  savePnm(
    'specked.pgm',
    clean.map((value, i) => holes[i] || value),
  );
  savePnm('mask.pgm', holes);
  savePnm('small.pgm', [0, 255, 0, 0], 2, 2);
  savePnm('colour.ppm', pictureOf({ width: 24, height: 16, colour: 'rgb' }).samples, 24, 16);
  saveNpy('psf.npy', { ...psf, values: Float32Array.from(psf.values) });
  saveNpy('line.npy', { shape: [40], values: new Float32Array(40).map((_, i) => (i % 13 === 2 ? i - 20 : 0)) });
  saveNpy('matrix.npy', { shape: [20, 40], values: gaussianValues(800, 2) });
});

describe('braid restore', () => {
  it.each([
    ['denoise noisy.pgm', 3],
    ['denoise noisy.pgm --sigma 12 --p 0.4 --anisotropic', 6],
    ['inpaint specked.pgm --mask mask.pgm', 10],
    ['deblur shaken.pgm --blur motion:5,30', 10],
    ['deblur shaken.pgm --psf psf.npy', 10],
  ])('%s gains over %i dB, and reports what it wrote', async (line, gain) => {
    const { psnr } = await json(`restore ${line} -o out.pgm -f --reference clean.pgm`);
    const [written, clean] = ['out.pgm', 'clean.pgm'].map((name) => readFileSync(at(name)).subarray(-SIDE * SIDE));
    expect(psnr.after).toBeCloseTo(20 * Math.log10((255 * SIDE) / distance(written, clean)), 6);
    expect(psnr.after).toBeGreaterThan(psnr.before + gain);
  });
});

describe('braid reconstruct', () => {
  it.each([
    ['tomography', 'phantom', '--size 32 --views 20 --noise 0.01', '', 18],
    ['tomography', 'phantom3d', '--size 12 --views 13', '', 25],
    ['tomography', 'colour.ppm', '--views 16', '--size 24x16', 25],
    ['fourier', 'phantom', '--size 32 --lines 12', '--iterations 40', 30],
    ['fourier', 'colour.ppm', '--share 0.5 --noise 0.01', '--noise 0.01 --p 1', 22],
    ['compressive', 'clean.pgm', '--share 0.6', '', 25],
    ['compressive', 'line.npy', '--matrix matrix.npy', '--matrix matrix.npy --p 0.5', 50],
  ])('%s gives back %s from %s', async (kind, source, measuring, solving, least) => {
    await json(`reconstruct ${kind} ${source} --simulate ${measuring} -o data.npy -f`);
    const line = `reconstruct ${kind} data.npy -o found.npy -f --reference ${source} ${solving}`;
    const { snr, shape } = await json(line.trim());
    expect(snr).toBeGreaterThan(least);
    expect(readNpy(at('found.npy')).shape).toEqual(shape);
  });
});

it.each([
  ['restore inpaint noisy.pgm --mask small.pgm', /The mask is 2×2 pixels, but the picture is 48×48/],
  ['restore deblur noisy.pgm', /Say what blur/],
  ['restore denoise noisy.pgm --sigma -3', /noise level must be from 0 to 255/],
  ['reconstruct tomography line.npy', /the shape \(40\), but it must be \(views, detectors\)/],
  ['reconstruct fourier psf.npy --mask small.pgm', /sampling mask has the shape \(2, 2\)/],
  ['reconstruct compressive line.npy --matrix matrix.npy', /the shape \(40\), but it must have the shape \(20\)/],
  ['reconstruct tomography psf.npy --views 3', /--views needs --simulate/],
])('braid %s is refused, and writes nothing', async (line, cause) => {
  const output = line.startsWith('restore') ? 'never.pgm' : 'never.npy';
  expectRefusal(await braid(`${line} -o ${output}`), cause);
  expect(existsSync(at(output))).toBe(false);
});

describe('.npy files', () => {
  function file(type, fortran, shape, hex) {
    const header = `{'descr': '${type}', 'fortran_order': ${fortran}, 'shape': ${shape}, }`.padEnd(117) + '\n';
    return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}`, 'latin1'), Buffer.from(hex, 'hex')]);
  }

  it('are read in Fortran order and big-endian, in half precision, and as complex numbers', () => {
    const counting = decodeNpy(file('>i2', 'True', '(2, 3, 2)', 'fffb0001fffd0003ffff0005fffc0002fffe000400000006'));
    expect([...counting.values]).toEqual([-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6]);
    expect([...decodeNpy(file('<f2', 'False', '(3,)', '00be0100d063')).values]).toEqual([-1.5, 2 ** -24, 1000]);
    const { values, imaginary } = decodeNpy(file('<c16', 'False', '(1,)', '000000000000f03f0000000000000040'));
    expect([...values, ...imaginary]).toEqual([1, 2]);
  });
});
