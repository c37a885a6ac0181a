/** x264 in an MPEG transport stream, as SRT usually carries it. */
import { spawnSync } from 'node:child_process';
import { FRAME_RATE, type Camera } from './camera.ts';

const [TS_BYTES, VIDEO_PID] = [188, 0x100];
/** Seven transport packets fill a datagram. */
const CHUNK_BYTES = 7 * TS_BYTES;

/** `frames` is how far the encoder runs behind the camera. */
export const STRUCTURES = {
  'look-ahead': { frames: 14, params: 'keyint=300:rc-lookahead=10:bframes=3:sync-lookahead=0' },
  'no delay': { frames: 0, params: 'keyint=300:rc-lookahead=0:bframes=0:sync-lookahead=0:mbtree=0' },
  'short groups': { frames: 0, params: 'keyint=16:rc-lookahead=0:bframes=0:sync-lookahead=0:mbtree=0' },
};

function ffmpeg(input: Buffer, line: string) {
  return spawnSync('ffmpeg', ['-v', 'quiet', ...line.split(' ')], { input, maxBuffer: 1 << 30 }).stdout;
}

/** The stream's datagrams, each with the frame that must have been taken before it can go. */
export function encodeX264({ header, frames }: Camera, structure: keyof typeof STRUCTURES, bitrate: number) {
  const y4m = Buffer.concat([Buffer.from(header), ...frames.flatMap((frame) => [Buffer.from('FRAME\n'), frame])]);
  const rate = `-b:v ${bitrate} -maxrate ${bitrate} -bufsize ${bitrate / 2}`;
  const coding = `-c:v libx264 -preset slow -tune psnr -threads 1 -x264-params ${STRUCTURES[structure].params}`;
  const stream = ffmpeg(y4m, `-i - ${coding} ${rate} -f mpegts -pat_period 1 -sdt_period 10 -`);
  if (stream.length === 0) throw new Error('FFmpeg could not encode with libx264.');
  let begun = 0;
  return Array.from({ length: Math.ceil(stream.length / CHUNK_BYTES) }, (_, index) => {
    const bytes = stream.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    for (let at = 0; at < bytes.length; at += TS_BYTES)
      if ((bytes.readUInt16BE(at + 1) & 0x5fff) === (0x4000 | VIDEO_PID)) begun++;
    return { bytes, frame: begun - 1 + STRUCTURES[structure].frames };
  });
}

/** In seconds. */
export function firstTimeOf(stream: Buffer) {
  const line = '-v quiet -select_streams v -show_entries stream=start_time -of csv=p=0 -';
  return parseFloat(spawnSync('ffprobe', line.split(' '), { input: stream, encoding: 'utf8' }).stdout);
}

/** What FFmpeg shows of a stream with gaps: it conceals damage, and repeats a frame until the next is due. */
export function decodeX264({ frames }: Camera, stream: Buffer, firstTime: number) {
  const filter = `fps=${FRAME_RATE}:start_time=${firstTime}`;
  const raw = ffmpeg(
    stream,
    `-threads 1 -flags +output_corrupt -copyts -f mpegts -i - -vf ${filter} -fps_mode passthrough -f rawvideo -`,
  );
  const size = frames[0].length;
  return Array.from({ length: Math.floor(raw.length / size) }, (_, index) =>
    raw.subarray(index * size, (index + 1) * size),
  );
}
