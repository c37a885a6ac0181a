import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { writeImage } from '../../../src-main/media/write/image.ts';
import { ffmpeg, gradient, load, psnrBetween, PACKAGED, temporaryFolder, useEnvironment } from '../../support/media.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';

useEnvironment(PACKAGED);
const at = temporaryFolder();
const [width, height] = [33, 20];
const rgb = gradient(width, height, 3);
const grey = gradient(width, height, 1);
const colourImage = () => sharp(rgb, { raw: { width, height, channels: 3 } });
const greyImage = () => sharp(grey, { raw: { width, height, channels: 1 } }).toColourspace('b-w');

function file(name: string, ...parts: (string | Uint8Array | number[])[]) {
  writeFileSync(at(name), Buffer.concat(parts.map((part) => Buffer.from(part))));
  return at(name);
}
const saved = async (name: string, image: sharp.Sharp) => file(name, await image.toBuffer());
const cleanPpm = file('clean.ppm', `P6 ${width} ${height} 255\n`, rgb);
const cleanPgm = file('clean.pgm', `P5 ${width} ${height} 255\n`, grey);

describe('formats', () => {
  it.each([
    ['PNG', () => colourImage().png(), Infinity],
    ['interlaced PNG', () => colourImage().png({ progressive: true }), Infinity],
    ['TIFF', () => colourImage().tiff({ compression: 'lzw' }), Infinity],
    ['WebP', () => colourImage().webp({ lossless: true }), Infinity],
    ['AVIF', () => colourImage().avif({ quality: 95, effort: 0 }), 42],
    ['progressive JPEG', () => colourImage().jpeg({ progressive: true, quality: 98 }), 40],
    ['palette PNG', () => colourImage().png({ palette: true }), 35],
    ['still GIF', () => colourImage().gif(), 35],
  ])('reads %s by its content, under a wrong extension', async (name, make, psnr) => {
    const image = await load(await saved(`${name}.MP4`, make()));
    expect(image).toMatchObject({ width, height, colour: 'rgb', frames: 1, name, warnings: [] });
    expect(image.playback).toBeUndefined();
    expect(psnrBetween(image.samples, rgb)).toBeGreaterThanOrEqual(psnr);
  });

  it.each([
    ['PNG', () => greyImage().png(), Infinity],
    ['JPEG', () => greyImage().jpeg({ quality: 98 }), 45],
    ['TIFF', () => greyImage().tiff({ compression: 'none' }), Infinity],
    ['palette PNG', () => greyImage().png({ palette: true }), 45],
  ])('keeps a grey %s in one plane', async (name, make, psnr) => {
    const image = await load(await saved(`grey ${name}`, make()));
    expect(image.colour).toBe('grey');
    expect(psnrBetween(image.samples, grey)).toBeGreaterThanOrEqual(psnr);
  });

  it.each([
    ['bmp', 'bgr24', cleanPpm, rgb],
    ['bmp', 'gray', cleanPgm, grey],
    ['pam', 'rgb24', cleanPpm, rgb],
  ])('reads %s in %s exactly', async (codec, layout, clean, expected) => {
    const path = file(`${layout}%d.png`, ffmpeg`-i ${clean} -pix_fmt ${layout} -c:v ${codec} -f image2pipe -`);
    expect(await load(path)).toMatchObject({ samples: expected, warnings: [] });
  });

  it('reads a 1-bit PNG as black and white', async () => {
    const bits = file('bits.pbm', 'P4 10 1\n', [0b10110000, 0b01000000]);
    ffmpeg`-i ${bits} -pix_fmt monob ${at('bits.png')}`;
    expect([...(await load(at('bits.png'))).samples]).toEqual([0, 255, 0, 0, 255, 255, 255, 255, 255, 0]);
  });

  it.each([
    ['P5', grey],
    ['P6', rgb],
  ])('reads a 16-bit PNG made of %s', async (magic, expected) => {
    const deep = file(
      'deep.pnm',
      `${magic} ${width} ${height} 65535\n`,
      [...expected].flatMap((v) => [v, v]),
    );
    ffmpeg`-f ppm_pipe -i ${deep} ${at('deep.png')}`;
    expect(readFileSync(at('deep.png'))[24]).toBe(16);
    expect((await load(at('deep.png'))).samples).toEqual(expected);
  });

  it.each([
    [1, 1],
    [300, 1],
    [1, 300],
  ])('reads a picture of %i×%i', async (width, height) => {
    const samples = gradient(width, height, 3);
    const path = await saved('thin.png', sharp(samples, { raw: { width, height, channels: 3 } }).png());
    expect(await load(path)).toMatchObject({ width, height, samples });
  });

  it.runIf(hasShared('the TIFF with odd tags'))('reads a TIFF with odd private tags', async () => {
    const path = sharedPath('data/pirate.tif');
    expect((await load(path)).samples.equals(ffmpeg`-v quiet -i ${path} -f rawvideo -pix_fmt gray -`)).toBe(true);
  });
});

