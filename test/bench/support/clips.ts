import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ssim, type Picture } from '../../../src-core/index.ts';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { sharedPath } from '../../support/shared.ts';
import { worstBlockDeficit } from '../../support/worst-block.ts';
import { encodeFile, folder, sizeAt } from './pictures.ts';
import { braid, CLI, run } from './programs.ts';
import { mean } from './report.ts';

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

/** The frames of a 4:2:0 Y4M file of even size. */
export function readClip(path: string) {
  const file = readFileSync(path);
  const [width, height] = [/ W(\d+)/, / H(\d+)/].map((field) =>
    Number(field.exec(file.toString('latin1', 0, 80))?.[1]),
  );
  const frames: Picture[] = [];
  for (let at = file.indexOf('FRAME'); at < file.length;) {
    at = file.indexOf('\n', at) + 1;
    frames.push({ width, height, colour: 'ycbcr420', samples: file.subarray(at, (at += 1.5 * width * height)) });
  }
  return frames;
}

export function pixelsIn(path: string) {
  const frames = readClip(path);
  return frames.length * frames[0].width * frames[0].height;
}

/** The PSNR and the SSIM of a decoded Y4M file, and how far its worst block lies under that PSNR. */
function qualityOf(path: string, source: readonly Picture[]) {
  const frames = readClip(path);
  if (frames.length !== source.length) throw new Error(`${path} is not as long as its source.`);
  const over = (measure: (a: Picture, b: Picture) => number) =>
    mean(frames.map((frame, i) => measure(frame, source[i])));
  return {
    psnr: psnrOf(over((a, b) => squaredError(a.samples, b.samples) / a.samples.length)),
    ssim: () => over(ssim),
    deficit: () => worstBlockDeficit(source, frames),
  };
}

/** Braid's size for these bounds, and the quality of each description alone and then, with several, of all together. */
export function braidAt(path: string, bounds: number[], ...options: string[]) {
  const { files, bytes } = encodeFile(path, '--method', 'joint', '--psnr', bounds.join(), ...options);
  const [source, decoded] = [readClip(path), join(folder, 'decoded.y4m')];
  const qualities = [...files.map((file) => [file]), ...(files.length > 1 ? [files] : [])].map((received) => {
    braid('decode', ...received, '-o', decoded, '--force');
    const quality = qualityOf(decoded, source);
    if (quality.psnr < bounds[received.length - 1]) throw new Error(`${path} decodes to only ${quality.psnr} dB.`);
    return quality;
  });
  return { bytes, qualities };
}

export function x264(path: string, crf: number) {
  const coded = join(folder, 'peer.264');
  run('x264', '--preset', 'veryslow', '--tune', 'psnr', '--keyint', '16', '--crf', String(crf), '-o', coded, path);
  return coded;
}

/** The size and the quality of a peer's bare stream. */
export function measurePeer(bare: string, path: string) {
  const decoded = join(folder, 'peer.y4m');
  ffmpeg('-i', bare, '-fps_mode', 'passthrough', decoded);
  return { bytes: statSync(bare).size, ...qualityOf(decoded, readClip(path)) };
}

/** x264 at this PSNR, between its two nearest settings, without the 700 bytes of text in which it lists its options. */
export async function x264At(path: string, target: number) {
  const bare = join(folder, 'bare.264');
  const tried = new Map<number, ReturnType<typeof measurePeer>>();
  function at(quality: number) {
    if (!tried.has(quality)) {
      ffmpeg('-i', x264(path, 51 - quality), '-c', 'copy', '-bsf:v', 'filter_units=remove_types=6', bare);
      tried.set(quality, measurePeer(bare, path));
    }
    return tried.get(quality);
  }
  return {
    bytes: await sizeAt(target, [0, 32], at),
    deficit: await sizeAt(target, [0, 32], (quality) => ({ psnr: at(quality).psnr, bytes: at(quality).deficit() })),
  };
}

export function svtAv1(path: string, crf: number) {
  const [coded, bare] = [join(folder, 'peer.ivf'), join(folder, 'bare.obu')];
  run('SvtAv1EncApp', '--preset', '6', '--keyint', '16', '--crf', String(crf), '-i', path, '-b', coded);
  ffmpeg('-i', coded, '-c', 'copy', '-f', 'obu', bare);
  return measurePeer(bare, path);
}

/** The wall time and the peak memory of one `braid encode`, and what it reports. */
export function measureEncode(path: string, ...options: string[]) {
  const report = join(folder, 'usage.txt');
  const command = [process.execPath, CLI, 'encode', path, '-o', folder, '--force', '--json', ...options];
  const result = JSON.parse(run('/usr/bin/time', '-f', '%e %M', '-o', report, ...command));
  const [seconds, kibibytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds, megabytes: (1024 * kibibytes) / 1e6, result };
}
