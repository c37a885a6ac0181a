import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hintsIn } from '../../../src-main/media/formats/raw-name.ts';
import { ffmpeg, load, psnrBetween, temporaryFolder } from '../../support/media.ts';

const at = temporaryFolder();
const clean = at('clean.y4m');
const waves = 'geq=128+90*sin((X+3*N)/5)*cos(Y/4):128+40*sin(X/6+N):128+40*cos(Y/5-N)';
ffmpeg`-f lavfi -i ${`nullsrc=48x32,${waves}`} -frames:v 6 ${clean}`;
const rawIn = (layout: string) => ffmpeg`-i ${clean} -sws_flags neighbor -pix_fmt ${layout} -f rawvideo -`;
const samples = rawIn('yuv420p');

function written(name: string, contents: Uint8Array | string) {
  writeFileSync(at(name), contents);
  return at(name);
}

describe('raw video', () => {
  it.each([
    ['clip_48x32_60fps_10bit_420.yuv', 'yuv420p10le', 60],
    ['clip_48x32_24_422.yuv', 'yuv422p', 24],
    ['clip_48x32_50.yuv', 'yuv420p', 50],
    ['clip_444_48x32p30_12b.yuv', 'yuv444p12le', 30],
    ['clip_48x32_yuv422p16be.yuv', 'yuv422p16be', 25],
    ['clip_48x32.nv12', 'nv12', 25],
    ['clip-48x32-NV21.yuv', 'nv21', 25],
    ['clip_48x32_P010.yuv', 'p010le', 25],
    ['clip_48x32_yuy2.yuv', 'yuyv422', 25],
    ['clip_48x32.uyvy', 'uyvy422', 25],
  ])('is read by the name %s', async (name, layout, rate) => {
    const clip = await load(written(name, rawIn(layout)));
    expect(clip).toMatchObject({ frames: 6, playback: { frameRate: [rate, 1] } });
    expect(psnrBetween(clip.samples, samples)).toBeGreaterThan(48);
    expect(clip.warnings[0]).toMatch(/Going by its name.*48×32/);
  });

  it('takes the options before the name', async () => {
    const path = written('wrong_24x64_50_10bit_420.yuv', rawIn('yuv444p'));
    const clip = await load(path, { size: [48, 32], pixelFormat: 'yuv444p', frameRate: [12, 1] });
    expect(clip).toMatchObject({ samples, playback: { frameRate: [12, 1] } });
    expect(clip.warnings).toEqual([expect.stringContaining('4:4:4')]);
  });

  it('warns when 10-bit samples are called 16-bit', async () => {
    const { warnings } = await load(written('deep_48x32_16bit.yuv', rawIn('yuv420p10le')));
    expect(warnings).toContainEqual(expect.stringContaining('fewer than 16 bits'));
  });

  it('reads grey, planes in either order, and odd sizes', async () => {
    const read = async (name: string, bytes: Uint8Array) => [...(await load(written(name, bytes))).samples];
    expect(await read('a_3x1_400_10bit.yuv', Buffer.from(Uint16Array.of(0, 513, 1023).buffer))).toEqual([0, 128, 255]);
    expect(await read('a_2x2_yv12.yuv', Uint8Array.of(1, 2, 3, 4, 9, 7))).toEqual([1, 2, 3, 4, 7, 9]);
    expect(await read('a_3x1_444.yuv', Uint8Array.of(1, 2, 3, 10, 20, 40, 2, 4, 8))).toEqual([1, 2, 3, 15, 40, 3, 8]);
  });

  it.each([
    ['silent_48x32.yuv', 'yuv420p10le', {}, /more than 8 bits/],
    ['false_48x32_10bit.yuv', 'yuv420p', {}, /do not fit in 10 bits/],
    ['short_48x32_422.yuv', 'yuv420p', {}, /not a whole number.*yuv420p or yuv444p or gray would fit/],
    ['any_48x32.yuv', 'yuv420p', { pixelFormat: 'rgb565' }, /"rgb565" is not a pixel format/],
  ])('refuses %s in %s', (name, layout, options, cause) =>
    expect(load(written(name, rawIn(layout)), options)).rejects.toThrow(cause),
  );

  it.each([
    ['akiyo_qcif.yuv', { size: [176, 144], frameRate: undefined }],
    ['crew_4cif_60.yuv', { size: [704, 576], frameRate: [60, 1] }],
    ['ducks_take_off_444_720p50.yuv', { size: [1280, 720], frameRate: [50, 1], layout: { sampling: '444' } }],
    ['mobcal_720p5994.yuv', { frameRate: [60000, 1001] }],
    ['a_640x360_29.97fps_bt709.yuv', { frameRate: [30000, 1001], matrix: 'bt709' }],
    ['Nebuta_2560x1600_60_10bit_crop.yuv', { frameRate: [60, 1], depth: 10 }],
    ['a_352x288_10-bit_300.yuv', { frameRate: undefined, depth: 10 }],
    ['grey_heron_12_352x288.yuv', { frameRate: undefined, layout: undefined }],
    ['a_64x48_fps_30.yuv', { frameRate: [30, 1] }],
    ['pacific.yuv', { size: undefined }],
  ])('reads the name %s', (name, hints) => expect(hintsIn(name)).toMatchObject(hints));
});

it('reads a Y4M clip of mixed interlacing, and warns only if a frame is interlaced', async () => {
  const mixed = (tag: string) =>
    load(written('mixed.y4m', `YUV4MPEG2 W2 H2 Im\nFRAME I1pp\nabcdefFRAME ${tag}\nghijkl`));
  expect(await mixed('I1pp')).toMatchObject({ samples: Buffer.from('abcdefghijkl'), warnings: [] });
  expect(await mixed('Itii')).toMatchObject({ frames: 2, warnings: [expect.stringContaining('interlaced')] });
});
