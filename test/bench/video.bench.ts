/** Clips through the command line, beside x264: size with and without motion, time, and growth with the length. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { hasShared, sharedPath } from '../support/shared.ts';
import { makeClip, measureEncode, movingCamera, psnrOfClip, readClip, x264, x264SizeAt } from './support/clips.ts';
import { encodeFile, folder } from './support/pictures.ts';
import { braid, hasProgram } from './support/programs.ts';
import { median, printTable, race } from './support/report.ts';

/** A hand-held shot, from Debian's python3-imageio. */
const HAND_HELD = '/usr/lib/python3/dist-packages/imageio/resources/images/realshort.mp4';
const FOREMAN = sharedPath('data/foreman.y4m');

const joint = (bounds: number[]) => ['--method', 'joint', '--group', '16', '--psnr', bounds.join()];

async function sizes(name: string, path: string, [side, central]: number[]) {
  const { samples, pixels } = readClip(path);
  const still = encodeFile(path, ...joint([side, central]), '--motion', 'off').bytes;
  const { files, bytes } = encodeFile(path, ...joint([side, central]));
  const decoded = join(folder, 'decoded.y4m');
  const qualities = [[files[0]], [files[1]], files].map((received) => {
    braid('decode', ...received, '-o', decoded, '--force');
    const psnr = psnrOfClip(decoded, samples);
    if (psnr < (received.length > 1 ? central : side)) throw new Error(`${name} decodes to only ${psnr} dB.`);
    return psnr.toFixed(2);
  });
  const [low, high] = [await x264SizeAt(path, side), await x264SizeAt(path, central)];
  const bpp = (count: number) => ((8 * count) / pixels).toFixed(4);
  return {
    Clip: name,
    'Bounds, dB': `${side}, ${central}`,
    'Decoded, dB': qualities.join(', '),
    'Braid, bpp': bpp(bytes),
    'Without motion': bpp(still),
    Saved: `${Math.round(100 * (1 - bytes / still))}%`,
    'x264 side': bpp(low),
    'x264 central': bpp(high),
    'Over 2 central': (bytes / (2 * high)).toFixed(2),
    'Over 2 side + 1 central': (bytes / (2 * low + high)).toFixed(2),
  };
}

function costs() {
  const options = joint([31, 36]);
  const [own, peer] = race([() => encodeFile(FOREMAN, ...options), () => x264(FOREMAN, 31.5)]);
  const short = [1, 2, 3].map(() => measureEncode(FOREMAN, ...options));
  const long = measureEncode(makeClip('long.y4m', '-stream_loop', '9', '-i', FOREMAN), ...options);
  const row = (work: string, peerName: string, [a, b]: number[], unit: string, target: number) => ({
    Work: work,
    Braid: `${a.toPrecision(3)} ${unit}`,
    Peer: peerName,
    'Its figure': `${b.toPrecision(3)} ${unit}`,
    Ratio: (a / b).toFixed(2),
    Target: `≤ ${target}`,
  });
  return [
    row('Foreman, 32 frames', 'x264 `veryslow`', [own, peer], 's', 10),
    row('320 frames', '32 frames', [long.seconds, median(short.map(({ seconds }) => seconds))], 's', 12),
    row(
      'The same, peak memory',
      '32 frames',
      [long.megabytes, median(short.map(({ megabytes }) => megabytes))],
      'MB',
      1.25,
    ),
  ];
}

if (hasShared('the video benchmark') && hasProgram('x264') && hasProgram('ffmpeg')) {
  const rows = [await sizes('Foreman', FOREMAN, [31, 36])];
  if (existsSync(HAND_HELD))
    rows.push(await sizes('Hand-held', makeClip('hand.y4m', '-i', HAND_HELD, '-frames:v', '32'), [31, 36]));
  else console.warn('Skipping the hand-held clip: python3-imageio is not installed.');
  rows.push(await sizes('Pan and zoom', makeClip('camera.y4m', ...movingCamera(352, 240, 32)), [27, 32]));
  printTable('Two descriptions of 32 frames (targets on Foreman: 25% saved, and at most 1 over 2 central)', rows);
  if (hasProgram('/usr/bin/time', 'true')) printTable('Time and memory', costs());
}
