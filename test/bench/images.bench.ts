/** The joint method's files against JPEG 2000 under an erasure code, and against AVIF. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { decode, psnr } from '../../src-core/index.ts';
import { allSubsets, channelsOf } from '../../src-core/signal/subsets.ts';
import { readInput } from '../../src-main/media/input.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { bppOf, encodeFile, load, openJpegSizeAt, savePnm, sizeAt } from './support/pictures.ts';
import { hasProgram } from './support/programs.ts';
import { geometricMean, printTable } from './support/report.ts';

const STANDARD = [
  ['pirate-stretched', [27, 33.1]],
  ['barbara', [28, 31, 33.5]],
  ['boat', [32, 35]],
  ['kodim23', [33, 37]],
  ['kodim05', [25, 28, 30, 31.5]],
  ['kodim19', [29, 32, 34]],
];
/** Photographs from Debian's mate-backgrounds and lomiri-wallpapers-16.04 that nothing was trained or tuned on. */
const UNSEEN = [
  ['mate/nature/Blinds', [33, 37]],
  ['mate/nature/GreenMeadow', [34, 37, 39]],
  ['mate/nature/YellowFlower', [35, 39]],
  ['Wine_by_Jakkub_Mede', [32, 35, 37, 38.5]],
  ['greentock_by_Peter_Nerlich', [35, 40]],
  ['sunset_by_Aitzol_Berasategi', [35, 38, 40]],
];

/** Every subset is decoded from the files, and must meet its bound. */
function braidBytes(path, source, bounds, method) {
  const { files, bytes } = encodeFile(path, '--psnr', bounds.join(), '--method', method);
  for (const received of allSubsets(bounds.length).map(channelsOf)) {
    const [output] = decode(received.map((channel) => readInput(files[channel - 1]))).pictures();
    if (psnr(source, output) < bounds[received.length - 1]) throw new Error(`${path}: ${received} misses its bound.`);
  }
  return bytes;
}

/** Gives the size at a PSNR; sharp's default effort, with full-resolution chroma. */
function avifOf(source) {
  const raw = { width: source.width, height: source.height, channels: source.colour === 'rgb' ? 3 : 1 } as const;
  const encodeAt = async (quality) => {
    const file = await sharp(source.samples, { raw }).avif({ quality, chromaSubsampling: '4:4:4' }).toBuffer();
    const samples = await sharp(file)
      .toColourspace(raw.channels === 3 ? 'srgb' : 'b-w')
      .raw()
      .toBuffer();
    return { bytes: file.length, psnr: psnr(source, { ...source, samples }) };
  };
  const files = new Map();
  return (target) => sizeAt(target, [0, 12], (n) => files.get(n) ?? files.set(n, encodeAt(Math.max(1, 8 * n))).get(n));
}

async function compare(title, cases) {
  const rows = [];
  for (const [name, source, bounds] of cases) {
    const path = savePnm('source', source);
    const avifAt = avifOf(source);
    let [layers, avif, previous] = [0, 0, 0];
    for (const [index, bound] of bounds.entries()) {
      const [size, copies] = [await openJpegSizeAt(path, source, bound), bounds.length / (index + 1)];
      layers += (size - previous) * copies;
      avif += (await avifAt(bound)) * copies;
      previous = size;
    }
    const joint = braidBytes(path, source, bounds, 'joint');
    const alone = braidBytes(path, source, bounds.slice(-1), 'joint');
    rows.push({
      Image: name,
      'Bounds, dB': bounds.join(', '),
      '`joint`, bpp': bppOf(joint, source),
      'Peer, bpp': bppOf(layers, source),
      '`joint` / peer': joint / layers,
      '`l1` / peer': braidBytes(path, source, bounds, 'l1') / layers,
      '`joint` / AVIF files': joint / avif,
      'One channel / OpenJPEG': alone / previous,
      'One channel / AVIF': alone / (await avifAt(bounds.at(-1))),
    });
  }
  const ratios = Object.keys(rows[0]).filter((column) => column.includes('/'));
  const means = Object.fromEntries(ratios.map((column) => [column, geometricMean(rows.map((row) => row[column]))]));
  const rounded = (row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, value.toFixed?.(3) ?? value]));
  printTable(title, [...rows, { Image: 'Geometric mean', ...means }].map(rounded));
}

async function reduced(path) {
  const { data, info } = await sharp(path)
    .resize(768, 768, { fit: 'inside' })
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, colour: 'rgb', samples: data };
}

if (hasProgram('opj_compress')) {
  if (hasShared('the standard images')) {
    const cases = STANDARD.map(async ([name, bounds]) => [name, await load(sharedPath(`data/${name}.png`)), bounds]);
    await compare('Standard images', await Promise.all(cases));
  }
  const pathOf = (name) => join('/usr/share/backgrounds', `${name}.jpg`);
  if (UNSEEN.every(([name]) => existsSync(pathOf(name)))) {
    const cases = UNSEEN.map(async ([name, bounds]) => [
      name.replace(/.*\/|_by.*/g, ''),
      await reduced(pathOf(name)),
      bounds,
    ]);
    await compare('Other photographs', await Promise.all(cases));
  } else {
    console.warn('Skipping the other photographs: install mate-backgrounds and lomiri-wallpapers-16.04.');
  }
}
