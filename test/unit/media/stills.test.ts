/** Images whose samples, bands or colours are not those of an ordinary photograph. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, it, vi } from 'vitest';
import { loadSharp } from '../../../src-main/media/formats/sharp-loader.ts';
import { ffmpeg, gradient, load, PACKAGED, psnrBetween, temporaryFolder, useEnvironment } from '../../support/media.ts';
import { tiffOf } from '../../support/tiff.ts';

useEnvironment(PACKAGED);
const at = temporaryFolder();
let count = 0;
function file(...parts: (string | Uint8Array | number[])[]) {
  const path = at(`file ${++count}`);
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part))));
  return path;
}
async function read(path: string, options = {}) {
  const { samples, warnings } = await load(path, options);
  return [[...samples], warnings.join('\n')];
}
const says = (pattern: RegExp) => expect.stringMatching(pattern);
const [BANDS, COLOURS, EXTRAS] = [277, 262, 338];

describe('deep samples', () => {
  const pgm = (...values: number[]) =>
    Buffer.concat([
      Buffer.from(`P5 ${values.length} 1 65535\n`),
      Buffer.from(Uint16Array.from(values).buffer).swap16(),
    ]);

  it.each([
    ['png', 12],
    ['tif', 10],
    ['pam', 14],
    ['pgm', 12],
  ])('scales a 16-bit %s by the %i bits that it uses, or by the range given', async (format, bits) => {
    const [path, white] = [at(`deep.${format}`), 2 ** bits - 1];
    ffmpeg`-f pgm_pipe -i ${file(pgm(0, white / 3, white))} ${path}`;
    expect(await read(path)).toEqual([[0, 85, 255], says(new RegExp(`only ${bits} of its 16 bits.*--range`))]);
    expect(await read(path, { range: [0, (5 * white) / 3] })).toEqual([[0, 51, 153], '']);
    expect(await read(path, { range: [white / 3, 0] })).toEqual([[255, 0, 0], says(/clipped/)]);
  });

  it('leaves alone a picture that fills 16 bits, states its maximum, or was spread from 8', async () => {
    expect(await read(file(pgm(0, 20_000)))).toEqual([[0, 78], '']);
    expect(await read(file('P2 2 1 4095 0 273'))).toEqual([[0, 17], '']);
    expect(await read(file(pgm(0, 257 * 9)))).toEqual([[0, 9], '']);
  });

  it('gives all frames of a sequence one range', async () => {
    mkdirSync(at('frames'));
    [273, 4095, 819].forEach((value, index) => writeFileSync(at('frames', `${index}.pgm`), pgm(value)));
    expect(await read(at('frames'))).toEqual([[17, 255, 51], says(/^The sequence uses only 12[^\n]*$/)]);
  });

  it.each([
    ['signed 16-bit', Int16Array.of(-1000, 0, 4000), {}, [0, 51, 255]],
    ['signed 32-bit', Int32Array.of(-100_000, 0, 400_000), {}, [0, 51, 255]],
    ['signed but small', Int16Array.of(3, 200), {}, [3, 200]],
    ['floats up to 1', Float32Array.of(0.2, 0.6), {}, [51, 153]],
    ['floats up to 255', Float32Array.of(10.2, 199.9), {}, [10, 200]],
    ['tiny floats', Float32Array.of(1e-5, 2e-5, 6e-5, NaN), {}, [0, 51, 255, 0]],
    ['half floats', Uint16Array.of(0x3400, 0x3c00), { 339: [3] }, [64, 255]],
    ['doubles', Float64Array.of(0.2, 0.6), {}, [51, 153]],
    ['doubles in colour', Float64Array.of(0.2, 0.6, 1), { [BANDS]: [3], [COLOURS]: [2] }, [51, 153, 255]],
    ['heights with no data', Int16Array.of(-9999, -10, 0, 40), { 42113: '-9999' }, [0, 0, 51, 255]],
    ['a 12-bit negative', Uint16Array.of(0, 819, 4095), { [COLOURS]: [0] }, [255, 204, 0]],
  ])('reads a TIFF of %s, and says what it took for white', async (_, samples, tags, expected) => {
    for (const bigEndian of [false, true]) {
      expect(await read(file(tiffOf([[samples, tags]], bigEndian)))).toEqual([expected, says(/black and white/)]);
    }
  });

  it('refuses a range for an 8-bit image', () =>
    expect(load(file('P2 1 1 255 0'), { range: [0, 9] })).rejects.toMatchObject({ field: 'range' }));
});

describe('TIFF', () => {
  it.each([
    ['RGB and infrared', Uint8Array.of(1, 2, 3, 0), { [COLOURS]: [2], [EXTRAS]: [0] }, [1, 2, 3]],
    ['the same in 16 bits', Uint16Array.of(257, 514, 65535, 0), { [COLOURS]: [2], [EXTRAS]: [0] }, [1, 2, 255]],
    ['RGB, alpha and more', Uint8Array.of(1, 2, 3, 0, 9), { [COLOURS]: [2], [EXTRAS]: [2, 0] }, [255, 255, 255]],
    ['two bands', Uint8Array.of(7, 0), { [EXTRAS]: [0] }, [7]],
    ['five bands', Uint8Array.of(1, 2, 3, 4, 5), { [EXTRAS]: [0, 0, 0, 0] }, [1, 2, 3]],
  ])('takes no band of %s for alpha unless it is', async (_, samples, tags, expected) => {
    const path = file(tiffOf([[samples, { [BANDS]: [samples.length], ...tags }]]));
    expect(await read(path)).toEqual([expected, says(new RegExp(`has ${samples.length} bands`))]);
  });

  it('passes over a thumbnail that comes first', async () => {
    expect(await read(file(tiffOf([[Uint8Array.of(1), { 254: [1] }], [Uint8Array.of(5, 6)]])))).toEqual([[5, 6], '']);
  });

  const thumbnail = (tags: Record<number, number[]>) => tiffOf([[Uint8Array.of(1), tags]]);
  it.each([
    ['DNG', thumbnail({ 50706: [1, 4] }), /camera raw/],
    ['NEF and ARW', thumbnail({ 254: [1], 330: [8 + 1] }), /camera raw/],
    ['PEF', thumbnail({ [COLOURS]: [32803] }), /camera raw/],
    ['CR2', 'II*\0\x10\0\0\0CR\x02\0', /camera raw/],
    ['CR3', '\0\0\0\x18ftypcrx \0\0\0\x01', /camera raw/],
    ['RAF', 'FUJIFILMCCD-RAW 0201', /camera raw/],
    ['old-style JPEG', thumbnail({ 259: [6] }), /old-style JPEG/],
    ['a cut file', thumbnail({}).subarray(0, 30), /cut short/],
  ])('refuses %s', (_, contents, cause) => expect(load(file(contents))).rejects.toThrow(cause));
});

describe('CICP', () => {
  async function pngWith(codes: number[], rgb: number[]) {
    const png = await sharp(Buffer.from(rgb), { raw: { width: rgb.length / 3, height: 1, channels: 3 } })
      .png()
      .toBuffer();
    const chunk = Buffer.from([0, 0, 0, 4, ...Buffer.from('cICP'), ...codes, 0, 0, 0, 0]);
    chunk.writeUInt32BE(crc32(chunk.subarray(4, 12)), 12);
    return file(png.subarray(0, 33), chunk, png.subarray(33));
  }
  const greys = (...levels: number[]) => levels.flatMap((level) => [level, level, level]);

  // BT.2408 puts 18% grey at 38% of the signal in both PQ and HLG, and white at 58% and 75%. In sRGB, 13% is 100.
  it.each([
    ['PQ', 16, 148],
    ['HLG', 18, 191],
  ])('tone-maps %s, keeping its mid-tones and the order of its highlights', async (name, transfer, white) => {
    const { samples, warnings } = await load(await pngWith([9, transfer, 0, 1], greys(0, 97, white, white + 30)));
    expect(samples[0]).toBe(0);
    expect(Math.abs(samples[3] - 100)).toBeLessThan(3);
    expect(samples[6]).toBeGreaterThan(225);
    expect(samples[9]).toBeGreaterThan(samples[6]);
    expect(warnings).toEqual([expect.stringContaining(`HDR (${name})`)]);
  });

  it('converts Display P3 as its ICC profile does', async () => {
    const rgb = gradient(16, 1, 3);
    const raw = { width: 16, height: 1, channels: 3 } as const;
    const inP3 = await sharp(await sharp(rgb, { raw }).withIccProfile('p3').png().toBuffer(), { ignoreIcc: true })
      .raw()
      .toBuffer();
    expect(psnrBetween(inP3, rgb)).toBeLessThan(35);
    expect(psnrBetween((await load(await pngWith([12, 13, 0, 1], [...inP3]))).samples, rgb)).toBeGreaterThan(48);
  });

  it('widens a narrow range, leaves sRGB alone, and warns of a space that it does not know', async () => {
    expect(await read(await pngWith([1, 13, 0, 0], greys(16, 235)))).toEqual([greys(0, 255), '']);
    expect(await read(await pngWith([1, 13, 0, 1], [1, 2, 3]))).toEqual([[1, 2, 3], '']);
    expect(await read(await pngWith([10, 17, 0, 1], [1, 2, 3]))).toEqual([[1, 2, 3], says(/cannot convert/)]);
  });

  it('is read from AVIF', async () => {
    const raw = { width: 16, height: 16, channels: 3 } as const;
    const avif = await sharp(Buffer.alloc(768, 97), { raw }).avif({ lossless: true, effort: 0 }).toBuffer();
    avif.writeUInt32BE((9 << 16) + 16, avif.indexOf('colrnclx') + 8);
    const { samples, warnings } = await load(file(avif));
    expect(Math.abs(samples[0] - 100)).toBeLessThan(3);
    expect(warnings).toEqual([expect.stringContaining('HDR')]);
  });
});

describe('HEIC', () => {
  // `gradient(64, 96, 3)` as a phone would save it, by heif-enc: in Display P3, with an `irot` box that turns it clockwise.
  const photo = readFileSync(fileURLToPath(new URL('fixtures/phone.heic', import.meta.url)));

  it('is read upright and in sRGB', async () => {
    const upright = sharp(gradient(64, 96, 3), { raw: { width: 64, height: 96, channels: 3 } }).rotate(90);
    const image = await load(file(photo));
    expect(image).toMatchObject({ format: 'HEIC', width: 96, height: 64, warnings: [] });
    expect(psnrBetween(image.samples, await upright.raw().toBuffer())).toBeGreaterThan(38);
  });

  it('is refused when it is cut short', () =>
    expect(load(file(photo.subarray(0, -100)))).rejects.toThrow(/HEIC file is damaged, cut short/));
});

describe('TGA', () => {
  const clean = file('P6 33 20 255\n', gradient(33, 20, 3));

  it.each(['bgr24', 'bgra', 'gray', 'pal8', 'rgb555le'])(
    'is read in %s, plain or in runs, as FFmpeg reads it',
    async (layout) => {
      for (const runs of [0, 1]) {
        ffmpeg`-f ppm_pipe -i ${clean} -vf scale=66:20:flags=neighbor -pix_fmt ${layout} -rle ${runs} ${at('a.tga')}`;
        const expected = ffmpeg`-i ${at('a.tga')} -pix_fmt ${layout === 'gray' ? 'gray' : 'rgb24'} -f rawvideo -`;
        const image = await load(file(readFileSync(at('a.tga'))));
        expect(psnrBetween(image.samples, expected)).toBeGreaterThanOrEqual(layout === 'rgb555le' ? 48 : Infinity);
      }
    },
  );

  it('is read from the bottom up, without taking a spare byte for alpha, and not past its end', async () => {
    const header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 32, 0];
    expect(await read(file(header, [3, 2, 1, 0, 6, 5, 4, 0]))).toEqual([[4, 5, 6, 1, 2, 3], '']);
    await expect(load(file(header, [3, 2, 1, 0, 6]))).rejects.toThrow(/cut short/);
  });
});

describe('one JPEG after another', () => {
  const jpeg = (width: number) =>
    sharp(gradient(width, 16, 3), { raw: { width, height: 16, channels: 3 } })
      .jpeg()
      .toBuffer();

  it('is a clip, bare or as a network camera sends it', async () => {
    const [frame, part] = [await jpeg(32), '--frame\r\nContent-Type: image/jpeg\r\n\r\n'];
    for (const parts of [[frame], [part, frame, '\r\n']]) {
      expect((await load(file(...parts, ...parts, ...parts))).pictures).toHaveLength(3);
    }
  });

  it('is a photograph if it lists the second, or that is of another size', async () => {
    const [first, index] = [await jpeg(32), Buffer.from('\xff\xe2\0\x06MPF\0', 'latin1')];
    for (const parts of [
      [first.subarray(0, 2), index, first.subarray(2), first],
      [first, await jpeg(16)],
    ]) {
      expect(await load(file(...parts))).toMatchObject({ format: 'JPEG', width: 32, frames: 1 });
    }
  });
});

it('warns that the text of an SVG is left out by a build of sharp without fonts', async () => {
  const svg = file(
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/><text>A</text></svg>',
  );
  expect((await load(svg)).warnings).toEqual([]);
  const { emscripten } = JSON.parse(readFileSync('node_modules/@img/sharp-wasm32/versions.json', 'utf8'));
  const versions = vi.spyOn(loadSharp(), 'versions', 'get').mockReturnValue({ ...sharp.versions, emscripten } as never);
  expect((await load(svg)).warnings).toEqual([expect.stringContaining('has text')]);
  versions.mockRestore();
});
