import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it } from 'vitest';
import { decodedSize } from '../../../src-main/media/ffmpeg/report.ts';
import { runProbe, runToStream } from '../../../src-main/media/ffmpeg/run.ts';
import {
  ffmpeg,
  ffmpegBuilds,
  gradient,
  load,
  psnrBetween,
  temporaryFolder,
  useEnvironment,
  PACKAGED,
} from '../../support/media.ts';

const at = temporaryFolder();
const [width, height, count] = [48, 32, 10];
const frameBytes = 1.5 * width * height;
const clean = at('clean.y4m');
const waves = 'geq=128+90*sin((X+3*N)/5)*cos(Y/4):128+40*sin(X/6+N):128+40*cos(Y/5-N)';
ffmpeg`-f lavfi -i ${`nullsrc=${width}x${height}:rate=30000/1001,${waves}`} -frames:v ${count} ${clean}`;
const samples = ffmpeg`-i ${clean} -f rawvideo -`;
const LOSSLESS = '-c:v libx264 -qp 0 -preset ultrafast'.split(' ');

const made = new Map<string, string>();
/** The clean clip after FFmpeg has applied these options to it. */
function variant(name: string, options: string, codec = LOSSLESS) {
  if (!made.has(name)) ffmpeg`-i ${clean} ${options.split(' ').filter(Boolean)} ${codec} ${at(name)}`;
  made.set(name, at(name));
  return at(name);
}

/** An MP4 with the display matrix [a b; c d] in its track header. */
function withMatrix(name: string, [a, b, c, d]: number[]) {
  const bytes = readFileSync(variant('plain.mp4', ''));
  [a, b, 0, c, d].forEach((value, i) => bytes.writeInt32BE(value << 16, bytes.indexOf('tkhd') + 44 + 4 * i));
  writeFileSync(at(name), bytes);
  return at(name);
}

describe('Y4M and raw video', () => {
  it('reads Y4M exactly, with its rate', async () => {
    const clip = await load(clean);
    expect(clip).toMatchObject({ width, height, colour: 'ycbcr420', frames: count, estimated: false, samples });
    expect(clip.playback).toMatchObject({ frameRate: [30000, 1001], range: 'limited' });
  });

  it('reads a range of frames, and the luma as stored', async () => {
    const luma = (frame: number) => samples.subarray(frame * frameBytes, frame * frameBytes + width * height);
    expect((await load(clean, { start: 3, frames: 2, gray: true })).samples).toEqual(Buffer.concat([luma(3), luma(4)]));
    await expect(load(clean, { start: count })).rejects.toThrow(/no frame 10: it has 10 frames/);
  });

  it('reads odd sizes, frame parameters and every tag', async () => {
    const header = 'YUV4MPEG2 W3 H1 F50:2 Ip A16:11 C420mpeg2 XCOLORRANGE=FULL\n';
    writeFileSync(at('odd.bin'), `${header}FRAME Xnote\nabcdefgFRAME\nhijklmn`);
    expect(await load(at('odd.bin'))).toMatchObject({
      samples: Buffer.from('abcdefghijklmn'),
      playback: { frameRate: [25, 1], pixelAspect: [16, 11], range: 'full', chromaSiting: 'left' },
    });
  });

  it('leaves out a last frame that is cut short, and says so', async () => {
    writeFileSync(at('cut.y4m'), readFileSync(clean).subarray(0, -100));
    const warnings = [expect.stringContaining('cut short in frame 9')];
    expect(await load(at('cut.y4m'))).toMatchObject({ samples: samples.subarray(0, -frameBytes), warnings });
  });

  it.each([
    ['W999999 H999999 F25:1\nFRAME\n', /too large/],
    ['W8000 H8000 F25:1\nFRAME\n', /cut short/],
    ['H2 F25:1\nFRAME\n', /no valid width/],
    ['W2 H2 F25:0\nFRAME\n123456', /no valid frame rate/],
    ['W2 H2 Cnew\nFRAME\n123456', /unknown colour layout/],
    ['W2 H2\nFRAME\n123456FLAME\n123456', /damaged where frame 1/],
  ])('refuses the Y4M file %j', async (content, cause) => {
    writeFileSync(at('bad.y4m'), `YUV4MPEG2 ${content}`);
    await expect(load(at('bad.y4m'))).rejects.toThrow(cause);
  });

  it('reads raw video at the size given, or at the one in its name', async () => {
    writeFileSync(at('raw.yuv'), samples);
    writeFileSync(at('raw_48x32.yuv'), samples);
    const options = { size: [width, height], frameRate: [12, 1] } as const;
    expect(await load(at('raw.yuv'), options)).toMatchObject({ samples, playback: { frameRate: [12, 1] } });
    expect(await load(at('raw_48x32.yuv'))).toMatchObject({ samples, warnings: [expect.stringContaining('48×32')] });
    await expect(load(at('raw.yuv'))).rejects.toMatchObject({ field: 'size' });
    await expect(load(at('raw.yuv'), { size: [50, 32] })).rejects.toThrow(/not a whole number of 50×32 frames/);
  });
});

