import { readFile, rm, writeFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { BraidError } from '../../../src-core/errors.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { cutPicture } from '../../../src-core/view/cutout.ts';
import { openWithFfmpeg } from '../ffmpeg/read.ts';
import { runToFile } from '../ffmpeg/run.ts';
import { padToEven } from '../pixels.ts';
import type { Source } from '../source.ts';
import { toYcbcr } from '../ycbcr.ts';
import type { Rival } from './rival.ts';

/** x264's rate factor, which a step of quality lowers by a tenth. */
const WORST_FACTOR = 51;
const STEPS = 10;

/** x264 with a key frame for each group, and without the note of its settings that it puts in the stream. */
export function h264Rival(source: Source, group: number, scratch: string): Rival {
  const { width, height, colour } = source.info;
  const size = [width, height].map((side) => side + (side % 2)).join('x');
  const coding = ['-c:v', 'libx264', '-preset', 'slow', '-tune', 'psnr', '-g', String(group), '-sc_threshold', '0'];
  const bare = ['-bsf:v', 'filter_units=remove_types=6', '-f', 'h264'];

  async function* samples(): AsyncGenerator<Uint8Array> {
    for await (const frame of source.frames()) yield padToEven(toYcbcr(frame)).samples;
  }
  return {
    bestQuality: STEPS * (WORST_FACTOR - 1),
    async encode(quality) {
      const stream = Readable.from(samples(), { objectMode: false });
      const input = ['-f', 'rawvideo', '-video_size', size, '-pix_fmt', 'yuv420p'];
      const factor = (WORST_FACTOR - (quality - 1) / STEPS).toFixed(1);
      const run = runToFile(stream, input, scratch, [...coding, '-crf', factor, ...bare]);
      const { failed, complaint } = await run.outcome;
      await run.stop();
      stream.destroy();
      if (stream.errored && stream.errored.name !== 'AbortError') throw stream.errored;
      if (failed) throw new BraidError('output', `This FFmpeg cannot make H.264 (${complaint}).`);
      const data = await readFile(scratch);
      await rm(scratch);
      return { data, bytes: data.length };
    },
    async *decode({ data }): AsyncGenerator<Picture> {
      await writeFile(scratch, data);
      try {
        const reader = await openWithFfmpeg(scratch, 'h264', () => undefined);
        for await (const frame of reader.kind === 'clip' ? reader.read(0) : [await reader.read()]) {
          const picture = cutPicture(frame, { x: 0, y: 0, width, height, reduction: 1 });
          yield colour === 'grey'
            ? { ...picture, colour, samples: picture.samples.subarray(0, width * height) }
            : picture;
        }
      } finally {
        await rm(scratch);
      }
    },
  };
}
