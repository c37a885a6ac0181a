/** A sender's paths: sealing, pacing, faults, and what comes back. */
import { Worker } from 'node:worker_threads';
import { BraidError } from '../../src-core/errors.ts';
import type { Address } from './address.ts';
import { Opener, Sealer } from './cipher.ts';
import { now, sleepUntil } from './clock.ts';
import { runPacer, type PacerMessage, type PacerSetup } from './pacer-thread.ts';

/** In milliseconds. */
const [RETRY, MOST_DELAY, DRAINING] = [500, 2000, 2000];

const FAULTS: Readonly<Record<string, string>> = {
  ENOTFOUND: 'its name is unknown',
  EAI_AGAIN: 'its name cannot be looked up',
  EADDRNOTAVAIL: 'the address is not one of this machine',
  EADDRINUSE: 'the port is in use',
  ENETUNREACH: 'there is no route to its network',
  EHOSTUNREACH: 'there is no route to it',
  EMSGSIZE: 'the packets are too long for it',
  EACCES: 'the system does not allow it',
  EPERM: 'a firewall does not allow it',
  EAFNOSUPPORT: 'this machine has no IPv6',
};

export const describeFault = (code: string): string => FAULTS[code] ?? code;

export interface PathCounters {
  readonly packets: number;
  readonly bytes: number;
  /** Packets that could not be sent. */
  readonly errors: number;
}

export class Paths {
  /** Called with each packet that comes back and, under a key, proves it. */
  onPacket: (packet: Uint8Array) => void = () => undefined;
  /** For each path, why it is failing; nothing while it works. */
  readonly faults: (string | undefined)[] = [];
  private readonly worker: Worker;
  private readonly counters: Float64Array[];
  private readonly sealer: Sealer | undefined;
  private queued = 0;
  private busyUntil = 0;
  private failure: Error | undefined;

  private constructor(
    readonly addresses: readonly Address[],
    key: Uint8Array | undefined,
    warn: (message: string) => void,
    onOpened: () => void,
  ) {
    this.sealer = key && new Sealer(key, 'pictures');
    const opener = key && new Opener(key, 'reports');
    this.counters = addresses.map(() => new Float64Array(new SharedArrayBuffer(24)));
    const workerData: PacerSetup = { addresses, counters: this.counters, retry: RETRY, mostDelay: MOST_DELAY };
    // A compiler may have wrapped the inner functions in a call that names them.
    const source = `const __name = (value) => value, thread = require('node:worker_threads');
      (${runPacer.toString()})(thread.workerData, thread.parentPort, require('node:dgram'), require('node:dns'))`;
    this.worker = new Worker(source, { eval: true, workerData, execArgv: [] });
    const heard = new Set<number>();
    this.worker.on('error', (error) => {
      this.failure = error;
      onOpened();
    });
    this.worker.on('message', (message: PacerMessage) => {
      if ('packet' in message) {
        const packet = opener ? opener.open(message.packet) : message.packet;
        return typeof packet === 'string' ? undefined : this.onPacket(packet);
      }
      const { path, fault } = message;
      const name = `Path ${path + 1}, ${addresses[path].text},`;
      if (fault) warn(`${name} fails: ${describeFault(fault)}. It will be tried again.`);
      else if (this.faults[path]) warn(`${name} works again.`);
      this.faults[path] = fault && describeFault(fault);
      if (heard.add(path).size === addresses.length) onOpened();
    });
  }

  /** It fails only if no path opens. */
  static async open(
    addresses: readonly Address[],
    key: Uint8Array | undefined,
    warn: (message: string) => void,
  ): Promise<Paths> {
    const early: string[] = [];
    let tell = (message: string): void => void early.push(message);
    const paths = await new Promise<Paths>((settle) => {
      const opening: Paths = new Paths(
        addresses,
        key,
        (message) => tell(message),
        () => settle(opening),
      );
    });
    if (paths.failure || addresses.every((_, path) => paths.faults[path])) {
      await paths.worker.terminate();
      throw paths.failure ?? new BraidError('output', `Cannot send to ${addresses[0].text}: ${paths.faults[0]}.`, 'to');
    }
    tell = warn;
    for (const message of early) warn(message);
    return paths;
  }

  /** Spreads these packets evenly over a span of the clock, which follows those given before. */
  send(path: number, packets: readonly Uint8Array[], from: number, to: number): void {
    if (this.failure) throw this.failure;
    const { sealer } = this;
    this.worker.postMessage({
      path,
      from,
      to,
      packets: sealer ? packets.map((packet) => sealer.seal(packet)) : packets,
    });
    this.queued += packets.length;
    this.busyUntil = Math.max(this.busyUntil, to);
  }

  countersOf(path: number): PathCounters {
    const [packets, bytes, errors] = this.counters[path];
    return { packets, bytes, errors };
  }

  /** Waits until all has gone, unless the signal comes first, and then closes the sockets. */
  async close(signal?: AbortSignal): Promise<void> {
    const isDrained = (): boolean =>
      this.counters.reduce((sum, [packets, , errors]) => sum + packets + errors, 0) >= this.queued;
    while (!isDrained() && !signal?.aborted && !this.failure && now() < this.busyUntil + DRAINING)
      await sleepUntil(now() + 10);
    await this.worker.terminate();
  }
}