describe('image sequences', () => {
  function sequence(folder: string, files: Record<string, string>) {
    mkdirSync(at(folder));
    for (const [name, content] of Object.entries(files)) writeFileSync(at(folder, name), content);
    return at(folder);
  }
  const dot = (value: number) => `P2 1 1 255 ${value}`;

  it('orders frames by number, from a folder, a pattern or one of the files', async () => {
    const folder = sequence('a%d', { 'f_9.pgm': dot(9), 'f_10.pgm': dot(10), 'f_8.pgm': dot(8), 'notes.txt': '' });
    const expected = { name: 'f', colour: 'grey', frames: 3, samples: Buffer.from([8, 9, 10]), warnings: [] };
    expect(await load(folder)).toMatchObject(expected);
    expect(await load(`${folder}/f_%02d.pgm`)).toMatchObject(expected);
    expect(await load(`${folder}/f_9.pgm`, { sequence: true })).toMatchObject(expected);
    expect((await load(`${folder}/f_9.pgm`)).frames).toBe(1);
  });

  it('turns colour frames into BT.601, even after a grey one', async () => {
    const clip = await load(sequence('bars', { '1.pgm': dot(255), '3.pgm': 'P3 1 1 255 255 0 0' }));
    expect([...clip.samples]).toEqual([235, 128, 128, 81, 90, 240]);
    expect(clip.warnings).toEqual([expect.stringContaining('skips 1')]);
  });

  it('refuses frames of different sizes, and a folder with two sequences', async () => {
    await expect(load(sequence('sizes', { '1.pgm': dot(0), '2.pgm': 'P2 2 1 255 0 0' }))).rejects.toThrow(
      /2.pgm: it is 2×1/,
    );
    await expect(load(sequence('two', { 'a1.pgm': dot(0), 'b1.pgm': dot(0) }))).rejects.toThrow(/a%d.pgm or b%d.pgm/);
  });
});

it('takes the size of a track after the crop that its container asks for', () => {
  const crop = { crop_top: 0, crop_bottom: 8, crop_left: 88, crop_right: 88 };
  const stream = { index: 0, width: 1920, height: 1088, side_data_list: [{ displaymatrix: '' }, crop] };
  expect(decodedSize(stream)).toEqual({ width: 1744, height: 1080 });
});

it('holds FFmpeg back while its frames are not taken', async () => {
  const run = runToStream(clean, [], ['-s', '1280x720', '-f', 'rawvideo']);
  await once(run.stream, 'readable');
  expect(await Promise.race([run.outcome, setTimeout(300, 'waiting')])).toBe('waiting');
  expect(run.stream.readableLength).toBeLessThan(1280 * 720);
  await run.stop();
});

