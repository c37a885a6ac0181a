/** The thread that owns a sender's sockets, so that packets leave on time while the encoder holds up the main one. */
import type * as Datagrams from 'node:dgram';
import type * as Names from 'node:dns';
import type { MessagePort } from 'node:worker_threads';
import type { Address } from './address.ts';

/** Packets for one path, to be spread evenly over a span of the clock. */
export interface Batch {
  readonly path: number;
  readonly from: number;
  readonly to: number;
  readonly packets: readonly Uint8Array[];
}

export type PacerMessage =
  /** A path has opened, or sent again after a fault; or it has this fault. */
  | { readonly path: number; readonly fault: string | undefined }
  /** This came back from the path's far end. */
  | { readonly path: number; readonly packet: Uint8Array };

export interface PacerSetup {
  readonly addresses: readonly Address[];
  /** Shared. For each path: packets sent, their bytes, and packets that could not be sent. */
  readonly counters: readonly Float64Array[];
  /** In milliseconds: between tries to open a path, and how late a packet may be and still go. */
  readonly retry: number;
  readonly mostDelay: number;
}

/** It refers to nothing outside itself, so that a worker can be started from its source text. */
export function runPacer(setup: PacerSetup, port: MessagePort, dgram: typeof Datagrams, dns: typeof Names): void {
  const now = (): number => Number(process.hrtime.bigint()) / 1e6;
  const enqueuers = setup.addresses.map((address, path) => {
    const counters = setup.counters[path];
    const queue: { at: number; packet: Uint8Array }[] = [];
    let open: { socket: Datagrams.Socket; host: string } | undefined;
    let timer: NodeJS.Timeout | undefined;
    let [next, fault]: [number, string | undefined] = [0, 'unopened'];

    function tell(cause: string | undefined): void {
      if (cause !== fault) port.postMessage({ path, fault: (fault = cause) } satisfies PacerMessage);
    }

    /** The name is looked up afresh, and the socket made anew: a modem that returns may have neither as before. */
    function connect(): void {
      const family = address.from ? (address.from.includes(':') ? 6 : 4) : 0;
      dns.lookup(address.host, { family }, (error, host, found) => {
        if (error) return fail(error);
        const socket = dgram.createSocket(found === 6 ? 'udp6' : 'udp4');
        socket.once('error', (cause) => fail(cause, socket)).on('error', () => undefined);
        socket.on('message', (packet, source) => {
          if (source.port === address.port)
            port.postMessage({ path, packet: Uint8Array.from(packet) } satisfies PacerMessage);
        });
        socket.bind(0, address.from, () => {
          open = { socket, host };
          if (fault === 'unopened') tell(undefined);
        });
      });
    }

    function fail(error: NodeJS.ErrnoException, socket?: Datagrams.Socket): void {
      tell(error.code ?? error.message);
      open = undefined;
      socket?.close();
      setTimeout(connect, setup.retry);
    }

    function send(packet: Uint8Array): void {
      const used = open;
      if (!used) return void counters[2]++;
      used.socket.send(packet, address.port, used.host, (error: NodeJS.ErrnoException | null) => {
        counters[error ? 2 : 0]++;
        if (!error) counters[1] += packet.length;
        // A full queue in the system loses this packet, but the path is still there.
        if (!error || error.code === 'ENOBUFS') tell(undefined);
        else if (open === used) fail(error, used.socket);
      });
    }

    function drain(): void {
      for (; next < queue.length && queue[next].at <= now(); next++) {
        if (now() - queue[next].at > setup.mostDelay) counters[2]++;
        else send(queue[next].packet);
      }
      timer = next < queue.length ? setTimeout(drain, queue[next].at - now()) : undefined;
    }

    connect();
    return ({ from, to, packets }: Batch): void => {
      queue.splice(0, next);
      next = 0;
      packets.forEach((packet, turn) => queue.push({ at: from + ((to - from) * turn) / packets.length, packet }));
      if (!timer) drain();
    };
  });
  port.on('message', (batch: Batch) => enqueuers[batch.path](batch));
}
