/** The peer for stills: libaom tuned for PSNR, in 10 bits and 4:4:4, without its container. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { psnr, type Picture } from '../../../src-core/index.ts';
import { writePictures } from '../../../src-main/media/write/pictures.ts';
import { folder, load } from './pictures.ts';
import { run } from './programs.ts';

const known = new WeakMap<Picture, Map<number, { bytes: number; psnr: number; picture: Picture }>>();

/** At a quantiser from 0, the finest, to 63. */
export async function avifAt(source: Picture, quantiser: number) {
  const own = known.get(source) ?? new Map();
  known.set(source, own);
  if (own.has(quantiser)) return own.get(quantiser);
  const [input, coded, output] = ['source.png', 'peer.avif', 'peer.png'].map((name) => join(folder, name));
  await writePictures(input, { shape: source, frames: [source], first: 0, count: 1 }, { force: true }, () => undefined);
  const isGrey = source.colour === 'grey';
  const options = `-s 4 -d 10 -y ${isGrey ? 400 : 444} --min ${quantiser} --max ${quantiser} -a tune=psnr`;
  run('avifenc', ...options.split(' '), input, coded);
  run('avifdec', '-d', '8', coded, output);
  const [file, picture] = [readFileSync(coded), await load(output, isGrey)];
  const result = { bytes: file.length - file.indexOf('mdat') - 4, psnr: psnr(source, picture), picture };
  own.set(quantiser, result);
  return result;
}
