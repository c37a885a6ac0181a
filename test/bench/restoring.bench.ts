/** What restoration gains in the product: on damaged photos, before encoding, and after decoding. */
import { decode, encodePicture } from '../../src-core/index.ts';
import * as restore from '../../src-core/restore/index.ts';
import { startThreads } from '../../src-main/jobs/runtime/threads.ts';
import { hasShared } from '../support/shared.ts';
import { mean, printTable } from './support/report.ts';
import { arrayOf, asPicture, depthOf, middleOf, photo, plusNoise, psnrBetween, signed } from './support/restoring.ts';

const NAMES = ['pirate-stretched', 'barbara', 'boat', 'kodim03', 'kodim19'];
const SIDE = 256;

const psnr = (a, b) => psnrBetween(a.samples, b.samples);
const filesOf = (picture, options) => encodePicture(picture, options).descriptions.map(({ bytes }) => bytes);
const pictureOf = (decoding) => [...decoding.pictures()][0];

function blurred(picture, blur) {
  const depth = depthOf(picture);
  const operator = restore.blurOperator([picture.height, picture.width], restore.pointSpread(blur));
  const plane = (index) =>
    restore.applyOperator(
      operator,
      arrayOf(
        picture,
        picture.samples.filter((_, i) => i % depth === index),
      ),
    ).values;
  const planes = Array.from({ length: depth }, (_, index) => plane(index));
  return asPicture(
    picture,
    plusNoise(
      Float32Array.from(picture.samples, (_, i) => planes[i % depth][Math.floor(i / depth)]),
      2,
    ),
  );
}

function damage(wholes) {
  const change = (before, after, clean) =>
    `${psnr(before, clean).toFixed(1)} → ${psnr(after.picture, clean).toFixed(1)}`;
  const rows = wholes.map((whole, index) => {
    const clean = middleOf(whole, SIDE);
    // Blurred before it is cut out, so that its edges are as a camera's would be.
    const deblurring = (blur) => {
      const soft = middleOf(blurred(middleOf(whole, SIDE + 32), blur), SIDE);
      return change(soft, restore.deblur(soft, blur), clean);
    };
    const mask = arrayOf(
      clean,
      Uint8Array.from({ length: SIDE ** 2 }, (_, i) => Number(((i % SIDE) + 2 * Math.floor(i / SIDE)) % 67 < 7)),
    );
    const scratched = asPicture(
      clean,
      clean.samples.map((sample, i) => (mask.values[Math.floor(i / depthOf(clean))] ? 255 : sample)),
    );
    return {
      Image: NAMES[index],
      Scratches: change(scratched, restore.inpaint(scratched, mask), clean),
      '`gaussian:2`': deblurring({ kind: 'gaussian', radius: 2 }),
      '`disc:4`': deblurring({ kind: 'disc', radius: 4 }),
      '`motion:15,30`': deblurring({ kind: 'motion', length: 15, angle: 30 }),
    };
  });
  printTable('Inpainting and deblurring (PSNR, dB)', rows);
}

/** The bytes of two descriptions whose central bound is `bound`, and how near the clean picture they come together. */
function coded(source, clean, bound) {
  const files = filesOf(source, { psnr: [bound - 3, bound] });
  return { bytes: files[0].length + files[1].length, psnr: psnr(pictureOf(decode(files)), clean) };
}

function savings(photos) {
  const rows = photos.map((clean, index) => {
    const noisy = asPicture(clean, plusNoise(clean.samples, 15));
    const floor = psnr(noisy, clean);
    const direct = [-1, -0.5, 0, 0.5, 1]
      .map((offset) => coded(noisy, clean, floor + offset))
      .reduce((a, b) => (b.psnr > a.psnr ? b : a));
    const denoised = restore.denoise(noisy).picture;
    let [under, over] = [{ bound: direct.psnr - 1 }, { bound: direct.psnr + 12 }];
    for (let step = 0; step < 6; step++) {
      const bound = (under.bound + over.bound) / 2;
      const trial = { bound, ...coded(denoised, clean, bound) };
      if (trial.psnr < direct.psnr) under = trial;
      else over = trial;
    }
    const [faithful, faithfulDenoised] = [noisy, denoised].map((source) => coded(source, clean, 33));
    return {
      Image: NAMES[index],
      'Best PSNR without denoising': direct.psnr.toFixed(2),
      'Its bytes': direct.bytes,
      'Denoised first': over.bytes,
      Saved: `${Math.round(100 - (100 * over.bytes) / direct.bytes)}%`,
      'At 30,33: bytes, dB': `${faithful.bytes}, ${faithful.psnr.toFixed(1)}`,
      'The same, denoised first': `${faithfulDenoised.bytes}, ${faithfulDenoised.psnr.toFixed(1)}`,
    };
  });
  printTable('Denoising before encoding', rows);
}

function cleaning(photos) {
  const settings = [
    [27, 33],
    [33, 39],
    [30, 33],
    [30, 31.5],
  ].flatMap((psnr) => ['l1', 'joint'].map((method) => ({ psnr, method })));
  const rows = settings.map((options) => {
    const gains = photos.flatMap((clean) =>
      filesOf(clean, options).map(
        (file) =>
          psnr(pictureOf(restore.decodeMended([file], { clean: true })), clean) -
          psnr(pictureOf(decode([file])), clean),
      ),
    );
    const [Least, Mean, Most] = [Math.min(...gains), mean(gains), Math.max(...gains)].map(signed);
    return { Bounds: options.psnr.join(), Method: options.method, Least, Mean, Most };
  });
  printTable('Cleaning side reconstructions (gain, dB)', rows);
}

if (hasShared('the restoring benchmark')) {
  startThreads();
  const wholes = await Promise.all(NAMES.map((name) => photo(name)));
  const photos = wholes.map((whole) => middleOf(whole, SIDE));
  damage(wholes);
  savings(photos);
  cleaning(photos);
}
