/** Finds a file's video track, and reads from ffprobe's report how it is meant to be shown. */
import type { Playback } from '../../../src-core/signal/picture.ts';
import { unreadable } from '../file-errors.ts';
import { parseRatio } from '../ratio.ts';
import { DEFAULT_PLAYBACK } from '../readers.ts';
import { RGB_CLIP_COLOURS } from '../ycbcr.ts';
import { decodedSize, isInterlaced, isRgb, type Report, type Stream } from './report.ts';
import { runProbe } from './run.ts';
import { timingOf, type Timing } from './timing.ts';

/**
 * The demuxers that FFmpeg may choose from: those that read the one file given. Playlists, scripts, devices, and
 * `image2`, which takes a name for a pattern, are left out.
 */
const DEMUXERS =
  `mov matroska avi mpeg mpegts mpegvideo flv asf ogg ivf obu av1 h261 h263 h264 hevc vvc vc1 m4v mjpeg mxf
  gxf nut dv dirac dnxhd rm wtv swf nsv nuv flic bink smk r3d cine mlv ser ico mp3 aac ac3 flac wav aiff caf ape wv
  dds_pipe dpx_pipe jpegls_pipe jpegxl_pipe pcx_pipe pictor_pipe psd_pipe qoi_pipe sgi_pipe
  sunrast_pipe xwd_pipe`.split(/\s+/);

const MATRICES: Readonly<Record<string, Playback['matrix']>> = {
  bt470bg: 'bt601',
  smpte170m: 'bt601',
  bt709: 'bt709',
  bt2020nc: 'bt2020',
};
const SITINGS: Readonly<Record<string, Playback['chromaSiting']>> = { left: 'left', topleft: 'topLeft' };

export interface Track extends Omit<Timing, 'frameRate'> {
  /** What FFmpeg must be told to open the file as it was probed. */
  readonly inputOptions: string[];
  readonly container: string;
  readonly index: number;
  readonly codec: string;
  readonly width: number;
  readonly height: number;
  /** FFmpeg's name for the layout of its samples. */
  readonly pixelFormat: string;
  readonly playback: Playback;
  /** Whether the frames must be turned upside down before the rotation. */
  readonly mirrored: boolean;
  readonly interlaced: boolean;
  readonly highDynamicRange: boolean;
  readonly hasAudio: boolean;
}

function orientationOf(stream: Stream): Pick<Track, 'mirrored'> & Pick<Playback, 'rotation'> {
  const dump = stream.side_data_list?.find((data) => data.displaymatrix)?.displaymatrix;
  if (!dump) return { mirrored: false, rotation: 0 };
  const [a, b, , c, d] = dump.replace(/\d+:/g, '').trim().split(/\s+/).map(Number);
  const quarterTurns = Math.round(Math.atan2(b, a) / (Math.PI / 2)) & 3;
  return { mirrored: a * d < b * c, rotation: ([0, 90, 180, 270] as const)[quarterTurns] };
}

function coloursOf(stream: Stream, pixelFormat: string): Pick<Playback, 'matrix' | 'range' | 'chromaSiting'> {
  if (isRgb(pixelFormat)) return RGB_CLIP_COLOURS;
  const full = stream.color_range === 'pc' || (stream.color_range !== 'tv' && /^(yuvj|gray|ya|mono)/.test(pixelFormat));
  return {
    matrix: MATRICES[stream.color_space ?? ''] ?? 'unspecified',
    range: full ? 'full' : 'limited',
    chromaSiting: SITINGS[stream.chroma_location ?? ''] ?? 'centre',
  };
}

function videoIn(path: string, { streams }: Report): Stream {
  const pictures = streams.filter((stream) => stream.codec_type === 'video');
  const videos = pictures.filter((stream) => !stream.disposition?.attached_pic);
  const video = videos.find((stream) => stream.disposition?.default) ?? videos.at(0);
  if (video) return video;
  throw unreadable(path, `it has no video track${pictures.length > 0 ? ', only cover art' : ''}`);
}

export async function probeTrack(path: string, demuxer?: string): Promise<Track> {
  const inputOptions = demuxer ? ['-f', demuxer] : ['-format_whitelist', DEMUXERS.join(',')];
  const { failed, complaint, report: text } = await runProbe(path, inputOptions);
  const detail = complaint ? ` (${complaint})` : '';
  if (failed && !demuxer) throw unreadable(path, 'it is not an image or a clip in any format that Braid knows');
  if (failed) throw unreadable(path, `it is damaged or cut short${detail}`);

  const report = JSON.parse(text) as Report;
  const stream = videoIn(path, report);
  const { width, height } = decodedSize(stream);
  const { index, pix_fmt: pixelFormat, codec_name: codec = 'unknown' } = stream;
  if (!width || !height || !pixelFormat) {
    throw unreadable(path, `its picture is damaged, or in a codec (${codec}) that this FFmpeg lacks${detail}`);
  }
  const { frameRate, ...timing } = await timingOf(path, inputOptions, report, stream);
  const { mirrored, rotation } = orientationOf(stream);
  const pixelAspect = parseRatio(stream.sample_aspect_ratio) ?? DEFAULT_PLAYBACK.pixelAspect;
  return {
    inputOptions,
    container: report.format.format_name.split(',')[0],
    index,
    codec,
    width,
    height,
    pixelFormat,
    playback: { frameRate, pixelAspect, rotation, ...coloursOf(stream, pixelFormat) },
    mirrored,
    interlaced: isInterlaced(stream),
    highDynamicRange: ['smpte2084', 'arib-std-b67'].includes(stream.color_transfer ?? ''),
    ...timing,
    hasAudio: report.streams.some(({ codec_type }) => codec_type === 'audio'),
  };
}
