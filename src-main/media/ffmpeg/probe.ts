/** Finds a file's video track, and reads from ffprobe's report how it is meant to be shown. */
import type { Playback, Ratio } from '../../../src-core/signal/picture.ts';
import { unreadable } from '../file-errors.ts';
import { parseRatio, valueOf } from '../ratio.ts';
import { DEFAULT_PLAYBACK } from '../readers.ts';
import { runProbe } from './run.ts';

/**
 * The demuxers that FFmpeg may choose from: those that read the one file given. Playlists, scripts, devices, and
 * `image2`, which takes a name for a pattern, are left out.
 */
const DEMUXERS =
  `mov matroska avi mpeg mpegts mpegvideo flv asf ogg ivf obu av1 h261 h263 h264 hevc vvc vc1 m4v mjpeg mxf
  gxf nut dv dirac dnxhd rm wtv swf nsv nuv flic bink smk r3d cine mlv ser ico mp3 aac ac3 flac wav aiff caf ape wv
  dds_pipe dpx_pipe jpegls_pipe jpegxl_pipe pcx_pipe pictor_pipe psd_pipe qoi_pipe sgi_pipe
  sunrast_pipe xwd_pipe`.split(/\s+/);

/** Rates above this come from a fine clock rather than from frames. */
const HIGHEST_USUAL_RATE = 61;

const MATRICES: Readonly<Record<string, Playback['matrix']>> = {
  bt470bg: 'bt601',
  smpte170m: 'bt601',
  bt709: 'bt709',
  bt2020nc: 'bt2020',
};
const SITINGS: Readonly<Record<string, Playback['chromaSiting']>> = { left: 'left', topleft: 'topLeft' };

interface Timed {
  readonly start_time?: string;
  readonly duration?: string;
}

interface Stream extends Timed {
  readonly index: number;
  readonly codec_type?: string;
  readonly codec_name?: string;
  readonly width?: number;
  readonly height?: number;
  readonly pix_fmt?: string;
  readonly sample_aspect_ratio?: string;
  readonly r_frame_rate?: string;
  readonly avg_frame_rate?: string;
  readonly nb_frames?: string;
  readonly field_order?: string;
  readonly color_range?: string;
  readonly color_space?: string;
  readonly color_transfer?: string;
  readonly chroma_location?: string;
  readonly disposition?: { readonly attached_pic?: number; readonly default?: number };
  readonly side_data_list?: readonly { readonly displaymatrix?: string }[];
}

interface Report {
  readonly streams: readonly Stream[];
  readonly format: Timed & { readonly format_name: string };
}

export interface Track {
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
  readonly variableRate: boolean;
  readonly frames: number;
  readonly estimated: boolean;
  /** Seconds from the file's start to the track's. */
  readonly delay: number;
  readonly hasAudio: boolean;
}

function orientationOf(stream: Stream): Pick<Track, 'mirrored'> & Pick<Playback, 'rotation'> {
  const dump = stream.side_data_list?.find((data) => data.displaymatrix)?.displaymatrix;
  if (!dump) return { mirrored: false, rotation: 0 };
  const [a, b, , c, d] = dump.replace(/\d+:/g, '').trim().split(/\s+/).map(Number);
  const quarterTurns = Math.round(Math.atan2(b, a) / (Math.PI / 2)) & 3;
  return { mirrored: a * d < b * c, rotation: ([0, 90, 180, 270] as const)[quarterTurns] };
}

/** The steady rate at which to take frames: the one that the timestamps fit, so that no frame is lost, if it is sane. */
function rateOf(stream: Stream, interlaced: boolean): { frameRate: Ratio; variableRate: boolean } {
  const [base, mean] = [stream.r_frame_rate, stream.avg_frame_rate].map((text) => parseRatio(text));
  if (!base || !mean) return { frameRate: base ?? mean ?? DEFAULT_PLAYBACK.frameRate, variableRate: false };
  const ratio = valueOf(base) / valueOf(mean);
  if (Math.abs(ratio - 1) < 0.01) return { frameRate: base, variableRate: false };
  // Interlaced video and bare H.264 count fields.
  if (ratio === 2 && (interlaced || !stream.nb_frames)) return { frameRate: mean, variableRate: false };
  return { frameRate: ratio > 1 && valueOf(base) <= HIGHEST_USUAL_RATE ? base : mean, variableRate: true };
}

function coloursOf(stream: Stream, pixelFormat: string): Pick<Playback, 'matrix' | 'range' | 'chromaSiting'> {
  // FFmpeg turns RGB into limited-range BT.601.
  if (/rgb|bgr|gbr|pal8|xyz/.test(pixelFormat)) return { matrix: 'bt601', range: 'limited', chromaSiting: 'centre' };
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
  const { index, width, height, pix_fmt: pixelFormat, codec_name: codec = 'unknown' } = stream;
  if (!width || !height || !pixelFormat) {
    throw unreadable(path, `its picture is damaged, or in a codec (${codec}) that this FFmpeg lacks${detail}`);
  }
  const interlaced = /^[tb][tb]$/.test(stream.field_order ?? '');
  const { frameRate, variableRate } = rateOf(stream, interlaced);
  const { mirrored, rotation } = orientationOf(stream);
  const pixelAspect = parseRatio(stream.sample_aspect_ratio) ?? DEFAULT_PLAYBACK.pixelAspect;
  const stored = Number(stream.nb_frames);
  const frames = Math.round(Number(stream.duration ?? report.format.duration) * valueOf(frameRate)) || stored || 1;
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
    interlaced,
    highDynamicRange: ['smpte2084', 'arib-std-b67'].includes(stream.color_transfer ?? ''),
    variableRate,
    frames,
    estimated: frames !== stored || stream.r_frame_rate !== stream.avg_frame_rate,
    delay: Number(stream.start_time) - Number(report.format.start_time) || 0,
    hasAudio: report.streams.some(({ codec_type }) => codec_type === 'audio'),
  };
}
