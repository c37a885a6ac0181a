/** `braid send` and `braid receive` as processes, with a camera piped into one and a player on the other. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { CLI } from '../support/programs.ts';
import { sleepUntil, timeOfFrame, type Camera } from './camera.ts';

const FRAME_MARKER = 'FRAME\n';
/** In milliseconds: for the sender to start, before the camera does. */
const HEAD_START = 1500;

function startBraid(camera: Camera, args: string[], figuresOn: 'stdout' | 'stderr') {
  const timeout = timeOfFrame(60_000, camera.frames.length);
  const child = spawn(process.execPath, [CLI, ...args, '--json'], {
    timeout: Math.ceil(timeout),
    killSignal: 'SIGKILL',
  });
  const [events, messages] = [[], []];
  const lines = createInterface(child[figuresOn]);
  for (const source of figuresOn === 'stdout' ? [lines, createInterface(child.stderr)] : [lines])
    source.on('line', (line) => (line.startsWith('{') ? events.push(JSON.parse(line)) : messages.push(line)));
  const ended = once(child, 'close').then(([code]) => {
    if (code !== 0) throw new Error(`braid ${args.join(' ')} failed: ${messages.join('\n')}`);
  });
  return { child, lines, events, messages, ended };
}

/** `onFrame` gets each frame as it comes out of the receiver. */
export async function startReceiver(camera: Camera, onFrame: (samples: Buffer, index: number) => void) {
  const receiver = startBraid(
    camera,
    ['receive', '--listen', 'udp://127.0.0.1:0', '-o', '-', '--timeout', '5'],
    'stderr',
  );
  const size = FRAME_MARKER.length + camera.frames[0].length;
  let [pending, index] = [Buffer.alloc(0), 0];
  receiver.child.stdout.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    for (let at; (at = pending.indexOf(FRAME_MARKER)) >= 0 && pending.length >= at + size;) {
      onFrame(pending.subarray(at + FRAME_MARKER.length, at + size), index++);
      pending = pending.subarray(at + size);
    }
  });
  while (receiver.events.length === 0) await Promise.race([once(receiver.lines, 'line'), receiver.ended]);
  return { ...receiver, port: Number(receiver.events[0].addresses[0].split(':').at(-1)) };
}

/** `start` is when the first frame is taken. */
export function startSender(camera: Camera, addresses: string[], options: string[]) {
  const sender = startBraid(camera, ['send', '-', ...addresses.flatMap((to) => ['--to', to]), ...options], 'stdout');
  const [{ stdin }, start] = [sender.child, performance.now() + HEAD_START];
  async function film() {
    stdin.write(camera.header);
    for (const [index, frame] of camera.frames.entries()) {
      await sleepUntil(timeOfFrame(start, index));
      stdin.write(FRAME_MARKER);
      stdin.write(frame);
    }
    stdin.end();
  }
  return { ...sender, start, ended: Promise.all([film(), sender.ended]) };
}
