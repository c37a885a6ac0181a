/** Braid's clips have a steady frame rate. This finds the one that suits a track, and how many frames that makes. */
import type { Ratio } from '../../../src-core/signal/picture.ts';
import { parseRatio, valueOf } from '../ratio.ts';
import { DEFAULT_PLAYBACK } from '../readers.ts';
import { isInterlaced, type Report, type Stream } from './report.ts';
import { runProbe } from './run.ts';

/** Where frames are uneven, a rate above this comes from a fine clock rather than from the frames. */
const HIGHEST_USUAL_RATE = 61;

export interface Timing {
  readonly frameRate: Ratio;
  readonly variableRate: boolean;
  readonly frames: number;
  /** False only where the file lists evenly spaced frames. */
  readonly estimated: boolean;
  /** Seconds from the file's start to the track's. */
  readonly delay: number;
}

/** What a track's header says, or its packets show. */
interface Extent {
  readonly meanRate?: Ratio;
  /** In seconds; NaN where unknown. */
  readonly duration: number;
  /** NaN where unknown. */
  readonly storedFrames: number;
}

function rounded(rate: number): Ratio | undefined {
  return parseRatio(rate.toFixed(3));
}

/** Reads through the file without decoding, for a live recording or a bare stream, whose header gives no length. */
async function scan(path: string, inputOptions: string[], { index }: Stream): Promise<Extent | undefined> {
  const options = [...inputOptions, '-select_streams', String(index), '-show_entries', 'packet=pts_time'];
  const { failed, report } = await runProbe(path, options);
  if (failed) return undefined;
  const times = Float64Array.from((JSON.parse(report) as Report).packets ?? [], ({ pts_time }) =>
    Number(pts_time),
  ).sort();
  const rate = (times.length - 1) / (times[times.length - 1] - times[0]);
  return { meanRate: rounded(rate), duration: times.length / rate, storedFrames: times.length };
}

/** The rate that all timestamps fit, in frames: for interlaced video and some MPEG streams, ffprobe counts fields. */
function baseRateOf(stream: Stream, container: string): Ratio | undefined {
  const [base, mean] = [stream.r_frame_rate, stream.avg_frame_rate].map((text) => parseRatio(text));
  if (!base || !mean) return base;
  const ratio = valueOf(base) / valueOf(mean);
  // Bare H.264 has no timestamps, so its mean rate may be a mere default.
  const inFields = container === 'h264' ? ratio !== 1 : ratio === 2 && (isInterlaced(stream) || !stream.nb_frames);
  return inFields ? parseRatio(`${base[0]}/${2 * base[1]}`) : base;
}

/** Prefers the base rate, at which no frame is lost. */
function chooseRate(base: Ratio | undefined, mean: Ratio | undefined): [Ratio, variable: boolean] {
  if (!base || !mean) return [base ?? mean ?? DEFAULT_PLAYBACK.frameRate, false];
  const ratio = valueOf(base) / valueOf(mean);
  if (Math.abs(ratio - 1) < 0.01) return [base, false];
  return [ratio > 1 && valueOf(base) <= HIGHEST_USUAL_RATE ? base : (rounded(valueOf(mean)) ?? mean), true];
}

export async function timingOf(
  path: string,
  inputOptions: string[],
  { format }: Report,
  stream: Stream,
): Promise<Timing> {
  const stated: Extent = {
    meanRate: parseRatio(stream.avg_frame_rate),
    duration: Number(stream.duration ?? format.duration),
    storedFrames: Number(stream.nb_frames),
  };
  const lacksLength = Number.isNaN(stated.duration) && !format.format_name.endsWith('_pipe');
  const { meanRate, duration, storedFrames } = (lacksLength && (await scan(path, inputOptions, stream))) || stated;
  const [frameRate, variableRate] = chooseRate(baseRateOf(stream, format.format_name), meanRate);
  const frames = Math.round(duration * valueOf(frameRate)) || storedFrames || 1;
  return {
    frameRate,
    variableRate,
    frames,
    estimated: frames !== stated.storedFrames || stream.r_frame_rate !== stream.avg_frame_rate,
    delay: Number(stream.start_time) - Number(format.start_time) || 0,
  };
}
