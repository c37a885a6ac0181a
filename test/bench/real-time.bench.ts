/**
 * Whether live coding keeps up, and whether its memory and delay stay flat. Each of the two runs takes five minutes;
 * BRAID_LIVE_SECONDS sets another length. It reads memory from /proc, and so needs Linux.
 */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { startRelay } from '../../src-main/network/relay.ts';
import { cameraOf, hasCamera, sleepUntil, timeOfFrame } from './live/camera.ts';
import { startReceiver, startSender } from './live/ends.ts';
import { hasProgram } from './support/programs.ts';
import { printTable } from './support/report.ts';

const SECONDS = Number(process.env.BRAID_LIVE_SECONDS ?? 300);
const PARTS = 5;

const megabytesOf = ({ child }) =>
  Math.round(1.024e-3 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]));

/** A row for each fifth of the run. `more` gives further columns for the part that has just passed. */
async function watch(title: string, sender, more = () => ({})) {
  const rows = [];
  for (let part = 1, seen = 0; part <= PARTS; part++) {
    await sleepUntil(sender.start + (1000 * SECONDS * part) / PARTS - 100);
    const statuses = sender.events.slice(seen);
    seen += statuses.length;
    rows.push({
      'Until, s': (SECONDS * part) / PARTS,
      'Frames left out so far': statuses.at(-1).shedFrames,
      'Latest group, ms late': Math.round(Math.max(...statuses.map(({ delay }) => delay))),
      Warnings: sender.messages.splice(0).filter((line) => line.includes('falling behind')).length,
      'Sender, MB': megabytesOf(sender),
      ...more(),
    });
  }
  await sender.ended;
  printTable(title, rows);
}

async function bothEnds() {
  const camera = cameraOf(320, 180, SECONDS);
  const delays = [];
  const receiver = await startReceiver(camera, (_, frame) =>
    delays.push(performance.now() - timeOfFrame(sender.start, frame)),
  );
  const relays = await Promise.all([1, 2].map((seed) => startRelay(receiver.port, { loss: 0.05, delay: 20 }, seed)));
  const sender = startSender(
    camera,
    relays.map(({ address }) => address),
    ['--bitrate', '400k'],
  );
  await watch('Both ends, 320×180 at 400 kbit/s, through 5% loss', sender, () => ({
    'Receiver, MB': megabytesOf(receiver),
    'Concealed so far': receiver.events.at(-1).frames.concealed,
    'Most from camera to player, ms': Math.round(Math.max(...delays.splice(0))),
  }));
  await receiver.ended;
  for (const relay of relays) relay.close();
}

async function senderAlone() {
  const sink = createSocket('udp4').bind(0, '127.0.0.1');
  await once(sink, 'listening');
  const address = `udp://127.0.0.1:${sink.address().port}`;
  await watch(
    'A sender alone, 640×360 at 1 Mbit/s',
    startSender(cameraOf(640, 360, SECONDS), [address, address], ['--bitrate', '1M']),
  );
  sink.close();
}

if (!existsSync('/proc/self/status')) console.warn('Skipping the real-time benchmark: it needs Linux.');
else if (hasCamera() && hasProgram('ffmpeg')) {
  await bothEnds();
  await senderAlone();
}
