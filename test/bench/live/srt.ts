/** One SRT connection through a relay, made of two `srt-live-transmit` processes on the loopback interface. */
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { startRelay, type RelayConditions } from '../../../src-main/network/relay.ts';

const LOOPBACK = '127.0.0.1';
/** In milliseconds. */
const [HANDSHAKE_LIMIT, LIFE_LIMIT] = [10_000, 180_000];
/** A port that was free may be taken before SRT binds it. */
const ATTEMPTS = 3;

async function bound() {
  const socket = createSocket('udp4').bind(0, LOOPBACK);
  await once(socket, 'listening');
  return socket;
}

async function freePort() {
  const socket = await bound();
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

/** The handshake meets the link's delay, but none of its other faults. `options` are those of an SRT address. */
export async function connectSrt(delay: number, seed: number, options: string, attempt = 1) {
  const [input, listening, socket] = [await freePort(), await freePort(), await bound()];
  const conditions: RelayConditions = { loss: 0, delay };
  const relay = await startRelay(listening, conditions, seed);
  const arrived: Buffer[] = [];
  socket.on('message', (chunk) => arrived.push(chunk));
  const ends = [
    [`srt://${LOOPBACK}:${listening}?mode=listener&${options}`, `udp://${LOOPBACK}:${socket.address().port}`],
    [`udp://${LOOPBACK}:${input}`, `${relay.address.replace('udp', 'srt')}?mode=caller&adapter=${LOOPBACK}&${options}`],
  ].map((route) =>
    spawn('srt-live-transmit', ['-ll', 'fatal', ...route], { timeout: LIFE_LIMIT, killSignal: 'SIGKILL' }),
  );
  function close() {
    for (const end of ends) end.kill('SIGKILL');
    relay.close();
    socket.close();
  }
  let said = '';
  for (const output of [ends[1].stdout, ends[1].stderr]) output.on('data', (text) => (said += text));
  for (let waited = 0; !said.includes('target connected'); waited += 100) {
    if (waited > HANDSHAKE_LIMIT) {
      close();
      if (attempt < ATTEMPTS) return connectSrt(delay, seed, options, attempt + 1);
      throw new Error(`SRT did not connect with ${options}: ${said}`);
    }
    await setTimeout(100);
  }
  return { relay, arrived, send: (chunk: Buffer) => socket.send(chunk, input, LOOPBACK), close };
}
