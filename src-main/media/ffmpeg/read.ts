/** Reads clips, and the image formats that sharp lacks, through FFmpeg. */
import { checkSize } from '../../../src-core/limits.ts';
import { sampleCount, type Picture, type Shape } from '../../../src-core/signal/picture.ts';
import { naming, unreadable } from '../file-errors.ts';
import type { StoredImage } from '../levels.ts';
import { flattenRgba, flattenYuva, TRANSPARENCY_NOTE } from '../pixels.ts';
import { formatRate, valueOf } from '../ratio.ts';
import { conversionNote, type ClipReader, type ImageReader, type Reader } from '../readers.ts';
import type { Warn } from '../source.ts';
import { probeTrack, type Track } from './probe.ts';
import { isRgb } from './report.ts';
import { numbersPrinted, runToStream, type Outcome } from './run.ts';

const LABELS: Readonly<Record<string, string>> = { mov: 'MP4', matroska: 'Matroska', yuv4mpegpipe: 'Y4M' };
const GREY = /^(gray|mono|ya\d)/;
const FINER_THAN_CODED = /^yuv[aj]?(422|44|420p\d)/;
const WITH_ALPHA = /^(yuva|gbrap|pal8)|rgba|bgra|argb|abgr/;

const SIZE_BASE = 100_000;
/**
 * An expression that is 0, and prints the size of the frames whenever that changes. FFmpeg's own report of a change is
 * lost among its chatter, and is worded anew in each version.
 */
const PRINT_SIZE = `0*print(iw*${SIZE_BASE}+ih,16)`;

interface Decoding {
  readonly inputOptions?: string[];
  readonly options: string[];
  readonly frameBytes: number;
}

function noteResizing(path: string, { width, height }: Track, outcome: Outcome, warn: Warn): void {
  const sizes = new Set(numbersPrinted(outcome).map((code) => `${Math.floor(code / SIZE_BASE)}×${code % SIZE_BASE}`));
  sizes.delete(`${width}×${height}`);
  if (sizes.size > 0)
    warn(`${path} has frames of ${[...sizes].join(' and ')}, which are rescaled to ${width}×${height}.`);
}

/** The track's frames as raw bytes, each in an array of its own. */
async function* rawFrames(path: string, track: Track, decoding: Decoding, warn: Warn): AsyncGenerator<Uint8Array> {
  const { inputOptions = [], options, frameBytes } = decoding;
  const run = runToStream(
    path,
    [...track.inputOptions, '-noautorotate', ...inputOptions],
    ['-map', `0:${track.index}`, ...options, '-f', 'rawvideo'],
  );
  try {
    let [frame, filled, count] = [new Uint8Array(frameBytes), 0, 0];
    // Destroying the stream would end the run at once, before the last of its log has been read.
    for await (const chunk of run.stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      for (let at = 0; at < chunk.length;) {
        const copied = chunk.copy(frame, filled, at);
        at += copied;
        filled += copied;
        if (filled < frameBytes) continue;
        yield frame;
        [frame, filled, count] = [new Uint8Array(frameBytes), 0, count + 1];
      }
    }
    const { failed, complaint } = await run.outcome;
    if (failed || (complaint && count === 0)) throw unreadable(path, `FFmpeg could not decode it (${complaint})`);
    if (complaint) warn(`${path} is damaged or cut short (${complaint}). What FFmpeg could decode is used.`);
  } finally {
    await run.stop();
    noteResizing(path, track, await run.outcome, warn);
  }
}

function openImage(path: string, track: Track, warn: Warn): ImageReader {
  const { width, height, pixelFormat, codec } = track;
  const shape: Shape = { width, height, colour: GREY.test(pixelFormat) ? 'grey' : 'rgb' };
  async function decode(layout: string, pixelBytes: number): Promise<Uint8Array> {
    const decoding = { options: ['-frames:v', '1', '-pix_fmt', layout], frameBytes: pixelBytes * width * height };
    for await (const bytes of rawFrames(path, track, decoding, warn)) return bytes;
    throw unreadable(path, 'FFmpeg finds no picture in it');
  }
  const read = async (): Promise<Picture> => flattenRgba(await decode('rgba', 4), shape, () => warn(TRANSPARENCY_NOTE));
  // Only a change of byte order leaves 16-bit samples exactly as they are.
  const [, layout] = /^(gray16|ya16|rgb48|rgba64)[lb]e$/.exec(pixelFormat) ?? [];
  const bands = ['gray16', 'ya16', 'rgb48', 'rgba64'].indexOf(layout) + 1;
  async function readStored(): Promise<StoredImage> {
    const samples = new Uint16Array((await decode(`${layout}le`, 2 * bands)).buffer);
    return { ...shape, samples, bands, alpha: bands % 2 === 0 ? bands - 1 : undefined };
  }
  const deep = bands > 0 ? ({ scale: 'sixteenBits', read: readStored } as const) : undefined;
  return { kind: 'image', label: codec.toUpperCase(), shape, indexed: pixelFormat === 'pal8', read, deep };
}

