import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { psnr, type Picture } from '../../../src-core/index.ts';
import { readImage } from '../../../src-main/media/read/open.ts';
import { sharedPath } from '../../support/shared.ts';
import { braid, run, scratchFolder } from './programs.ts';

export const folder = scratchFolder();

export const load = (path: string, gray = false) => readImage(path, { gray }, () => undefined);

export const bppOf = (bytes: number, { width, height }: Picture) => (8 * bytes) / (width * height);

export const extensionOf = (picture: Picture) => (picture.colour === 'rgb' ? 'ppm' : 'pgm');

/** Writes a PGM or PPM into the scratch folder, and gives its path. */
export function savePnm(name: string, picture: Picture) {
  const path = join(folder, `${name}.${extensionOf(picture)}`);
  const header = `P${picture.colour === 'rgb' ? 6 : 5}\n${picture.width} ${picture.height}\n255\n`;
  writeFileSync(path, Buffer.concat([Buffer.from(header), picture.samples]));
  return path;
}

/** The PSNR of a PGM or PPM of the same shape. Its samples are the file's last bytes. */
export function psnrOfPnm(path: string, source: Picture) {
  return psnr(source, { ...source, samples: readFileSync(path).subarray(-source.samples.length) });
}

/** Encodes with the command line, and gives the files' paths and their total size. */
export function encodeFile(path: string, ...options: string[]) {
  const { descriptions } = JSON.parse(braid('encode', path, '-o', folder, '--force', '--json', ...options));
  const files: string[] = descriptions.map(({ file }) => file);
  return { files, bytes: files.reduce((sum, file) => sum + statSync(file).size, 0) };
}

/** A large picture with the detail of small ones: the four Kodak photographs at their own scale, side by side. */
export async function mosaic(width: number, height: number, gray: boolean): Promise<Picture> {
  const photos = await Promise.all(
    ['03', '05', '19', '23'].map((number) => load(sharedPath(`data/kodim${number}.png`), gray)),
  );
  const depth = gray ? 1 : 3;
  const samples = new Uint8Array(width * height * depth);
  for (let y = 0; y < height; y++) {
    for (let left = 0; left < width; left += 501) {
      const photo = photos[(left / 501 + Math.floor(y / 499)) % photos.length];
      const from = depth * photo.width * (y % 499);
      samples.set(photo.samples.subarray(from, from + depth * Math.min(501, width - left)), depth * (y * width + left));
    }
  }
  return { width, height, colour: gray ? 'grey' : 'rgb', samples };
}

/** OpenJPEG's file for these options: its size, and the PSNR of its decoded output. */
export function openJpeg(path: string, source: Picture, ...options: string[]) {
  const [coded, decoded] = [join(folder, 'peer.j2k'), join(folder, `peer.${extensionOf(source)}`)];
  run('opj_compress', '-I', '-i', path, '-o', coded, ...options);
  run('opj_decompress', '-i', coded, '-o', decoded);
  return { bytes: statSync(coded).size, psnr: psnrOfPnm(decoded, source), file: coded };
}

/**
 * A peer's size at exactly this PSNR. `encodeAt` takes a whole-number setting that raises the quality; the two
 * settings around the PSNR are found, and the logarithm of the size is interpolated between them.
 */
export async function sizeAt(target: number, [low, high]: number[], encodeAt: (setting: number) => unknown) {
  const tried = new Map();
  const at = async (setting: number) => tried.get(setting) ?? tried.set(setting, await encodeAt(setting)).get(setting);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((await at(middle)).psnr < target) low = middle;
    else high = middle;
  }
  const [under, over] = [await at(low), await at(high)];
  return under.bytes * (over.bytes / under.bytes) ** ((target - under.psnr) / (over.psnr - under.psnr || 1));
}

/** Its `-q` is only an estimate of the PSNR, so the setting is searched in steps of 1/4 dB around it. */
export const openJpegSizeAt = (path: string, source: Picture, target: number) =>
  sizeAt(target, [-16, 16], (quarters) => openJpeg(path, source, '-q', String(target + quarters / 4)));
