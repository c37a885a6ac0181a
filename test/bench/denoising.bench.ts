/** TV denoising against scikit-image, and the iterations of the constrained problems beside the papers'. One thread. */
import { fileURLToPath } from 'node:url';
import { floatsFrom, scoped } from '../../src-core/kernels/memory.ts';
import * as restore from '../../src-core/restore/index.ts';
import { Variation } from '../../src-core/restore/tv/variation.ts';
import { squaredError } from '../../src-core/signal/psnr.ts';
import { SCHEDULE_NAMES } from '../../src-core/optimise/names.ts';
import { hasShared } from '../support/shared.ts';
import { savePnm } from './support/pictures.ts';
import { hasProgram, PYTHON, run } from './support/programs.ts';
import { printTable } from './support/report.ts';
import { arrayOf, asPicture, middleOf, photo, plusNoise, psnrBetween, signed } from './support/restoring.ts';

const PEER = fileURLToPath(new URL('support/chambolle.py', import.meta.url));

function chambolle(mode, clean, noisy, level) {
  return JSON.parse(run(PYTHON, PEER, mode, savePnm('clean', clean), savePnm('noisy', noisy), String(level)));
}

function leastCpuSeconds(work) {
  const once = () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  };
  return Math.min(...Array.from({ length: 5 }, once));
}

async function quality() {
  const rows = [];
  for (const [name, sigmas] of [
    ['pirate-stretched', [15, 40]],
    ['barbara', [15, 25]],
    ['boat', [5, 15]],
    ['kodim23', [25]],
    ['kodim05', [10]],
  ] as const) {
    const clean = middleOf(await photo(name), 512);
    for (const sigma of sigmas) {
      const noisy = asPicture(clean, plusNoise(clean.samples, sigma));
      const peer = chambolle('best', clean, noisy, sigma).psnr;
      const [told, untold] = [{ sigma }, {}].map((options) => restore.denoise(noisy, options));
      const margin = ({ picture }) => signed(psnrBetween(picture.samples, clean.samples) - peer);
      rows.push({
        Image: name,
        σ: sigma,
        'Peer at its best weight, dB': peer.toFixed(2),
        'Braid, σ given': margin(told),
        'Braid, σ estimated': margin(untold),
        Estimate: untold.sigma.toFixed(1),
      });
    }
  }
  printTable('Quality against scikit-image', rows);
}

function speed(clean) {
  const weight = 9;
  const noisy = asPicture(clean, plusNoise(clean.samples, 15));
  const solve = (iterations) =>
    restore.tvDenoiseWeighted(arrayOf(noisy, noisy.samples), { weight, iterations, accuracy: 1e-9 });
  const objectiveOf = ({ shape, values }) =>
    squaredError(values, noisy.samples) / 2 + weight * scoped(() => new Variation(shape).value(floatsFrom(values)));
  let iterations = 1;
  const rows = chambolle('timed', clean, noisy, weight).map(({ eps, seconds, objective }) => {
    while (objectiveOf(solve(iterations)) > objective) iterations++;
    const ratio = seconds / leastCpuSeconds(() => solve(iterations));
    return { "Peer's `eps`": eps.toExponential(), "Braid's iterations": iterations, 'Times as fast': ratio.toFixed(1) };
  });
  printTable('Speed to the same objective', rows);
}

function iterationsOf(solve) {
  const count = ({ iterations, converged }) => (converged ? iterations : `${iterations}+`);
  return Object.fromEntries(SCHEDULE_NAMES.map((schedule) => [schedule, count(solve(schedule))]));
}

function paperB(clean) {
  const denoising = (side, sigma, paper) => {
    const part = middleOf(clean, side);
    const noisy = arrayOf(part, plusNoise(part.samples, sigma));
    const counts = iterationsOf((schedule) => restore.tvDenoise(noisy, { delta: 0.85 * sigma * side, schedule }));
    return { Problem: `Denoise ${side}×${side}, σ = ${sigma}`, Paper: paper, ...counts };
  };
  const inpainting = (name, paper, isMissing) => {
    const mask = arrayOf(
      clean,
      clean.samples.map((_, i) => Number(isMissing(i % 512, i >> 9))),
    );
    const delta = 0.85 * 15 * Math.sqrt(mask.values.filter((mark) => !mark).length);
    const noisy = arrayOf(clean, plusNoise(clean.samples, 15));
    const counts = iterationsOf((schedule) => restore.tvInpaint(noisy, mask, { delta, schedule, iterations: 2000 }));
    return { Problem: `Inpaint ${name}, σ = 15`, Paper: paper, ...counts };
  };
  const psf = restore.pointSpread({ kind: 'gaussian', radius: 3 });
  const soft = restore.applyOperator(restore.blurOperator([512, 512], psf), arrayOf(clean, clean.samples));
  const blurred = arrayOf(clean, plusNoise(soft.values, 3));
  const deblurring = iterationsOf((schedule) =>
    restore.tvDeblur(blurred, psf, { delta: 0.45 * 3 * 512, schedule, checkEvery: 4, iterations: 400 }),
  );
  printTable('Iterations of the constrained problems', [
    ...[512, 256, 128, 64].map((side) => denoising(side, 15, side === 512 ? 93 : '')),
    inpainting('a disc of radius 93', 190, (x, y) => Math.hypot(x - 256, y - 256) < 93),
    inpainting('thin strokes', 751, (x, y) => (x + 2 * y) % 67 < 7),
    { Problem: 'Deblur a Gaussian of 3, σ = 3, τ = 0.45', Paper: 152, ...deblurring },
  ]);
}

function paperA(clean) {
  const noisy = arrayOf(clean, plusNoise(clean.samples, 25));
  const gaps = [1, 0.3, 0.1, 0.03];
  const rows = gaps.map((accuracy) =>
    iterationsOf((schedule) => restore.tvDenoise(noisy, { delta: 0.85 * 25 * 512, peak: 1, accuracy, schedule })),
  );
  const growth = (schedule) =>
    (Math.log(rows.at(-1)[schedule] / rows[0][schedule]) / Math.log(gaps[0] / gaps.at(-1))).toFixed(2);
  printTable('Smoothing schedules', [
    ...rows.map((row, index) => ({ 'ε/N': gaps[index], ...row })),
    { 'ε/N': 'Power of 1/ε', ...Object.fromEntries(SCHEDULE_NAMES.map((schedule) => [schedule, growth(schedule)])) },
  ]);
}

if (hasShared('the denoising benchmark')) {
  const boat = await photo('boat');
  if (hasProgram(PYTHON, '-c', 'import skimage')) {
    await quality();
    speed(boat);
  }
  paperB(boat);
  paperA(boat);
}