describe.each(ffmpegBuilds())('through the %s FFmpeg', (_, environment) => {
  useEnvironment(environment);

  it('names both sizes when the frames of a clip change size', async () => {
    const parts = [variant('large.h264', ''), variant('small.h264', '-s 24x16')].map((path) => readFileSync(path));
    writeFileSync(at('resized.h264'), Buffer.concat(parts));
    const clip = await load(at('resized.h264'), { frames: count + 2 });
    expect(clip.warnings).toEqual([expect.stringMatching(/frames of 24×16.* rescaled to 48×32/)]);
  });

  it.each([
    ['plain.mp4', LOSSLESS],
    ['plain.ts', LOSSLESS],
    ['plain.h264', LOSSLESS],
    ['plain.webm', '-c:v libvpx-vp9 -lossless 1 -cpu-used 8'.split(' ')],
  ])('reads every frame of %s exactly', async (name, codec) => {
    const clip = await load(variant(name, '', codec));
    expect(clip).toMatchObject({ width, height, frames: count, samples, warnings: [] });
    expect(clip.playback?.frameRate).toEqual([30000, 1001]);
  });

  it('reads a phone clip with late B-frames, and says once that its audio is left out', async () => {
    const path = at('phone.mp4');
    ffmpeg`-itsoffset 0.2 -i ${clean} -f lavfi -i sine=d=0.6 -vsync passthrough -c:v libx264 -g 4 -bf 2 -c:a aac ${path}`;
    const expected = ffmpeg`-i ${path} -vsync passthrough -f rawvideo -`;
    expect(await load(path)).toMatchObject({ samples: expected, warnings: [expect.stringContaining('audio')] });
    expect((await load(path, { start: 6 })).samples).toEqual(expected.subarray(6 * frameBytes));
  });

  it('keeps full range, the matrix and the pixel aspect, without touching a sample', async () => {
    const clip = await load(variant('tagged.mp4', '-vf setsar=4/3 -color_range pc -colorspace bt709'));
    expect(clip).toMatchObject({ samples, playback: { range: 'full', matrix: 'bt709', pixelAspect: [4, 3] } });
  });

  it.each([
    ['10.mkv', 'yuv420p10le', 50],
    ['444.mkv', 'yuv444p', 33],
    ['422.y4m', 'yuv422p', 35],
  ])('brings %s to 8-bit 4:2:0', async (name, layout, psnr) => {
    const clip = await load(variant(name, `-pix_fmt ${layout}`, name.endsWith('mkv') ? ['-c:v', 'ffv1'] : []));
    expect(psnrBetween(clip.samples, samples)).toBeGreaterThan(psnr);
    expect(clip.warnings).toEqual([expect.stringContaining(layout)]);
  });

  it.each([
    ['yuv420p', 33 * 17 + 2 * 17 * 9],
    ['gray', 33 * 17],
  ])('reads odd-sized %s exactly', async (layout, length) => {
    const stored = gradient(length, 3, 1);
    writeFileSync(at('odd.raw'), stored);
    ffmpeg`-f rawvideo -s 33x17 -pix_fmt ${layout} -i ${at('odd.raw')} -c:v ffv1 ${at('odd.mkv')}`;
    expect(await load(at('odd.mkv'))).toMatchObject({ width: 33, height: 17, samples: stored });
  });

  it('repeats frames over the pauses of a variable rate', async () => {
    const clip = await load(variant('pause.mp4', '-vf select=not(between(n\\,3\\,5)) -vsync vfr'));
    expect(clip.warnings).toEqual([expect.stringContaining('variable frame rate')]);
    const numbers = clip.pictures.map((frame) => samples.indexOf(frame.samples) / frameBytes);
    expect(numbers).toHaveLength(count);
    expect([...new Set(numbers)]).toEqual([0, 1, 2, 6, 7, 8, 9]);
  });

  it('deinterlaces, and says so', async () => {
    const moving = '-f lavfi -i nullsrc=48x32:rate=50,geq=255*gt(X\\,4*N):128:128 -frames:v 4'.split(' ');
    ffmpeg`${moving} -vf tinterlace=interleave_top -flags +ildct+ilme -top 1 -crf 1 ${at('fields.mp4')}`;
    const clip = await load(at('fields.mp4'), { gray: true });
    const rows = (luma: Uint8Array) =>
      psnrBetween(luma.subarray(10 * width, 11 * width), luma.subarray(11 * width, 12 * width));
    expect(rows(ffmpeg`-i ${at('fields.mp4')} -f rawvideo -`)).toBeLessThan(15);
    expect(rows(clip.pictures[1].samples)).toBeGreaterThan(35);
    expect(clip).toMatchObject({
      frames: 4,
      playback: { frameRate: [25, 1] },
      warnings: [expect.stringContaining('interlaced')],
    });
  });

  it.each(['gif', 'apng'])('reads an animated %s as a clip', async (format) => {
    const path = variant(`moving.${format}`, '-vf setpts=N/10/TB -r 10', []);
    const clip = await load(path);
    expect(clip.playback?.frameRate).toEqual([10, 1]);
    expect(psnrBetween(clip.samples, ffmpeg`-i ${path} -pix_fmt yuv420p -f rawvideo -`)).toBeGreaterThan(45);
  });

  it('follows no playlist, to a file or to the network', async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests)));
    await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a.ts`;
    const playlist = (target: string) =>
      `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#\x01\n#EXTINF:1,\n${target}\n#EXT-X-ENDLIST\n`;
    try {
      for (const target of [variant('plain.ts', ''), address]) {
        writeFileSync(at('list.m3u8'), playlist(target));
        await expect(load(at('list.m3u8'))).rejects.toThrow(/not an image or a clip/);
      }
      expect((await runProbe(at('list.m3u8'), ['-f', 'hls'])).complaint).toMatch(/whitelist/);
      expect(requests).toBe(0);
    } finally {
      server.close();
    }
  });
});

