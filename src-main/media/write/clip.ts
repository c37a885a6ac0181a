/** Writes frames as they come: to one video file, or to numbered images. */
import { writeFile } from 'node:fs/promises';
import type { ClipFormat, Picture } from '../../../src-core/signal/picture.ts';
import { CLIP_OUTPUTS, extensionOf, IMAGE_OUTPUTS, isImageOutput } from '../extensions.ts';
import { STANDARD_STREAM } from '../file-errors.ts';
import { framePaths, isPattern } from '../numbering.ts';
import { streamFiles } from './output.ts';
import { rotate, uprightFormat } from '../pixels.ts';
import type { Warn } from '../source.ts';
import { writeStandardOutput } from '../standard-streams.ts';
import { encodeImage, formatOf, type WriteOptions } from './image.ts';
import { formatY4mHeader, FRAME_MARKER } from '../formats/y4m.ts';
import { frameToImage, RGB_CLIP_COLOURS, toYcbcr } from '../ycbcr.ts';

export interface ClipFrames {
  readonly format: ClipFormat;
  readonly frames: Iterable<Picture> | AsyncIterable<Picture>;
  /** Absent if it is not known until they end. */
  readonly count?: number;
  /** The place of the first frame in the whole clip, counting from 0. */
  readonly first: number;
}

async function* mapped<Result>(
  frames: ClipFrames['frames'],
  change: (frame: Picture) => Result,
): AsyncGenerator<Result> {
  for await (const frame of frames) yield change(frame);
}

async function writeImages(
  path: string,
  clip: ClipFrames,
  { force = false, quality }: WriteOptions,
): Promise<string[]> {
  const { playback } = clip.format;
  const type = formatOf(path, IMAGE_OUTPUTS);
  const paths = clip.count === 1 && !isPattern(path) ? [path] : framePaths(path, clip.first + 1, clip.count ?? 1);
  await streamFiles([...paths], force, async (drafts, add) => {
    let index = 0;
    for await (const frame of clip.frames) {
      const image = rotate(frameToImage(frame, playback), playback.rotation);
      paths[index] ??= framePaths(path, clip.first + 1 + index, 1)[0];
      await writeFile(drafts[index] ?? add(paths[index]), await encodeImage(image, type, quality));
      index++;
    }
  });
  return paths;
}

async function writeVideo(path: string, clip: ClipFrames, options: WriteOptions, warn: Warn): Promise<void> {
  const container = path === STANDARD_STREAM ? 'y4m' : formatOf(path, CLIP_OUTPUTS);
  const { colour, playback } = clip.format;
  const staysGrey = colour === 'grey' && container === 'y4m';
  const format = uprightFormat({
    ...clip.format,
    colour: staysGrey ? 'grey' : 'ycbcr420',
    playback: colour === 'rgb' ? { ...playback, ...RGB_CLIP_COLOURS } : playback,
  });
  const frames = mapped(clip.frames, (frame) => rotate(staysGrey ? frame : toYcbcr(frame), playback.rotation));

  async function* uncompressed(): AsyncGenerator<Uint8Array> {
    if (container === 'y4m') yield formatY4mHeader(format);
    for await (const { samples } of frames) yield* container === 'y4m' ? [FRAME_MARKER, samples] : [samples];
  }
  if (path === STANDARD_STREAM) return writeStandardOutput(uncompressed());
  await streamFiles([path], options.force ?? false, async ([draft]) => {
    if (container === 'y4m' || container === 'yuv') return writeFile(draft, uncompressed());
    const { writeWithFfmpeg } = await import('../ffmpeg/write.ts');
    await writeWithFfmpeg({ path, draft, container, quality: options.quality }, format, frames, warn);
  });
}

/** Gives the paths written. Frames are turned upright, since not every format or player knows of rotation. */
export async function writeClip(path: string, clip: ClipFrames, options: WriteOptions, warn: Warn): Promise<string[]> {
  if (isImageOutput(extensionOf(path))) return writeImages(path, clip, options);
  await writeVideo(path, clip, options, warn);
  return [path];
}
