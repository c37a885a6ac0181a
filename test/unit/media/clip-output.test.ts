import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sampleCount, type Picture, type Playback, type Shape } from '../../../src-core/signal/picture.ts';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { writeClip } from '../../../src-main/media/write/clip.ts';
import {
  ffmpeg,
  ffmpegBuilds,
  psnrBetween,
  temporaryFolder,
  useEnvironment,
  videoStreamOf,
} from '../../support/media.ts';

const at = temporaryFolder();

function clipOf(width: number, height: number, playback: Partial<Playback> = {}, colour: Shape['colour'] = 'ycbcr420') {
  const shape = { width, height, colour };
  const waves = 'geq=128+70*sin((X+3*N)/7)*cos(Y/5):128+20*sin(X/9+N):128+20*cos(Y/7-N)';
  const layout = colour === 'grey' ? 'format=yuv420p,extractplanes=y' : 'null';
  const samples = ffmpeg`-f lavfi -i ${`nullsrc=${width}x${height},${waves},${layout}`} -frames:v 3 -f rawvideo -`;
  const length = sampleCount(shape);
  const frames: Iterable<Picture> = [0, 1, 2].map((i) => ({
    ...shape,
    samples: samples.subarray(i * length, (i + 1) * length),
  }));
  return { format: { ...shape, playback: { ...DEFAULT_PLAYBACK, ...playback } }, frames, count: 3, first: 0, samples };
}

async function write(name: string, clip: ReturnType<typeof clipOf>) {
  const warnings: string[] = [];
  const files = await writeClip(at(name), clip, { force: true }, (message) => warnings.push(message));
  return { files, warnings };
}

const TAGS = { frameRate: [30000, 1001], pixelAspect: [4, 3], range: 'full', matrix: 'bt709' } as const;
const PROBED = { r_frame_rate: '30000/1001', sample_aspect_ratio: '4:3', color_range: 'pc', nb_read_frames: '3' };

describe('uncompressed output', () => {
  it.each(['ycbcr420', 'grey'] as const)('writes odd-sized %s to Y4M exactly, with its tags', async (colour) => {
    const clip = clipOf(33, 17, TAGS, colour);
    await write('exact.y4m', clip);
    expect(ffmpeg`-i ${at('exact.y4m')} -f rawvideo -`).toEqual(clip.samples);
    expect(videoStreamOf(at('exact.y4m'))).toMatchObject({ ...PROBED, width: 33, height: 17 });
  });

  it.each([
    [90, 'transpose=clock'],
    [180, 'hflip,vflip'],
    [270, 'transpose=cclock'],
  ] as const)('turns frames upright by %i°', async (rotation, filter) => {
    const clip = clipOf(12, 8, { rotation });
    await write('turned.yuv', clip);
    writeFileSync(at('stored.yuv'), clip.samples);
    expect(readFileSync(at('turned.yuv'))).toEqual(ffmpeg`-s 12x8 -i ${at('stored.yuv')} -vf ${filter} -f rawvideo -`);
  });

  it.each([
    ['bt601', 'limited', 'tv'],
    ['bt709', 'full', 'pc'],
  ] as const)('writes PNG frames by the %s matrix in %s range', async (matrix, range, ffmpegRange) => {
    const clip = clipOf(32, 16, { matrix, range, rotation: 90 });
    const { files } = await write('f%02d.png', clip);
    expect(files).toEqual(['f01.png', 'f02.png', 'f03.png'].map((name) => at(name)));
    writeFileSync(at('stored.yuv'), clip.samples);
    const convert = `scale=in_color_matrix=${matrix}:in_range=${ffmpegRange}:flags=bilinear+accurate_rnd+full_chroma_int`;
    const expected = ffmpeg`-s 32x16 -i ${at('stored.yuv')} -vf ${`${convert},format=rgb24,transpose=clock`} -f rawvideo -`;
    expect(psnrBetween(ffmpeg`-i ${at('f%02d.png')} -f rawvideo -`, expected)).toBeGreaterThan(48);
  });

  it('numbers frames by their place in the clip when the name has no pattern', async () => {
    const { files } = await write('shot.pgm', { ...clipOf(4, 4), first: 9 });
    expect(files).toEqual(['shot-0010.pgm', 'shot-0011.pgm', 'shot-0012.pgm'].map((name) => at(name)));
  });
});

describe.each(ffmpegBuilds())('through the %s FFmpeg', (_, environment) => {
  useEnvironment(environment);

  it.each([
    ['-a 1%d:b.mp4', 'h264', 48],
    ['out.webm', 'vp9', 45],
  ])('writes %s with its rate, aspect, range and matrix', async (name, codec, width) => {
    const clip = clipOf(width, 32, TAGS);
    expect((await write(name, clip)).warnings).toEqual([]);
    expect(videoStreamOf(at(name))).toMatchObject({ ...PROBED, codec_name: codec, width, color_space: 'bt709' });
    expect(psnrBetween(ffmpeg`-i ${at(name)} -f rawvideo -`, clip.samples)).toBeGreaterThan(42);
  });

  it('pads odd sides for H.264, and says so', async () => {
    const clip = clipOf(33, 17, {}, 'grey');
    expect((await write('odd.mp4', clip)).warnings).toEqual([expect.stringContaining('34×18')]);
    const luma = ffmpeg`-i ${at('odd.mp4')} -vf extractplanes=y,crop=33:17:0:0 -f rawvideo -`;
    expect(psnrBetween(luma, clip.samples)).toBeGreaterThan(42);
  });

  it('passes on a failure of the frames, and leaves nothing', async () => {
    const clip = clipOf(16, 16);
    function* failing() {
      yield* clip.frames;
      throw new Error('No more frames.');
    }
    await expect(write('new/failed.mp4', { ...clip, frames: failing() })).rejects.toThrow('No more frames.');
    expect(existsSync(at('new'))).toBe(false);
    expect(readdirSync(at()).filter((name) => name.startsWith('.'))).toEqual([]);
  });
});
