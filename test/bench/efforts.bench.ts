/**
 * The three efforts, for two channels: time, size and memory of whole processes on two threads, beside the peers. With
 * BRAID_RELEASE_1 set to the `braid.js` of release 1, decoding is also compared with that.
 */
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { hasShared } from '../support/shared.ts';
import { benchmarkClips } from './support/clip-set.ts';
import { makeClip, measurePeer, movingCamera } from './support/clips.ts';
import { otherPhotographs, standardImages } from './support/photographs.ts';
import { folder, mosaic, savePnm, sizeAt } from './support/pictures.ts';
import { plot } from './support/plot.ts';
import { CLI, hasProgram, run } from './support/programs.ts';
import { geometricMean, median, printTable } from './support/report.ts';
import { COCKATOO, hasCamera } from './live/camera.ts';

process.env.BRAID_THREADS = '2';
const EFFORTS = ['fast', 'normal', 'best'];
const ROUNDS = 5;
const parts = process.env.BRAID_PARTS?.split(',');

/** One run: seconds by the clock, seconds of processor time, and peak megabytes. */
function usageOf(program: string, line: string, ...paths: string[]) {
  const [report, start] = [join(folder, 'usage.txt'), performance.now()];
  const args = line.split(' ').map((word) => (word === '%' ? paths.shift() : word));
  run('/usr/bin/time', '-f', '%U %S %M', '-o', report, program, ...args);
  const [user, system, kibibytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { clock: (performance.now() - start) / 1000, processor: user + system, megabytes: 1.024e-3 * kibibytes };
}

function encode(path: string, options: string, cli = CLI) {
  const output = mkdtempSync(join(folder, 'encode-'));
  const usage = usageOf(process.execPath, `% encode % -o % ${options}`, cli, path, output);
  const files = readdirSync(output).map((name) => join(output, name));
  return { ...usage, files, bytes: files.reduce((sum, file) => sum + statSync(file).size, 0) };
}

function decode({ files }, extension: string, cli = CLI) {
  const output = join(folder, `decoded.${extension}`);
  const usage = usageOf(process.execPath, '% decode % % -o %', cli, ...files, output);
  rmSync(output);
  return usage;
}

/** The median of a figure for each piece of work. They take turns, so that a busy spell slows them all alike. */
function inTurns(figure: string, works: (() => object)[], rounds = ROUNDS) {
  const results = Array.from({ length: rounds }, () => works.map((work) => work()[figure]));
  return works.map((_, index) => median(results.map((round) => round[index])));
}

const rowOf = (work: string, peer: string, [own, other]: number[]) => ({
  Work: work,
  'Braid, s': own.toPrecision(3),
  Peer: peer,
  'Its time, s': other.toPrecision(3),
  Ratio: (own / other).toFixed(2),
});

const cockatoo = (width: number, height: number, frames: number) =>
  makeClip(`cockatoo${height}.y4m`, '-i', COCKATOO, '-vf', `scale=${width}:${height}`, '-frames:v', String(frames));
const panning = (width: number, height: number, frames: number) =>
  makeClip(`pan${height}.y4m`, ...movingCamera(width, height, frames));

const CLIP_PEERS = {
  x265: ['x265', '--preset medium --tune psnr --keyint 16 --crf CRF --input % -o %', 'hevc'],
  x264: ['x264', '--preset medium --tune psnr --keyint 16 --crf CRF % -o %', '264'],
  'SVT-AV1': ['SvtAv1EncApp', '--preset 6 --keyint 16 --crf CRF -i % -b %', 'ivf'],
};

/** A peer at this PSNR: its size, interpolated, and a function that runs it again at the nearest setting above. */
async function clipPeerAt(name: string, path: string, psnr: number) {
  const [[program, line, extension], worst] = [CLIP_PEERS[name], name === 'SVT-AV1' ? 63 : 51];
  const coded = join(folder, `peer.${extension}`);
  const runAt = (quality: number) => usageOf(program, line.replace('CRF', String(worst - quality)), path, coded);
  let enough = 32;
  const bytes = await sizeAt(psnr, [0, 32], (quality) => {
    runAt(quality);
    const result = measurePeer(coded, path);
    if (result.psnr >= psnr) enough = Math.min(enough, quality);
    return result;
  });
  return { bytes, again: () => runAt(enough) };
}

async function againstPeers() {
  const rows = [];
  for (const [name, path, bounds] of [
    ['Cockatoo', cockatoo(640, 360, 128), [35, 39]],
    ['Pan and zoom', panning(640, 360, 128), [31, 35]],
  ]) {
    const { again } = await clipPeerAt('x265', path, bounds[1]);
    const times = inTurns('processor', [() => encode(path, `--psnr ${bounds} --effort fast`), again], 3);
    rows.push(rowOf(`\`fast\`, ${name}, 640×360, processor time`, 'One `x265`', times));
  }
  const [still, coded, back] = [
    savePnm('large', await mosaic(3000, 2000, true)),
    ...['j2k', 'pgm'].map((end) => join(folder, `peer.${end}`)),
  ];
  const ownStill = () => encode(still, '--psnr 29,34 --effort fast');
  const compress = () => usageOf('opj_compress', '-threads 2 -I -q 34 -i % -o %', still, coded);
  rows.push(rowOf('`fast`, 6 MP grey', '`opj_compress`', inTurns('clock', [ownStill, compress], 9)));
  const [encoded, decompress] = [ownStill(), () => usageOf('opj_decompress', '-threads 2 -i % -o %', coded, back)];
  rows.push(
    rowOf('Decoding that', '`opj_decompress`', inTurns('clock', [() => decode(encoded, 'pgm'), decompress], 9)),
  );
  const release1 = process.env.BRAID_RELEASE_1;
  if (release1) {
    const large = panning(1920, 1080, 48);
    const [own, old] = [
      encode(large, '--psnr 33,38 --effort fast'),
      encode(large, '--psnr 33,38 --method joint', release1),
    ];
    const times = inTurns('clock', [() => decode(own, 'y4m'), () => decode(old, 'y4m', release1)]);
    rows.push(rowOf('Decoding 48 frames of 1080p, made at `fast`', 'Release 1', times));
  }
  const small = cockatoo(640, 360, 32);
  const methods = ['l1', 'joint'].map((method) => () => encode(small, `--psnr 35,39 --method ${method}`));
  rows.push(rowOf('`l1` at `normal`, Cockatoo, 640×360', '`joint`', inTurns('clock', methods, 3)));
  printTable('Time', rows);
}

async function sizes() {
  const asFiles = (cases) => cases.map(([name, picture, bounds]) => ({ path: savePnm(name, picture), bounds }));
  const kodak = { kodim03: [33, 37], kodim05: [28, 32], kodim19: [30, 34], kodim23: [33, 37] };
  const others = {
    Blinds: [33, 37],
    GreenMeadow: [35, 39],
    YellowFlower: [35, 39],
    Wine: [34, 38],
    greentock: [36, 40],
    sunset: [36, 40],
  };
  const sets = [
    ['Four Kodak photographs', asFiles(await standardImages(Object.entries(kodak)))],
    ['Six other photographs', asFiles(await otherPhotographs(Object.entries(others)))],
    ...(await benchmarkClips(undefined)).map((clip) => [clip.name, [clip]]),
  ].filter(([, cases]) => cases.length > 0);
  const rows = sets.map(([name, cases]) => {
    const [fast, normal] = ['fast', 'normal'].map((effort) =>
      cases.map(({ path, bounds }) => encode(path, `--psnr ${bounds} --method joint --effort ${effort}`)),
    );
    const ratio = (figure: string) => geometricMean(fast.map((own, i) => own[figure] / normal[i][figure])).toFixed(2);
    return { Material: name, Bytes: ratio('bytes'), Time: ratio('clock') };
  });
  printTable('`fast` over `normal`', rows);
}

/** The slower efforts take one group, which is enough to show their pace and their memory. */
function frameRates() {
  const rows = [360, 720, 1080].flatMap((height) => {
    const path = panning((16 * height) / 9, height, 64);
    return EFFORTS.map((effort) => {
      const frames = effort === 'fast' ? 64 : 16;
      const encoded = encode(path, `--psnr 33,38 --method joint --effort ${effort} --frames ${frames}`);
      return {
        Size: `${height}p`,
        Effort: `\`${effort}\``,
        'Encoding, frames/s': Number((frames / encoded.clock).toPrecision(2)),
        'Decoding, frames/s': Number((frames / decode(encoded, 'y4m').clock).toPrecision(2)),
        'Encoding, MB': encoded.megabytes.toFixed(0),
      };
    });
  });
  printTable('Pan and zoom at 33/38 dB', rows);
}

async function hugePicture() {
  const path = savePnm('huge', await mosaic(8000, 6000, false));
  const rows = EFFORTS.map((effort) => {
    const { clock, megabytes } = encode(path, `--psnr 29,34 --method joint --effort ${effort}`);
    return { Effort: `\`${effort}\``, Seconds: clock.toFixed(0), 'Peak memory, MB': megabytes.toFixed(0) };
  });
  printTable('48 megapixels in colour', rows);
}

async function sizeAgainstTime() {
  const [frames, bounds] = [32, [35, 39]];
  const path = cockatoo(640, 360, frames);
  const points = {};
  for (const [label, psnr] of [
    ['Braid, one channel', bounds.slice(1)],
    ['Braid, two channels', bounds],
  ]) {
    const results = EFFORTS.map((effort) => encode(path, `--psnr ${psnr} --method joint --effort ${effort}`));
    points[label] = results.map(({ processor, bytes }) => [processor, bytes / 1000]);
  }
  for (const name of Object.keys(CLIP_PEERS)) {
    const { bytes, again } = await clipPeerAt(name, path, bounds[1]);
    points[`${name}, one stream`] = [[again().processor, bytes / 1000]];
  }
  plot('efforts', ['Processor time, s', 'Size, kB'], points);
  const listed = (values: number[]) => values.map((value) => value.toPrecision(3)).join(', ');
  printTable(
    `${frames} frames of Cockatoo, 640×360, at ${bounds[1]} dB`,
    Object.entries(points).map(([Coder, own]) => ({
      Coder,
      'Processor time, s': listed(own.map(([seconds]) => seconds)),
      kB: listed(own.map(([, size]) => size)),
    })),
  );
}

const programs = [
  ['/usr/bin/time', 'true'],
  ['ffmpeg'],
  ['x264'],
  ['x265', '--version'],
  ['SvtAv1EncApp', '--version'],
  ['opj_compress'],
];
if (hasShared('the efforts benchmark') && hasCamera() && programs.every((probe) => hasProgram(...probe))) {
  for (const part of [againstPeers, sizes, sizeAgainstTime, frameRates, hugePicture])
    if (!parts || parts.includes(part.name)) await part();
}
