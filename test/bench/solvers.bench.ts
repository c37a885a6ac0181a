/** The ℓ1 solvers: their accuracy, their speed against each other, and a whole encode against the NumPy prototype. */
import { compressInUnion, solveDescriptions } from '../../src-core/solvers/index.ts';
import { EVERY_SOLVER, referenceProblems } from '../support/optima.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { encodeFile, load } from './support/pictures.ts';
import { hasProgram, PYTHON, run } from './support/programs.ts';
import { printTable, race } from './support/report.ts';

const nameOf = (choice) => Object.values(choice).join(', ');
const percent = (share: number) => `${(100 * share).toFixed(3)}%`;

/** The middle of a shared image, from 0 to 1 as in the papers. */
async function middleOf(name: string, side: number) {
  const { samples, width, height } = await load(sharedPath(`data/${name}.png`));
  const corner = ((height - side) / 2) * width + (width - side) / 2;
  const sampleAt = (_, i: number) => samples[corner + Math.floor(i / side) * width + (i % side)] / 255;
  return { samples: Float32Array.from({ length: side * side }, sampleAt), width: side, height: side, peak: 1 };
}

function optima() {
  const rows = EVERY_SOLVER.map((choice) => {
    const results = referenceProblems().map(({ signal, options, optimum }) => ({
      ...solveDescriptions(signal, { ...options, ...choice, tolerance: 0.002 }),
      optimum,
    }));
    return {
      Solver: nameOf(choice),
      Iterations: results.map(({ iterations }) => iterations).join(', '),
      'Worst objective': percent(Math.max(...results.map(({ objective, optimum }) => objective / optimum - 1))),
      'Highest dual': percent(Math.max(...results.map(({ dual, optimum }) => dual / optimum - 1))),
    };
  });
  printTable('The five reference problems at a tolerance of 0.2%, relative to their optima', rows);
}

async function schedules() {
  const signal = await middleOf('boat', 128);
  const iterationsTo = (tolerance: number, schedule) => {
    const options = { psnr: 30, dictionaries: ['dct', 'sym8'], levels: 3, schedule, tolerance, iterations: 3000 };
    const { iterations, converged } = compressInUnion(signal, options);
    return converged ? iterations : `over ${iterations}`;
  };
  printTable(
    'Iterations to a gap: ℓ1 compression in DCT + sym8, 128×128 of Boat at 30 dB',
    [0.1, 0.03, 0.01, 0.003].map((gap) => ({
      Gap: `${100 * gap}%`,
      Fixed: iterationsTo(gap, 'fixed'),
      Restart: iterationsTo(gap, 'restart'),
      Smooth: iterationsTo(gap, 'smooth'),
      Multipliers: iterationsTo(gap, undefined),
    })),
  );
}

async function equalAccuracy() {
  const signal = await middleOf('pirate-stretched', 256);
  const options = { psnr: [27, 33.1], dictionaries: ['sym8', 'cdf97'], levels: 6, tolerance: 0.01, iterations: 2000 };
  solveDescriptions(signal, options);
  const runs = EVERY_SOLVER.map((choice) => {
    const start = process.cpuUsage();
    const { iterations, converged } = solveDescriptions(signal, { ...options, ...choice });
    return { choice, iterations, over: converged ? '' : 'over ', time: process.cpuUsage(start).user };
  });
  printTable(
    'To a gap of 1%: 256×256 of Pirate at 27/33.1 dB',
    runs.map(({ choice, iterations, over, time }) => ({
      Solver: nameOf(choice),
      Iterations: `${over}${iterations}`,
      'CPU time / the default’s': `${over}${(time / runs[0].time).toFixed(1)}`,
    })),
  );
}

function againstPrototype() {
  const image = sharedPath('data/pirate-stretched.png');
  const [prototype, same, usual] = race(
    [
      () => run(PYTHON, sharedPath('reference/prototype.py'), 'l1', image, '27,33.1'),
      () => encodeFile(image, '--psnr', '27,33.1', '--dictionaries', 'sym8,cdf97', '--levels', '7'),
      () => encodeFile(image, '--psnr', '27,33.1'),
    ],
    5,
  );
  const row = (Work: string, seconds: number) => ({
    Work,
    Seconds: seconds.toFixed(2),
    'Times faster': (prototype / seconds).toFixed(1),
  });
  printTable('Whole processes on Pirate at 27/33.1 dB', [
    row('`prototype.py l1`', prototype),
    row('`braid encode`, the same dictionaries', same),
    row('`braid encode`, the default dictionaries', usual),
  ]);
}

optima();
if (hasShared('the solvers benchmark')) {
  await schedules();
  await equalAccuracy();
  if (hasProgram(PYTHON, '-c', 'import pywt, PIL')) againstPrototype();
}
