import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { sharedPath } from '../../support/shared.ts';
import { folder, sizeAt } from './pictures.ts';
import { CLI, run } from './programs.ts';

export const ffmpeg = (...args: string[]) => run('ffmpeg', '-v', 'error', '-y', ...args);

/** Has FFmpeg write a clip into the scratch folder, and gives its path. */
export function makeClip(name: string, ...args: string[]) {
  const path = join(folder, name);
  ffmpeg(...args, '-an', '-pix_fmt', 'yuv420p', path);
  return path;
}

/** FFmpeg's arguments for a camera that pans, zooms and rolls over a photograph, with a little sensor noise. */
export function movingCamera(width: number, height: number, frames: number) {
  const travel = `z='1.6+0.25*sin(on/24)':x='iw*(0.13+0.12*sin(on/30))':y='ih*(0.13+0.1*cos(on/41))'`;
  const filters = [
    'scale=3072:-1,format=yuv420p,loop=-1:1',
    `zoompan=${travel}:d=1:s=${width + 32}x${height + 32}`,
    `rotate=0.015*sin(n/7):ow=${width}:oh=${height}`,
    'noise=alls=4:allf=t:all_seed=1',
  ];
  return ['-i', sharedPath('data/kodim05.png'), '-vf', filters.join(), '-frames:v', String(frames)];
}

/** The samples of a 4:2:0 Y4M file of even size, and its pixels in all frames. */
export function readClip(path: string) {
  const file = readFileSync(path);
  const [width, height] = [/ W(\d+)/, / H(\d+)/].map((field) =>
    Number(field.exec(file.toString('latin1', 0, 80))?.[1]),
  );
  const frames = [];
  for (let at = file.indexOf('FRAME'); at < file.length;) {
    at = file.indexOf('\n', at) + 1;
    frames.push(file.subarray(at, (at += 1.5 * width * height)));
  }
  return { samples: Buffer.concat(frames), pixels: width * height * frames.length };
}

export function psnrOfClip(path: string, source: Uint8Array) {
  const { samples } = readClip(path);
  if (samples.length !== source.length) throw new Error(`${path} is not as long as its source.`);
  return psnrOf(squaredError(samples, source) / source.length);
}

export function x264(path: string, crf: number) {
  const coded = join(folder, 'peer.264');
  run('x264', '--preset', 'veryslow', '--tune', 'psnr', '--keyint', '16', '--crf', String(crf), '-o', coded, path);
  return coded;
}

/** The size of x264's stream at this PSNR, without the 700 bytes of text in which it lists its settings. */
export function x264SizeAt(path: string, target: number) {
  const { samples } = readClip(path);
  const [bare, decoded] = [join(folder, 'bare.264'), join(folder, 'peer.y4m')];
  return sizeAt(target, [0, 32], (quality) => {
    ffmpeg('-i', x264(path, 51 - quality), '-c', 'copy', '-bsf:v', 'filter_units=remove_types=6', bare);
    ffmpeg('-i', bare, decoded);
    return { bytes: statSync(bare).size, psnr: psnrOfClip(decoded, samples) };
  });
}

/** The wall time and the peak memory of one `braid encode`, and what it reports. */
export function measureEncode(path: string, ...options: string[]) {
  const report = join(folder, 'usage.txt');
  const command = [process.execPath, CLI, 'encode', path, '-o', folder, '--force', '--json', ...options];
  const result = JSON.parse(run('/usr/bin/time', '-f', '%e %M', '-o', report, ...command));
  const [seconds, kibibytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds, megabytes: (1024 * kibibytes) / 1e6, result };
}
