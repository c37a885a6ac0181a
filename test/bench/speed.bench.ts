/**
 * Processor time and memory of whole processes on one thread, beside OpenJPEG and AVIF, and one transform beside
 * PyWavelets. With BRAID_RELEASE_1 set to the `braid.js` of release 1, it is also compared with that.
 */
import { mkdtempSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { waveletTransform } from '../../src-core/dictionaries/wavelet.ts';
import { floats, floatsFrom } from '../../src-core/kernels/memory.ts';
import { writeImage } from '../../src-main/media/write/image.ts';
import { randomValues } from '../support/random.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { otherPhotographs } from './support/photographs.ts';
import { folder, mosaic, savePnm } from './support/pictures.ts';
import { CLI, hasProgram, PYTHON, run } from './support/programs.ts';
import { geometricMean, printTable, race } from './support/report.ts';

process.env.BRAID_THREADS = '1';
const release1 = process.env.BRAID_RELEASE_1;
/** Each with bounds, and a quantiser at which AVIF has about the central one. */
const KODAK = [
  ['kodim03', '33,37', 33],
  ['kodim05', '28,32', 36],
  ['kodim19', '30,34', 37],
  ['kodim23', '33,37', 34],
];
const OTHERS = [
  ['Blinds', '33,37', 41],
  ['GreenMeadow', '35,39', 33],
  ['YellowFlower', '35,39', 39],
  ['Wine', '34,38', 33],
  ['greentock', '36,40', 36],
  ['sunset', '36,40', 25],
];
const rows = [];

function record(work: string, peer: string, [own, other]: number[], unit: string) {
  const show = (value: number) => `${Number(value.toPrecision(3))} ${unit}`;
  rows.push({ Work: work, Braid: show(own), Peer: peer, 'Its figure': show(other), Ratio: (own / other).toFixed(2) });
}

function measure(program: string, ...args: string[]) {
  const report = join(folder, 'usage.txt');
  run('/usr/bin/time', '-f', '%U %S %M', '-o', report, program, ...args);
  const [user, system, kilobytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds: user + system, megabytes: kilobytes / 1000 };
}

function encode(path: string, options: string, cli = CLI) {
  const output = mkdtempSync(join(folder, 'encode-'));
  const usage = measure(process.execPath, cli, 'encode', path, '-o', output, ...options.split(' '));
  const files = readdirSync(output).map((name) => join(output, name));
  const kilobytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1000;
  const decode = (extension: string) =>
    measure(process.execPath, cli, 'decode', ...files, '-o', join(output, `output.${extension}`)).seconds;
  return { ...usage, kilobytes, decode };
}

async function otherCases() {
  const photographs = await otherPhotographs(OTHERS);
  const paths = photographs.map(([name]) => join(folder, `${name}.png`));
  for (const [index, [, picture]] of photographs.entries()) await writeImage(paths[index], picture);
  return paths.map((path, index) => [path, ...OTHERS[index].slice(1)]);
}

/** Each case is a PNG's path, its bounds and its quantiser. */
function onPhotographs(set: string, cases) {
  if (cases.length === 0) return;
  const overAll = (work) => cases.map((each) => work(...each));
  const encodeAll = (options, cli?) => overAll((path, bounds) => encode(path, `--psnr ${bounds} ${options}`, cli));
  const means = (sets, figure) => sets.map((set) => geometricMean(set.map(figure)));
  const [seconds, decoding] = [(each) => each.seconds, (each) => each.decode('ppm')];

  const best = encodeAll('--method joint --effort best');
  if (hasProgram('avifenc', '--version')) {
    const avif = overAll((path, _, q) => {
      const options = `-j 1 -s 4 -d 10 -y 444 --min ${q} --max ${q} -a tune=psnr`;
      return measure('avifenc', ...options.split(' '), path, join(folder, 'peer.avif'));
    });
    record(`${set}, \`joint\` at \`best\``, 'One `avifenc -s 4`', means([best, avif], seconds), 's');
  }
  for (const method of release1 ? ['joint', 'l1'] : []) {
    const pair = [CLI, release1].map((cli) => encodeAll(`--method ${method}`, cli));
    if (method === 'joint') record('Decoding both', 'Release 1', means([best, pair[1]], decoding), 's');
    record(`${set}, \`${method}\` at \`normal\``, 'Release 1', means(pair, seconds), 's');
    record(
      'Its size',
      'Release 1',
      means(pair, (each) => each.kilobytes),
      'kB',
    );
  }
}

function againstOpenJpeg(path: string, own) {
  const coded = join(folder, 'peer.j2k');
  const compress = measure('opj_compress', '-I', '-q', '34', '-i', path, '-o', coded);
  record('`joint`, 6 MP grey', '`opj_compress`', [own.seconds, compress.seconds], 's');
  const decompress = measure('opj_decompress', '-i', coded, '-o', join(folder, 'peer.pgm'));
  record('Decoding both to PGM', '`opj_decompress`', [own.decode('pgm'), decompress.seconds], 's');
}

async function onMosaics() {
  const joint = (path, bounds = '29,34', cli?) => encode(path, `--method joint --psnr ${bounds}`, cli);
  const [large, usual] = [
    savePnm('large', await mosaic(3000, 2000, true)),
    savePnm('usual', await mosaic(949, 632, true)),
  ];
  const [ofLarge, two, eight] = [joint(large), joint(usual), joint(usual, '25,27.5,29.5,31,32,33,33.5,34')];
  if (hasProgram('opj_compress')) againstOpenJpeg(large, ofLarge);
  if (release1)
    record('`joint`, 6 MP grey', 'Release 1', [ofLarge.seconds, joint(large, undefined, release1).seconds], 's');
  record('The same', '0.6 MP', [ofLarge.seconds, two.seconds], 's');
  record('8 channels, 0.6 MP', '2 channels', [eight.seconds, two.seconds], 's');
  record('The same, peak memory', '2 channels', [eight.megabytes, two.megabytes], 'MB');
  const huge = savePnm('huge', await mosaic(8000, 6000, false));
  record('48 MP colour, peak memory', '2 GB', [joint(huge).megabytes, 2000], 'MB');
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
import numpy, pywt, statistics, time, timeit
x = numpy.random.rand(512, 512).astype('f4')
print(1000 * statistics.median(timeit.repeat(lambda: pywt.wavedec2(x, 'bior4.4', 'periodization', 5), timer=time.process_time, number=1, repeat=101)))`;
  record('CDF 9/7, 512×512, one thread', 'PyWavelets', [own, Number(run(PYTHON, '-c', script))], 'ms');
  record('The same', 'A memory copy', [own, copy], 'ms');
}

if (hasProgram(PYTHON, '-c', 'import pywt')) againstPyWavelets();
if (hasShared('the speed benchmark') && hasProgram('/usr/bin/time', 'true')) {
  onPhotographs(
    'Kodak',
    KODAK.map(([name, ...rest]) => [sharedPath(`data/${name}.png`), ...rest]),
  );
  onPhotographs('Others', await otherCases());
  await onMosaics();
}
if (rows.length > 0) printTable('Time and memory', rows);
