import { buffer } from 'node:stream/consumers';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';
import { valueOf } from '../ratio.ts';
import { probeTrack } from './probe.ts';
import { runToStream } from './run.ts';

/**
 * Gives small pictures from anywhere in a long clip without decoding what lies between. Each is only near the frame
 * asked for, and is missing where FFmpeg finds none.
 */
export async function* glimpses(
  path: string,
  frames: readonly number[],
  shape: Shape,
): AsyncGenerator<Picture | undefined> {
  const { inputOptions, index, playback, mirrored } = await probeTrack(path);
  const range = playback.range === 'full' ? 'pc' : 'tv';
  const filters = [
    ...(mirrored ? ['vflip'] : []),
    `scale=${shape.width}:${shape.height}:in_range=${range}:out_range=${range}`,
    `format=${shape.colour === 'grey' ? 'gray' : 'yuv420p'}`,
  ];
  for (const frame of frames) {
    const seek = ['-noautorotate', '-ss', (frame / valueOf(playback.frameRate)).toFixed(3)];
    const options = ['-map', `0:${index}`, '-frames:v', '1', '-vf', filters.join(','), '-f', 'rawvideo'];
    const run = runToStream(path, [...inputOptions, ...seek], options);
    const samples = await buffer(run.stream).finally(() => run.stop());
    yield samples.length === sampleCount(shape) ? { ...shape, samples: new Uint8Array(samples) } : undefined;
  }
}
