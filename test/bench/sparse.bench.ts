/** The figures of Yan's thesis: TVp denoising and imaging, linearized Bregman, and the ℓp solvers. */
import * as restore from '../../src-core/restore/index.ts';
import { gaussianValues } from '../../src-core/restore/simulation/random.ts';
import { randomValues } from '../support/random.ts';
import { hasShared } from '../support/shared.ts';
import { printTable } from './support/report.ts';
import { middleOf, photo, plusNoise, psnrBetween, snrOf } from './support/restoring.ts';

const head = restore.phantom(256);

function tvpDenoising() {
  const noisy = { shape: head.shape, values: plusNoise(head.values, 0.1) };
  const row = (Method, Thesis, options, mus) => {
    const psnrs = mus.map((mu) => psnrBetween(restore.tvpDenoise(noisy, { ...options, mu }).values, head.values, 1));
    return { Method, Thesis, Braid: Math.max(...psnrs).toFixed(2), 'Best μ': mus[psnrs.indexOf(Math.max(...psnrs))] };
  };
  printTable('The phantom at 20 dB, denoised (PSNR, dB)', [
    row('TV', '34.32', { p: 1 }, [10, 11, 12, 13, 14]),
    row('TV0.9, three rounds', '36.44', { p: 0.9, rounds: 3, epsilon: 1e-3 }, [12, 14, 16, 18, 20]),
    row('TV0', '39.39', { p: 0 }, [24, 27, 30, 34, 38]),
    row("TV0 with the thesis's ε", '39.39', { p: 0, epsilon: 1e-3 }, [14, 17, 20, 27, 34]),
  ]);
}

function imaging() {
  const samples = restore.sampleFourier(head, restore.radialMask(head.shape, 10));
  const snr = (options) => snrOf(restore.tvpFourier(samples, options).values, head.values).toFixed(1);
  printTable('The phantom from 10 radial lines (SNR, dB)', [
    { Method: 'TV', Thesis: 8.8, Braid: snr({ p: 1, iterations: 1100 }) },
    { Method: 'TV0', Thesis: 16.3, Braid: snr({ p: 0 }) },
  ]);
}

function sparseSignal(length, count, values, seed) {
  // A random mask always marks its first place, which is left out here.
  const marks = restore.randomMask([length + 1], (count + 1) / (length + 1), seed).values.subarray(1);
  return { shape: [length], values: values.map((value, i) => marks[i] * value) };
}

function bregman() {
  // 16384 stands in for the thesis's 20000, whose DCT is several times slower.
  const cases = [
    [4000, 0.5, 0.05, '4011', 219],
    [4000, 0.25, 0.02, '7096', 345],
    [16_384, 0.5, 0.05, '10000+', 1008],
    [16_384, 0.25, 0.02, '10000+', 1727],
  ] as const;
  const rows = cases.map(([length, measured, share, thesisPlain, thesisFast], seed) => {
    const signal = sparseSignal(length, share * length, randomValues(length, seed, 1), 100 + seed);
    const operator = restore.partialDctOperator(restore.randomMask([length], measured, seed));
    const data = restore.applyOperator(operator, signal);
    const [fast, plain] = [true, false].map((fast) => restore.linearizedBregman(operator, data, { mu: 10, fast }));
    return {
      N: length,
      M: measured * length,
      K: Math.round(share * length),
      'Thesis, plain': thesisPlain,
      'Thesis, fast': thesisFast,
      'Braid, plain': `${plain.iterations}${plain.converged ? '' : '+'}`,
      'Braid, fast': fast.iterations,
      Error: (10 ** (-snrOf(fast.values, signal.values) / 20)).toExponential(1),
    };
  });
  printTable('Iterations of linearized Bregman', rows);
}

function recovery() {
  const TRIALS = 40;
  const rate = (p) => {
    const recovered = Array.from({ length: TRIALS }, (_, seed) => {
      const entries = gaussianValues(640, seed);
      const lengths = Array.from({ length: 32 }, (_, column) =>
        Math.hypot(...entries.filter((_, i) => i % 32 === column)),
      );
      const operator = restore.matrixOperator({
        shape: [20, 32],
        values: entries.map((entry, i) => entry / lengths[i % 32]),
      });
      const signal = sparseSignal(32, 10, gaussianValues(32, 1000 + seed), seed);
      const options = { lambda: 1e-5, p, stages: 8, iterations: 200 };
      return (
        snrOf(
          restore.lpLeastSquares(operator, restore.applyOperator(operator, signal), options).values,
          signal.values,
        ) > 60
      );
    });
    return `${Math.round((100 * recovered.filter(Boolean).length) / TRIALS)}%`;
  };
  printTable('Recovery of 10 entries in 32 from 20 measurements', [
    { p: 1, Thesis: '20%', Braid: rate(1) },
    { p: 0, Thesis: '80%', Braid: rate(0) },
  ]);
}

async function shrinking() {
  const clean = Float32Array.from(middleOf(await photo('boat'), 256).samples, (sample) => sample / 255);
  const synthesis = restore.dictionaryOperator([256, 256], ['db4'], 8);
  const coefficients = restore.applyOperator(restore.transposeOf(synthesis), {
    shape: [256, 256],
    values: plusNoise(clean, 0.06),
  });
  const most = 2 * 0.06 * Math.sqrt(2 * Math.log10(256 ** 2));
  const snr = (penalty) =>
    snrOf(
      restore.applyOperator(synthesis, restore.lpShrink(coefficients, { lambda: most / 2, ...penalty })).values,
      clean,
    ).toFixed(2);
  printTable('Wavelet denoising (SNR, dB)', [
    { Image: 'Thesis, cameraman', ℓ1: 22.24, 'Global ℓ0': 18.22, 'Smoothed ℓ0': 22.42 },
    {
      Image: 'Braid, boat',
      ℓ1: snr({ p: 1 }),
      'Global ℓ0': snr({ p: 0 }),
      'Smoothed ℓ0': snr({ p: 0, stableOver: [0, most] }),
    },
  ]);
}

tvpDenoising();
imaging();
bregman();
recovery();
if (hasShared('wavelet denoising')) await shrinking();
