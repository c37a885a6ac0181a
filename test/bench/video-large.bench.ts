/** The peak memory for a 10-second 1080p clip. It takes several minutes; BRAID_CLIP_SECONDS sets another length. */
import { hasShared } from '../support/shared.ts';
import { makeClip, measureEncode, movingCamera } from './support/clips.ts';
import { hasProgram } from './support/programs.ts';
import { printTable } from './support/report.ts';

const frames = Math.round(25 * Number(process.env.BRAID_CLIP_SECONDS ?? 10));

if (hasShared('the large video benchmark') && hasProgram('ffmpeg') && hasProgram('/usr/bin/time', 'true')) {
  const path = makeClip('large.mp4', ...movingCamera(1920, 1080, frames), '-preset', 'ultrafast', '-crf', '18');
  const { seconds, megabytes, result } = measureEncode(path, '--method', 'joint', '--psnr', '33,38');
  printTable('1920×1080, `joint`, 33/38 dB', [
    {
      Frames: frames,
      'Total bpp': result.descriptions.reduce((sum: number, { bpp }) => sum + bpp, 0).toFixed(4),
      'PSNR, dB': result.subsets.map(({ psnr }) => psnr.toFixed(2)).join(', '),
      Seconds: seconds.toFixed(0),
      'Peak memory, MB': megabytes.toFixed(0),
    },
  ]);
}