describe('as a viewer shows it', () => {
  // The stored picture is [a b c / d e f]. Each row is the upright one, from the EXIF standard's table.
  it.each(
    ['abc/def', 'cba/fed', 'fed/cba', 'def/abc', 'ad/be/cf', 'da/eb/fc', 'fc/eb/da', 'cf/be/ad'].map(
      (rows, i) => [i + 1, rows] as const,
    ),
  )('applies EXIF orientation %i', async (orientation, rows) => {
    const blocks = sharp(Buffer.from([0, 50, 100, 150, 200, 250]), { raw: { width: 3, height: 2, channels: 1 } });
    const stored = blocks.resize(24, 16, { kernel: 'nearest' }).withMetadata({ orientation }).jpeg({ quality: 100 });
    const image = await load(await saved('turned.jpg', stored), { gray: true });
    const letter = (x: number, y: number) =>
      'abcdef'[Math.round(image.samples[(8 * y + 4) * image.width + 8 * x + 4] / 50)];
    const row = (y: number) => Array.from({ length: image.width / 8 }, (_, x) => letter(x, y)).join('');
    expect(Array.from({ length: image.height / 8 }, (_, y) => row(y)).join('/')).toBe(rows);
  });

  it('converts CMYK to sRGB', async () => {
    const inks = await saved(
      'inks.jpg',
      colourImage().withIccProfile('cmyk').toColourspace('cmyk').jpeg({ quality: 98 }),
    );
    expect((await sharp(inks).metadata()).space).toBe('cmyk');
    const image = await load(inks);
    expect(image.colour).toBe('rgb');
    // The brightest greens are beyond the inks.
    expect(psnrBetween(image.samples, rgb)).toBeGreaterThan(24);
  });

  it('says what it assumes of CMYK without a profile', async () => {
    const path = await saved('bare.jpg', colourImage().toColourspace('cmyk').jpeg());
    expect((await load(path)).warnings).toEqual([expect.stringContaining('without a colour profile')]);
  });

  it.each([8, 16])('converts a %i-bit Display P3 picture to sRGB', async (bits) => {
    const tagged = await colourImage().withIccProfile('p3').png().toBuffer();
    const stored = ffmpeg`-i ${file('p3.png', tagged)} -f rawvideo -pix_fmt rgb24 -`;
    expect(psnrBetween(stored, rgb)).toBeLessThan(35);
    const deep = file(
      'p3.ppm',
      `P6 ${width} ${height} 65535\n`,
      [...stored].flatMap((v) => [v, v]),
    );
    const plain = ffmpeg`-i ${deep} -c:v png -f image2pipe -`;
    const chunk = tagged.indexOf('iCCP') - 4;
    const profile = tagged.subarray(chunk, chunk + 12 + tagged.readUInt32BE(chunk));
    const path = bits === 8 ? at('p3.png') : file('p3-16.png', plain.subarray(0, 33), profile, plain.subarray(33));
    expect(psnrBetween((await load(path)).samples, rgb)).toBeGreaterThan(45);
  });

  it.each([
    ['RGB_ALPHA', [200, 0, 100, 255, 200, 0, 100, 0, 200, 0, 100, 51], [200, 0, 100, 255, 255, 255, 244, 204, 224]],
    ['GRAYSCALE_ALPHA', [100, 255, 100, 0, 100, 51], [100, 255, 224]],
  ])('lays %s over white, and says so', async (type, stored, expected) => {
    const header = `P7\nWIDTH 3\nHEIGHT 1\nDEPTH ${stored.length / 3}\nMAXVAL 255\nTUPLTYPE ${type}\nENDHDR\n`;
    ffmpeg`-i ${file('clear.pam', header, stored)} ${at('clear.png')}`;
    for (const path of [at('clear.png'), at('clear.pam')]) {
      const warnings = [expect.stringMatching(/transparency.*white/)];
      expect(await load(path)).toMatchObject({ samples: Buffer.from(expected), warnings });
    }
  });

  it('says nothing of an alpha channel that is opaque', async () => {
    const path = await saved('opaque.png', colourImage().ensureAlpha().png());
    expect(await load(path)).toMatchObject({ samples: rgb, warnings: [] });
  });

  it('takes the first page of a TIFF, and says so', async () => {
    const raw = { width, height: 2 * height, channels: 3, pageHeight: height } as const;
    const path = await saved(
      'pages.tif',
      sharp(Buffer.concat([rgb, Buffer.alloc(rgb.length)]), { raw }).tiff({ compression: 'none' }),
    );
    expect(await load(path)).toMatchObject({ samples: rgb, warnings: [expect.stringContaining('2 pages')] });
  });

  it('weighs red, green and blue as BT.601 does for grey', async () => {
    const path = file('primaries.ppm', 'P3 4 1 255 255 0 0  0 255 0  0 0 255  255 255 255');
    expect(await load(path, { gray: true })).toMatchObject({
      colour: 'grey',
      samples: Buffer.from([76, 150, 29, 255]),
    });
  });
});

