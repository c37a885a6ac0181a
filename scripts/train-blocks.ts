/**
 * Trains the block coder's context model: `npx tsx scripts/train-blocks.ts` rewrites spiht/blocks/weights.ts. It needs
 * the packages in train-blocks/material.ts, FFmpeg, and Debian's python3-torch. The weights are part of the file
 * format, so new ones need a new format version beside the old.
 */
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeIndices } from '../src-core/codec/decode/segment.ts';
import type { EncodeOptions } from '../src-core/codec/settings.ts';
import { readDescription } from '../src-core/format/read.ts';
import { segmentGeometry } from '../src-core/format/tiles.ts';
import { encodeClip, encodePicture, type Encoding } from '../src-core/index.ts';
import { scoped } from '../src-core/kernels/memory.ts';
import { BLOCK_TRACE_BYTES } from '../src-core/spiht/blocks/network.ts';
import { traceDecisions } from '../src-core/spiht/coder.ts';
import { CLIPS, loadGroup, loadPicture, PICTURES } from './train-blocks/material.ts';
import { writeWeights } from './train/write.ts';

const BOUNDS = [[33], [30, 34], [38], [36], [34, 38], [42], [30]];
const SIDES = [768, 512, 1280];
/** For each take of a clip: where it starts, in seconds, and its height. */
const TAKES = [0, 1, 2, 3, 4, 5].map((take) => [take, take % 2 ? 360 : 240]);
const PLAYBACK = {
  frameRate: [25, 1],
  pixelAspect: [1, 1],
  rotation: 0,
  matrix: 'bt601',
  range: 'limited',
  chromaSiting: 'left',
} as const;
/** A description counts for at most about this many decisions, so that no one picture rules the model. */
const MOST_DECISIONS = 90_000;

const folder = mkdtempSync(join(tmpdir(), 'braid-'));
const [decisions, weights] = ['decisions', 'weights'].map((name) => join(folder, name));

let turn = 0;
function nextOptions(extraDecibels = 0): EncodeOptions {
  const psnr = BOUNDS[turn++ % BOUNDS.length].map((bound) => bound + extraDecibels);
  const method = psnr.length > 1 && turn % 5 === 0 ? 'l1' : 'joint';
  return { psnr, method, dictionaries: ['blocks', 'blocks@27:27'].slice(0, psnr.length) };
}

function record({ descriptions }: Encoding): void {
  const { bytes } = descriptions[turn % descriptions.length];
  const { header, segments } = readDescription(bytes);
  const geometry = segmentGeometry(header, 0);
  const trace = scoped(() => {
    const [{ indices, dictionary }] = decodeIndices([{ header, segment: segments.get(0) }], geometry);
    return traceDecisions({ indices, geometry, trees: dictionary }, BLOCK_TRACE_BYTES * (64 * bytes.length + 2 ** 20));
  });
  const count = trace.length / BLOCK_TRACE_BYTES;
  const kept = Math.min(count, MOST_DECISIONS);
  for (let i = 0; i < kept; i++) {
    const from = BLOCK_TRACE_BYTES * Math.floor((i * count) / kept);
    trace.copyWithin(BLOCK_TRACE_BYTES * i, from, from + BLOCK_TRACE_BYTES);
  }
  appendFileSync(decisions, trace.subarray(0, BLOCK_TRACE_BYTES * kept));
}

try {
  for (const path of PICTURES) {
    for (const [index, side] of SIDES.entries())
      record(encodePicture(await loadPicture(path, side, index), nextOptions()));
  }
  for (const path of CLIPS) {
    for (const [start, height] of TAKES) {
      const frames = loadGroup(path, start, height, folder);
      const motion = start === 4 ? 'off' : 'auto';
      record(await encodeClip({ ...frames[0], playback: PLAYBACK }, frames, { ...nextOptions(3), motion }));
    }
  }
  const fit = fileURLToPath(new URL('train-blocks/fit.py', import.meta.url));
  execFileSync('/usr/bin/python3', [fit, decisions, weights], { stdio: 'inherit' });
  writeWeights('src-core/spiht/blocks/weights.ts', 'BLOCK_WEIGHTS', 'train-blocks.ts', readFileSync(weights));
} finally {
  rmSync(folder, { recursive: true });
}
