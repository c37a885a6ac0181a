/** The joint method's time and memory, as whole processes beside OpenJPEG, and one transform beside PyWavelets. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { waveletTransform } from '../../src-core/dictionaries/wavelet.ts';
import { floats, floatsFrom } from '../../src-core/kernels/memory.ts';
import { randomValues } from '../support/random.ts';
import { hasShared } from '../support/shared.ts';
import { encodeFile, folder, mosaic, savePnm } from './support/pictures.ts';
import { braid, CLI, hasProgram, PYTHON, run } from './support/programs.ts';
import { printTable, race } from './support/report.ts';

process.env.BRAID_THREADS = '2';
const rows = [];

function record(work: string, peer: string, [own, other]: number[], unit: string, target: string) {
  const show = (value: number) => `${Number(value.toPrecision(3))} ${unit}`;
  rows.push({
    Work: work,
    Braid: show(own),
    Peer: peer,
    'Its figure': show(other),
    Ratio: (own / other).toFixed(2),
    Target: target,
  });
}

const jointArguments = (path: string, bounds: string) => [
  'encode',
  path,
  '-o',
  folder,
  '--force',
  '--method',
  'joint',
  '--psnr',
  bounds,
];
const joint =
  (path: string, bounds = '29,34') =>
  () =>
    braid(...jointArguments(path, bounds));

function peakMegabytes(path: string, bounds: string) {
  const report = join(folder, 'peak.txt');
  run('/usr/bin/time', '-f', '%M', '-o', report, process.execPath, CLI, ...jointArguments(path, bounds));
  return Number(readFileSync(report, 'utf8')) / 1000;
}

function againstOpenJpeg(path: string) {
  const coded = join(folder, 'peer.j2k');
  const compress = () => run('opj_compress', '-I', '-threads', '2', '-q', '34', '-i', path, '-o', coded);
  record('`joint`, 29/34 dB, 6 MP grey', '`opj_compress`', race([joint(path), compress]), 's', '≤ 4');

  const { files } = encodeFile(path, '--method', 'joint', '--psnr', '29,34');
  const output = join(folder, 'output.pgm');
  const decoders = [
    () => braid('decode', ...files, '-o', output, '--force'),
    () => run('opj_decompress', '-threads', '2', '-i', coded, '-o', output),
  ];
  record('Decoding both to PGM', '`opj_decompress`', race(decoders, 9), 's', '≤ 2.5');
}

function againstPyWavelets() {
  const [x, z] = [floatsFrom(randomValues(512 * 512, 1)), floats(512 * 512)];
  const { analyse } = waveletTransform(
    { family: 'cdf97', shift: [0, 0] },
    { width: 512, height: 512, frames: 1, colour: 'grey' },
    5,
  );
  const [from, to] = [x.slice(), z.slice()];
  const [own, copy] = race([() => analyse(x, z), () => to.set(from)], 2001).map((seconds) => 1000 * seconds);
  const script = `
import numpy, pywt, statistics, timeit
x = numpy.random.rand(512, 512).astype('f4')
print(1000 * statistics.median(timeit.repeat(lambda: pywt.wavedec2(x, 'bior4.4', 'periodization', 5), number=1, repeat=101)))`;
  record('CDF 9/7, 512×512, one thread', 'PyWavelets', [own, Number(run(PYTHON, '-c', script))], 'ms', '≤ 0.1');
  record('The same', 'A memory copy', [own, copy], 'ms', '');
}

if (hasProgram(PYTHON, '-c', 'import pywt')) againstPyWavelets();
if (hasShared('the speed benchmark') && hasProgram('/usr/bin/time', 'true')) {
  const large = savePnm('large', await mosaic(3000, 2000, true));
  const usual = savePnm('usual', await mosaic(949, 632, true));
  if (hasProgram('opj_compress')) againstOpenJpeg(large);
  const bounds = ['25,27.5,29.5,31,32,33,33.5,34', '29,34'];
  record('8 channels, 0.6 MP', '2 channels', race(bounds.map((each) => joint(usual, each))), 's', '≤ 6');
  record(
    'The same, peak memory',
    '2 channels',
    bounds.map((each) => peakMegabytes(usual, each)),
    'MB',
    '≤ 4',
  );
  record('6 MP', '0.6 MP', race([joint(large), joint(usual)], 3), 's', '≤ 12');
  const huge = savePnm('huge', await mosaic(8000, 6000, false));
  record('48 MP colour, peak memory', 'The limit', [peakMegabytes(huge, '29,34'), 2000], 'MB', '≤ 1');
}
if (rows.length > 0) printTable('Time and memory', rows);
