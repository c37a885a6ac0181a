/** One channel of a clip beside SVT-AV1, at the PSNRs that the peer reaches with two of its settings. */
import { LIMITS } from '../../src-core/index.ts';
import { benchmarkClips } from './support/clip-set.ts';
import { braidAt, pixelsIn, svtAv1 } from './support/clips.ts';
import { givenClips } from './support/material.ts';
import { hasProgram } from './support/programs.ts';
import { geometricMean, printTable } from './support/report.ts';

const CRFS = [40, 55];

function compare(name: string, path: string, crf: number) {
  const peer = svtAv1(path, crf);
  const bound = Math.min(Math.ceil(100 * peer.psnr) / 100, LIMITS.psnr);
  const [normal, best] = ['normal', 'best'].map((effort) => braidAt(path, [bound], '--effort', effort));
  const [quality] = best.qualities;
  return {
    Clip: name,
    '`--crf`': crf,
    'PSNR, dB': `${quality.psnr.toFixed(2)} / ${peer.psnr.toFixed(2)}`,
    SSIM: `${quality.ssim().toFixed(4)} / ${peer.ssim().toFixed(4)}`,
    'Worst block, dB under': `${quality.deficit().toFixed(1)} / ${peer.deficit().toFixed(1)}`,
    'SVT-AV1, bpp': ((8 * peer.bytes) / pixelsIn(path)).toFixed(4),
    '`normal`': (normal.bytes / peer.bytes).toFixed(3),
    '`best`': (best.bytes / peer.bytes).toFixed(3),
  };
}

if (hasProgram('SvtAv1EncApp', '--version') && hasProgram('ffmpeg')) {
  const clips = await benchmarkClips(givenClips());
  const rows = clips.flatMap(({ name, path }) => CRFS.map((crf) => compare(name, path, crf)));
  if (rows.length > 0) {
    const means = ['`normal`', '`best`'].map((key) => [
      key,
      geometricMean(rows.map((row) => Number(row[key]))).toFixed(3),
    ]);
    const title = 'One channel: quality at `best` / that of SVT-AV1, and size over its size';
    printTable(title, [...rows, { Clip: 'Geometric mean', ...Object.fromEntries(means) }]);
  }
}