describe('PNM', () => {
  it.each([
    ['comments', ['P5 # made by hand\n#\n2 # wide\n1\n255\n', [10, 35]], [10, 35]],
    ['a comment after the maximum', ['P5 2 1 255# note\n', [32, 9]], [32, 9]],
    ['Windows line ends', ['P5\r\n2 1\r\n255\r\n', [1, 2]], [1, 2]],
    ['a first sample that looks like a line end', ['P5 2 1 255\r', [10, 2]], [10, 2]],
    ['16 bits', ['P5 3 1 65535\n', [0, 0, 0x80, 0x80, 0xff, 0xff]], [0, 128, 255]],
    ['10 bits', ['P5 2 1 1023\n', [1, 0, 3, 255]], [64, 255]],
    ['4 bits', ['P5 2 1 15\n', [1, 15]], [17, 255]],
    ['plain samples', ['P2\n2 2\n100\n0 20\n# row\n40 100'], [0, 51, 102, 255]],
    ['plain bits without spaces', ['P1 3 2\n101\n0 1 0'], [0, 255, 0, 255, 0, 255]],
    ['rows of packed bits', ['P4 2 2\n', [0x80, 0x40]], [0, 255, 255, 0]],
  ])('reads %s', async (_, parts, expected) => {
    expect([...(await load(file('case.pgm', ...parts))).samples]).toEqual(expected);
  });
});

describe('refusals', () => {
  it.each([
    ['an empty file', '', /empty/],
    ['text', 'Dear Sir or Madam', /text, not an image/],
    ['unknown bytes', '\0\x01\x02\x03'.repeat(99), /not an image or a clip/],
    ['a cut PGM', 'P5 100 100 255\nabc', /cut short/],
    ['a PGM without width', 'P5 wide 100 255\n', /Expected the width/],
    ['a PGM of no size', 'P5 0 5 255\n', /not a valid size/],
    ['a sample above the maximum', 'P2 1 1 7 8', /above/],
    ['an absurd PGM', 'P5 99999999999 9 255\n', /too large/],
    ['a cut HEIC photo', '\0\0\0\x18ftypheic\0\0\0\0mif1heic', /HEIC file is damaged/],
  ])('names the file and the cause for %s', async (_, content, cause) => {
    const loading = load(file('bad.png', content));
    await expect(loading).rejects.toThrow(cause);
    await expect(loading).rejects.toMatchObject({ name: 'BraidError', message: expect.stringContaining('bad.png') });
  });

  it.each(['png', 'jpeg'] as const)('refuses a cut %s file', async (format) => {
    const bytes = await colourImage().resize(300).toFormat(format).toBuffer();
    await expect(load(file('cut', bytes.subarray(0, bytes.length >> 1)))).rejects.toThrow(/cut short/);
  });

  it('refuses a PNG beyond the limits from its header', async () => {
    const bytes = await colourImage().png().toBuffer();
    for (const offset of [16, 20]) bytes.writeUInt32BE(30000, offset);
    bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
    await expect(load(file('huge.png', bytes))).rejects.toMatchObject({ code: 'limit' });
  });

  it('refuses a missing file, and a folder without frames', async () => {
    mkdirSync(at('folder'));
    await expect(load(at('absent.png'))).rejects.toThrow(/absent.png: there is no such file/);
    await expect(load(at('folder'))).rejects.toThrow(/no numbered images/);
  });
});

describe('writing', () => {
  it.each([
    ['png', 'png', Infinity],
    ['pnm', 'ppm', Infinity],
    ['ppm', 'ppm', Infinity],
    ['TIF', 'tiff', Infinity],
    ['webp', 'webp', Infinity],
    ['jpg', 'mjpeg', 40],
  ])('writes .%s as FFmpeg reads it', async (extension, codec, psnr) => {
    const path = at(`-written [1] é%d.${extension}`);
    await writeImage(path, { width, height, colour: 'rgb', samples: rgb });
    const read = ffmpeg`-f image2pipe -c:v ${codec} -i ${path} -f rawvideo -pix_fmt rgb24 -`;
    expect(psnrBetween(read, rgb)).toBeGreaterThanOrEqual(psnr);
  });

  it.each(['png', 'pgm', 'tiff', 'jpeg'])('keeps grey in one plane in .%s', async (extension) => {
    await writeImage(at(`plane.${extension}`), { width, height, colour: 'grey', samples: grey });
    expect(psnrBetween((await load(at(`plane.${extension}`))).samples, grey)).toBeGreaterThan(45);
  });

  it('writes AVIF', async () => {
    await writeImage(at('written.avif'), { width, height, colour: 'rgb', samples: rgb });
    expect((await sharp(at('written.avif')).metadata()).compression).toBe('av1');
    expect(psnrBetween(await sharp(at('written.avif')).raw().toBuffer(), rgb)).toBeGreaterThan(40);
  });

  it('refuses an unknown extension, and lists those it knows', async () => {
    await expect(writeImage(at('x.doc'), { width, height, colour: 'rgb', samples: rgb })).rejects.toThrow(
      /\.png, \.pgm/,
    );
  });
});
