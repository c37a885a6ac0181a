import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { glimpses } from '../../../src-main/media/ffmpeg/glimpse.ts';
import { locate } from '../../../src-main/media/ffmpeg/locate.ts';

test('glimpses of a clip without an index come from the frames asked for, and from none past its end', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'braid-glimpse-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const clip = join(folder, 'ramp.mkv');
  const ramp = 'nullsrc=s=64x48:r=25:d=4,geq=lum=20+2*N:cb=128:cr=128';
  execFileSync(locate('ffmpeg'), [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    ramp,
    '-c:v',
    'libx264',
    '-qp',
    '0',
    '-g',
    '10',
    clip,
  ]);

  const frames = [];
  for await (const picture of glimpses(clip, [5, 47, 90, 500], { width: 9, height: 7, colour: 'ycbcr420' }))
    frames.push(picture && (picture.samples[0] - 20) >> 1);
  expect(frames).toEqual([5, 47, 90, undefined]);
});