function* notesOn(path: string, track: Track): Generator<string> {
  if (track.hasAudio) yield 'Braid codes pictures only, so the audio is left out.';
  if (FINER_THAN_CODED.test(track.pixelFormat)) yield conversionNote(path, track.pixelFormat);
  if (track.interlaced) yield `${path} is interlaced, and is deinterlaced for coding.`;
  if (track.variableRate) {
    yield `${path} has a variable frame rate, and is taken at a steady ${formatRate(track.playback.frameRate)} frames a second.`;
  }
  if (track.highDynamicRange)
    yield `${path} is HDR video. Braid codes 8 bits without tone mapping, so it will look flat.`;
}

/** The filters that bring frames to the layout that Braid codes, leaving their range and matrix as they are. */
function filtersFor(track: Track, layout: string, startsLate: boolean): string {
  const range = track.playback.range === 'full' ? 'pc' : 'tv';
  const colours = isRgb(track.pixelFormat) ? 'out_color_matrix=bt601' : `in_range=${range}`;
  return [
    ...(track.interlaced ? ['yadif'] : []),
    ...(track.mirrored ? ['vflip'] : []),
    // A late first frame would be repeated from time zero. Only then, since in FFmpeg 7 this loses frames' durations.
    ...(startsLate ? ['setpts=PTS-STARTPTS'] : []),
    `scale='${track.width}+${PRINT_SIZE}':${track.height}:${colours}:out_range=${range}`,
    `format=${layout}`,
  ].join(',');
}

function openClip(path: string, track: Track, warn: Warn): ClipReader {
  const { width, height, pixelFormat, playback, container, codec, frames, estimated } = track;
  for (const note of notesOn(path, track)) warn(note);
  const shape: Shape = { width, height, colour: GREY.test(pixelFormat) ? 'grey' : 'ycbcr420' };
  const hasAlpha = WITH_ALPHA.test(pixelFormat);
  const layout = hasAlpha ? 'yuva420p' : shape.colour === 'grey' ? 'gray' : 'yuv420p';
  const frameBytes = sampleCount(shape) + (hasAlpha ? width * height : 0);
  const white = playback.range === 'full' ? 255 : 235;
  // Only an index of evenly spaced frames tells a frame's time from its number. Other clips are decoded from the start.
  const seekable = container === 'mov' && !estimated && !track.interlaced;

  async function* read(start: number): AsyncGenerator<Picture> {
    const seconds = track.delay + (start - 0.5) / valueOf(playback.frameRate);
    const seeks = seekable && start > 0;
    const inputOptions = seeks ? ['-ss', seconds.toFixed(6)] : [];
    const options = ['-vf', filtersFor(track, layout, seeks || track.delay > 0), '-r', playback.frameRate.join('/')];
    let skip = seeks ? 0 : start;
    for await (const samples of rawFrames(path, track, { inputOptions, options, frameBytes }, warn)) {
      if (skip-- > 0) continue;
      yield hasAlpha ? flattenYuva(samples, shape, white, () => warn(TRANSPARENCY_NOTE)) : { ...shape, samples };
    }
  }
  const name = LABELS[container] ?? container.toUpperCase();
  const label = container === codec ? name : `${name} (${codec})`;
  return { kind: 'clip', label, shape: { ...shape, playback }, frames, estimated, read };
}

/** Without a `demuxer`, FFmpeg recognises the format itself. */
export async function openWithFfmpeg(path: string, demuxer: string | undefined, warn: Warn): Promise<Reader> {
  const track = await probeTrack(path, demuxer);
  naming(path, () => checkSize(track.width, track.height));
  return /_pipe$|^ico$/.test(track.container) ? openImage(path, track, warn) : openClip(path, track, warn);
}
