/** The sizes of images, against tuned AVIF and against JPEG 2000 under an erasure code. */
import { decode, encodePicture, psnr, ssim } from '../../src-core/index.ts';
import { avifAt } from './support/avif.ts';
import { givenImages } from './support/material.ts';
import { otherPhotographs, standardImages } from './support/photographs.ts';
import { bppOf, load, openJpegSizeAt, savePnm, sizeAt } from './support/pictures.ts';
import { plot } from './support/plot.ts';
import { hasProgram } from './support/programs.ts';
import { geometricMean, printTable } from './support/report.ts';

const KODAK = [
  ['kodim03', [33, 37]],
  ['kodim05', [28, 32]],
  ['kodim19', [30, 34]],
  ['kodim23', [33, 37]],
];
const OTHERS = [
  ['Blinds', [33, 37]],
  ['GreenMeadow', [35, 39]],
  ['YellowFlower', [35, 39]],
  ['Wine', [34, 38]],
  ['greentock', [36, 40]],
  ['sunset', [36, 40]],
];
const MANY_CHANNELS = [
  ['pirate-stretched', [27, 33.1]],
  ['barbara', [28, 31, 33.5]],
  ['boat', [32, 35]],
  ['kodim23', [33, 37]],
  ['kodim05', [25, 28, 30, 31.5]],
  ['kodim19', [29, 32, 34]],
];
const USUAL_BOUNDS = [32, 36];

/** The size of all the files, and the picture that they give. Every subset is decoded, and must meet its bound. */
function braid(source, bounds, method, effort = 'normal') {
  const { descriptions, subsets } = encodePicture(source, { psnr: bounds, method, effort });
  const outputs = subsets.map(({ received }) => {
    const [output] = decode(received.map((channel) => descriptions[channel - 1].bytes)).pictures();
    if (psnr(source, output) < bounds[received.length - 1]) throw new Error(`${received} misses its bound.`);
    return output;
  });
  return { bytes: descriptions.reduce((sum, { bytes }) => sum + bytes.length, 0), picture: outputs.at(-1) };
}

/** AVIF's size, or with `measure` any other positive figure of it, at exactly this PSNR. */
const avifOf = (source, target, measure = (file) => file.bytes) =>
  sizeAt(target, [0, 63], async (quality) => {
    const file = await avifAt(source, 63 - quality);
    return { bytes: measure(file), psnr: file.psnr };
  });

async function againstAvif(source, [side, central]) {
  const [one, layers] = [await avifOf(source, central), await avifOf(source, side)];
  const best = braid(source, [central], 'joint', 'best');
  const ofTwo = (method, effort?) => braid(source, [side, central], method, effort).bytes / (one + layers);
  return {
    'AVIF, bpp': bppOf(one, source),
    'One, `best`': best.bytes / one,
    'One, `normal`': braid(source, [central], 'joint').bytes / one,
    'Two, `best`': ofTwo('joint', 'best'),
    'Two, `normal`': ofTwo('joint'),
    'Two, `l1`': ofTwo('l1'),
    'SSIM, `best`': ssim(source, best.picture),
    'SSIM, AVIF': await avifOf(source, central, ({ picture }) => ssim(source, picture)),
  };
}

async function againstJpeg2000(source, bounds) {
  const path = savePnm('source', source);
  let [layers, previous] = [0, 0];
  for (const [index, bound] of bounds.entries()) {
    const size = await openJpegSizeAt(path, source, bound);
    layers += ((size - previous) * bounds.length) / (index + 1);
    previous = size;
  }
  return {
    'Layers, bpp': bppOf(layers, source),
    '`joint`': braid(source, bounds, 'joint').bytes / layers,
    '`l1`': braid(source, bounds, 'l1').bytes / layers,
    'One channel': braid(source, bounds.slice(-1), 'joint').bytes / previous,
  };
}

async function compare(title, cases, measure) {
  const rows = [];
  for (const [name, source, bounds] of cases) rows.push([name, bounds.join(', '), await measure(source, bounds)]);
  if (rows.length === 0) return;
  const means = Object.keys(rows[0][2]).map((key) => [key, geometricMean(rows.map((row) => row[2][key]))]);
  printTable(
    title,
    [...rows, ['Geometric mean', '', Object.fromEntries(means)]].map(([name, bounds, figures]) => ({
      Image: name,
      'Bounds, dB': bounds,
      ...Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, value.toFixed(3)])),
    })),
  );
}

/** One channel's quality against its size, from the side bound to the central one. */
async function plotSizes([name, source, [side, central]]) {
  const targets = [side, (side + central) / 2, central];
  const line = async (bytesAt) => {
    const points = [];
    for (const target of targets) points.push([bppOf(await bytesAt(target), source), target]);
    return points;
  };
  const path = savePnm('source', source);
  plot('images', [`Bits per pixel, ${name}`, 'PSNR, dB'], {
    'Braid, best': await line((target) => braid(source, [target], 'joint', 'best').bytes),
    'Braid, normal': await line((target) => braid(source, [target], 'joint').bytes),
    AVIF: await line((target) => avifOf(source, target)),
    'JPEG 2000': await line((target) => openJpegSizeAt(path, source, target)),
  });
}

const given = givenImages();
const own = [];
for (const { name, path } of given ?? []) own.push([name, await load(path), USUAL_BOUNDS]);

const [hasAvif, hasJpeg2000] = [hasProgram('avifenc', '--version'), hasProgram('opj_compress')];
const photographs = given ? own : await standardImages(KODAK);
if (hasAvif) await compare(given ? 'Against AVIF' : 'Kodak photographs, against AVIF', photographs, againstAvif);
if (hasAvif && !given) await compare('Other photographs, against AVIF', await otherPhotographs(OTHERS), againstAvif);
if (hasAvif && hasJpeg2000 && photographs.length > 0) await plotSizes(photographs.at(-1));
if (hasJpeg2000) await compare('Against JPEG 2000', given ? own : await standardImages(MANY_CHANNELS), againstJpeg2000);