describe('through any FFmpeg', () => {
  useEnvironment(PACKAGED);

  it('skips to a frame in a clip without an index', async () => {
    const clip = await load(variant('plain.ts', ''), { start: 7, frames: 2 });
    expect(clip.samples).toEqual(samples.subarray(7 * frameBytes, 9 * frameBytes));
  });

  it('keeps rotation, and undoes mirroring', async () => {
    expect(await load(withMatrix('90.mp4', [0, 1, -1, 0]))).toMatchObject({
      width,
      samples,
      playback: { rotation: 90 },
    });
    expect(await load(withMatrix('mirror.mp4', [-1, 0, 0, 1]))).toMatchObject({
      samples: ffmpeg`-i ${clean} -vf vflip -f rawvideo -`,
      playback: { rotation: 180 },
    });
  });

  it('finds the rate and length of a recording that states neither, as browsers make them', async () => {
    const times = 'settb=1/1000,setpts=41*N+mod(N*N\\,3)';
    writeFileSync(at('live.webm'), ffmpeg`-i ${clean} -vf ${times} -r 1000 -vsync vfr ${LOSSLESS} -f matroska -`);
    const clip = await load(at('live.webm'));
    expect(clip).toMatchObject({ frames: count, samples });
    expect(Math.abs(clip.playback.frameRate[0] / clip.playback.frameRate[1] - 1000 / 41)).toBeLessThan(1);
  });

  it('lays transparent video over white', async () => {
    ffmpeg`-f lavfi -i color=red@0:4x4,format=rgba -frames:v 2 -c:v png ${at('clear.mov')}`;
    const clip = await load(at('clear.mov'));
    expect([...clip.pictures[1].samples]).toEqual([...Array(16).fill(235), ...Array(8).fill(128)]);
    expect(clip.warnings).toEqual([expect.stringContaining('white')]);
  });

  it('tells sound with cover art, and without, from video', async () => {
    ffmpeg`-f lavfi -i sine=d=0.2 ${at('sound.m4a')}`;
    ffmpeg`-f lavfi -i sine=d=0.2 -i ${variant('cover.png', '-frames:v 1', [])} -map 0 -map 1 -c:v copy ${at('song.mp3')}`;
    await expect(load(at('sound.m4a'))).rejects.toThrow(/no video track\./);
    await expect(load(at('song.mp3'))).rejects.toThrow(/no video track, only cover art/);
  });

  it('refuses a cut MP4, and warns of a cut Matroska file', async () => {
    for (const name of ['plain.mp4', 'plain.mkv'])
      writeFileSync(at(`cut-${name}`), readFileSync(variant(name, '')).subarray(0, -1500));
    await expect(load(at('cut-plain.mp4'))).rejects.toThrow(/damaged or cut short/);
    expect((await load(at('cut-plain.mkv'))).warnings).toEqual([expect.stringContaining('cut short')]);
  });

  it.each(['-i é 100%d.png', 'concat:a|b.ts'])('takes the name %j for a file and nothing else', async (name) => {
    copyFileSync(variant('plain.mp4', ''), at(name));
    expect((await load(at(name))).samples).toEqual(samples);
  });
});
