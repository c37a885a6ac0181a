/** Runs FFmpeg's programs. The only module that knows fluent-ffmpeg. */
import { execFile, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { resolve } from 'node:path';
import { PassThrough, type Readable } from 'node:stream';
import fluent from 'fluent-ffmpeg';
import { afterDeath } from '../cleanup.ts';
import { locationOf } from '../standard-streams.ts';
import { locate } from './locate.ts';

const PROBE_SECONDS = 30;

/** How a run ended. */
export interface Outcome {
  readonly failed: boolean;
  /** What FFmpeg said was wrong, if anything: it gets past much damage without failing. */
  readonly complaint: string;
  /** All that it wrote to standard error. */
  readonly log: string;
}

export interface Run {
  /** Never rejects. */
  readonly outcome: Promise<Outcome>;
  /** Ends FFmpeg if it still runs, and waits until it has gone. */
  stop(): Promise<void>;
}

/** A path that FFmpeg cannot take for an option or another protocol. */
function fileUrl(path: string): string {
  return `file:${resolve(locationOf(path))}`;
}

/** Whatever a file refers to, FFmpeg may open nothing but files. */
const FILES_ONLY = ['-protocol_whitelist', 'file'];

/** A line that `print` wrote from an expression in a filter. */
const PRINTED = /^(?:\[[^\]]*\] )?(\d+)\.0+\r?$/gm;

export function numbersPrinted({ log }: Outcome): number[] {
  return [...log.matchAll(PRINTED)].map(([, number]) => Number(number));
}

/** The first line of a log, without the parts that name FFmpeg's insides or repeat the file's name. */
function complaintIn(log: string): string {
  const [line] = log.replace(PRINTED, '').trim().split(/\r?\n/);
  return line.replace(/\[[^\]]* @ [^\]]*\] |^file:.*: |\.$/g, '').slice(0, 200);
}

/** FFmpeg notices that its parent has gone only when it next uses a pipe, which may be long after. */
function tieToThisProcess(child: ChildProcess): void {
  if (child.pid) child.once('exit', afterDeath('kill -9 "$1"', String(child.pid)));
}

/** The parts of a command that fluent-ffmpeg's types leave out. */
interface Command extends fluent.FfmpegCommand {
  ffmpegProc?: ChildProcess;
  _checkCapabilities(done: () => void): void;
  _spawnFfmpeg(args: string[], options: SpawnOptions, ...listeners: unknown[]): void;
}

function start(input: string | Readable, inputOptions: string[], output: string | PassThrough, options: string[]): Run {
  const command = fluent({ stdoutLines: 0 }).setFfmpegPath(locate('ffmpeg')) as Command;
  // Its checks of formats and codecs cost three more runs of FFmpeg, and misread the lists of version 7 and later.
  command._checkCapabilities = (done) => done();
  command.availableEncoders = (done) => done(null as unknown as Error, {});
  // A terminal sends Ctrl-C to the whole process group, and it is for Braid to say whether that finishes a file or drops it.
  const spawn = command._spawnFfmpeg.bind(command);
  const detached = typeof output === 'string' && process.platform !== 'win32';
  command._spawnFfmpeg = (args, spawning, ...listeners) => spawn(args, { ...spawning, detached }, ...listeners);
  command
    .input(input)
    .inputOptions('-nostdin', '-loglevel', 'repeat+error', ...inputOptions)
    .output(output)
    .outputOptions(...options);

  let stopped = false;
  const outcome = new Promise<Outcome>((settle) => {
    command.on('start', () => {
      if (command.ffmpegProc) tieToThisProcess(command.ffmpegProc);
      if (stopped) command.kill('SIGKILL');
    });
    command.on('end', (_, log) => settle({ failed: false, complaint: complaintIn(log ?? ''), log: log ?? '' }));
    command.on('error', (error, _, log) =>
      settle({ failed: true, complaint: complaintIn(log ?? '') || complaintIn(error.message), log: log ?? '' }),
    );
  });
  command.run();
  async function stop(): Promise<void> {
    stopped = true;
    command.ffmpegProc?.stdout?.destroy();
    command.kill('SIGKILL');
    await outcome;
  }
  return { outcome, stop };
}

/** Decodes a file to a stream. FFmpeg waits whenever the stream is not being read. */
export function runToStream(path: string, inputOptions: string[], options: string[]): Run & { stream: Readable } {
  // fluent-ffmpeg takes a stream that closes for a failure, even when it closes at its end.
  const stream = new PassThrough({ emitClose: false });
  const run = start(fileUrl(path), [...FILES_ONLY, ...inputOptions], stream, options);
  void run.outcome.then(({ failed }) => failed && stream.end());
  return { ...run, stream };
}

export function runToFile(stream: Readable, inputOptions: string[], path: string, options: string[]): Run {
  return start(stream, inputOptions, fileUrl(path), options);
}

/** ffprobe's report, as JSON. fluent-ffmpeg's own reading of it loses the display matrix, and has no time limit. */
export function runProbe(path: string, inputOptions: string[]): Promise<Outcome & { report: string }> {
  const options = [
    '-loglevel',
    'error',
    '-of',
    'json',
    '-show_streams',
    '-show_format',
    ...FILES_ONLY,
    ...inputOptions,
  ];
  const limits = {
    timeout: 1000 * PROBE_SECONDS,
    killSignal: 'SIGKILL',
    maxBuffer: 1 << 26,
    windowsHide: true,
  } as const;
  // The packaged build is static, and crashes when MPEG-TS makes it load the system's character converters.
  const env = { GCONV_PATH: '', ...process.env };
  const program = locate('ffprobe');
  return new Promise((settle) => {
    const child = execFile(program, [...options, fileUrl(path)], { ...limits, env }, (error, report, log) => {
      const fallback = error?.killed ? `no answer in ${PROBE_SECONDS} seconds` : error ? 'ffprobe failed' : '';
      settle({ failed: error !== null, complaint: complaintIn(log || fallback), log, report });
    });
    tieToThisProcess(child);
  });
}
