import { decodeFrames, type Reception } from '../../../src-core/codec/decode/decoder.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { squaredError } from '../../../src-core/signal/psnr.ts';

/** About how many samples of each frame are compared, and how many frames. */
const [SAMPLES, FRAMES] = [20_000, 16];

function sketchOf({ samples }: Picture): Uint8Array {
  const stride = Math.ceil(samples.length / SAMPLES) | 1;
  return Uint8Array.from({ length: Math.floor(samples.length / stride) }, (_, index) => samples[index * stride]);
}

/** The frame of a clip at which it looks most like the beginning of these descriptions. */
export async function findStart(reception: Reception, clip: AsyncIterable<Picture>): Promise<number> {
  const wanted: Uint8Array[] = [];
  for (const frame of decodeFrames(reception)) if (wanted.push(sketchOf(frame)) === FRAMES) break;

  const window: Uint8Array[] = [];
  let [start, best, least] = [0, 0, Infinity];
  for await (const frame of clip) {
    if (window.push(sketchOf(frame)) < wanted.length) continue;
    const error = wanted.reduce((sum, sketch, index) => sum + squaredError(sketch, window[index]), 0);
    if (error < least) [best, least] = [start, error];
    window.shift();
    start++;
  }
  return best;
}
