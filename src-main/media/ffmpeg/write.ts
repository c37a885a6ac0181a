import { Readable } from 'node:stream';
import { BraidError } from '../../../src-core/errors.ts';
import type { ClipFormat, Picture } from '../../../src-core/signal/picture.ts';
import { REASONS } from '../file-errors.ts';
import { padToEven } from '../pixels.ts';
import type { Warn } from '../source.ts';
import { runToFile } from './run.ts';

/** High enough that what is seen is Braid's loss, not this codec's. */
const DEFAULT_QUALITY = 75;

const H264 = { worstFactor: 51, evenSides: true, options: ['-c:v', 'libx264', '-preset', 'fast'] };
const VP9 = { worstFactor: 63, evenSides: false, options: ['-c:v', 'libvpx-vp9', '-b:v', '0', '-cpu-used', '4'] };

const CONTAINERS = {
  mp4: { codec: H264, options: ['-movflags', '+faststart', '-f', 'mp4'] },
  mov: { codec: H264, options: ['-movflags', '+faststart', '-f', 'mov'] },
  mkv: { codec: H264, options: ['-f', 'matroska'] },
  webm: { codec: VP9, options: ['-f', 'webm'] },
};

const MATRICES = { bt601: 'smpte170m', bt709: 'bt709', bt2020: 'bt2020nc' };
const SITINGS = { centre: 'center', left: 'left', topLeft: 'topleft' };

const FAULTS: readonly (readonly [RegExp, string])[] = [
  [/No space left/, REASONS.ENOSPC],
  [/File too large|SIGXFSZ/, REASONS.EFBIG],
  [/Unknown encoder|Unrecognized option/, 'this FFmpeg lacks the encoder. Choose another format, such as Y4M'],
];

/** Some versions end with success after failing to write the last of a file. Other lines, as from drivers, do no harm. */
const NOT_WRITTEN =
  /Error (writing|closing|muxing|submitting)|write_frame|No space left|File too large|I\/O error|Input\/output error|quota/i;

export interface VideoTarget {
  /** The name by which the user knows the file, and the draft to write. */
  readonly path: string;
  readonly draft: string;
  readonly container: keyof typeof CONTAINERS;
  /** From 1 to 100. */
  readonly quality?: number;
}

/** Compresses upright 4:2:0 frames, taking each only when FFmpeg is ready for it. */
export async function writeWithFfmpeg(
  { path, draft, container, quality = DEFAULT_QUALITY }: VideoTarget,
  format: ClipFormat,
  frames: AsyncIterable<Picture>,
  warn: Warn,
): Promise<void> {
  const { codec, options } = CONTAINERS[container];
  const { frameRate, pixelAspect, matrix, range, chromaSiting } = format.playback;
  const [width, height] = [format.width, format.height].map((side) => side + (codec.evenSides ? side % 2 : 0));
  if (width !== format.width || height !== format.height) {
    warn(`H.264 needs even sides, so the edge is repeated to make ${width}×${height}. WebM and Y4M keep odd sizes.`);
  }
  // Said of both input and output, so that no version of FFmpeg converts between them.
  const colours = [
    ...['-pix_fmt', 'yuv420p', '-color_range', range === 'full' ? 'pc' : 'tv'],
    ...['-chroma_sample_location', SITINGS[chromaSiting]],
    ...(matrix === 'unspecified' ? [] : ['-colorspace', MATRICES[matrix]]),
  ];
  // x264 is lossless at 0, in a profile that few players take.
  const factor = Math.max(1, Math.round(codec.worstFactor * (1 - quality / 100)));

  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const frame of frames) yield (codec.evenSides ? padToEven(frame) : frame).samples;
  }
  const stream = Readable.from(bytes(), { objectMode: false });
  const run = runToFile(
    stream,
    ['-f', 'rawvideo', '-video_size', `${width}x${height}`, '-framerate', frameRate.join('/'), ...colours],
    draft,
    ['-vf', `setsar=${pixelAspect.join('/')}:max=65535`, ...codec.options, '-crf', `${factor}`, ...colours, ...options],
  );
  const { failed, complaint, log } = await run.outcome;
  await run.stop();
  stream.destroy();
  if (stream.errored && stream.errored.name !== 'AbortError') throw stream.errored;
  if (failed || NOT_WRITTEN.test(log)) {
    const reason =
      FAULTS.find(([pattern]) => pattern.test(`${log}\n${complaint}`))?.[1] ?? `FFmpeg failed (${complaint})`;
    throw new BraidError('output', `Cannot write ${path}: ${reason}.`);
  }
}
