import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { BraidError } from '../../src-core/errors.ts';
import type { Address } from './address.ts';
import { describeFault } from './paths.ts';

/** In bytes: for the packets that come while a group is being decoded. The system may grant less. */
const RECEIVE_BUFFER = 8 << 20;

async function bind({ host, port }: Address): Promise<Socket> {
  const { address, family } = await lookup(host);
  const socket = createSocket(family === 6 ? { type: 'udp6', ipv6Only: true } : { type: 'udp4' });
  try {
    await once(socket.bind(port, address), 'listening');
  } catch (error) {
    socket.close();
    throw error;
  }
  // Some systems refuse a size over their limit, where others cut it down.
  for (let size = RECEIVE_BUFFER; size > socket.getRecvBufferSize(); size /= 2) {
    try {
      socket.setRecvBufferSize(size);
      break;
    } catch {
      continue;
    }
  }
  // A report that bounces must not end the listening.
  return socket.on('error', () => undefined);
}

/** A socket on each of these addresses and on no other; all of them, or none. */
export async function listenOn(addresses: readonly Address[]): Promise<Socket[]> {
  const sockets: Socket[] = [];
  for (const address of addresses) {
    try {
      sockets.push(await bind(address));
    } catch (error) {
      for (const socket of sockets) socket.close();
      const { code, message } = error as NodeJS.ErrnoException;
      throw new BraidError('input', `Cannot listen on ${address.text}: ${describeFault(code ?? message)}.`, 'listen');
    }
  }
  return sockets;
}
